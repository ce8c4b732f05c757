"""Qiskit's Boolean expressions as functions."""

import ast

from qiskit.synthesis.boolean.boolean_expression import BooleanExpression

from exact_t.logic.function import BooleanFunction
from exact_t.logic.xag import Xag


def expression_function(expression: BooleanExpression) -> BooleanFunction | None:
    """Return the function on the expression's `args`, or None if Qiskit could not evaluate it.

    It is read from the tree that Qiskit parsed, so both agree on precedence and on names.
    """
    body = expression.expression_ast.body
    if len(body) != 1 or not isinstance(body[0], ast.Expr):
        return None
    xag = Xag(len(expression.args))
    variables = dict(zip(expression.args, xag.inputs, strict=True))
    gates = {ast.BitAnd: xag.and_, ast.BitOr: xag.or_, ast.BitXor: xag.xor}
    literals: dict[ast.AST, int] = {}
    for node in reversed(list(ast.walk(body[0].value))):  # Children come before their parents.
        match node:
            case ast.Name(name):
                literals[node] = variables[name]
            case ast.UnaryOp(ast.Not() | ast.Invert(), operand):
                literals[node] = literals[operand] ^ 1
            case ast.BinOp(left, operator, right) if type(operator) in gates:
                literals[node] = gates[type(operator)](literals[left], literals[right])
            case ast.expr():
                return None
    xag.outputs = [literals[body[0].value]]
    return BooleanFunction.from_xag(xag, input_names=expression.args)
