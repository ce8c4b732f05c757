"""The syntax of a Verilog expression, parsed without recursion."""

from typing import NamedTuple, NoReturn

from exact_t.formats.netlist import Netlist
from exact_t.formats.verilog.numbers import take_number
from exact_t.formats.verilog.operators import Expression, Node, evaluate, require_not_negative
from exact_t.formats.verilog.scanner import Scanner
from exact_t.logic.limits import MAX_NESTING, MAX_WIDTH, quoted

_LEVELS = "||, &&, |, ^ ^~ ~^, &, == != === !==, < <= > >=, << >> <<< >>>, + -, * / %"
_BINARY = {sign: i for i, level in enumerate(_LEVELS.split(","), 2) for sign in level.split()}
_UNARY = ("~", "!", "&", "|", "^", "~&", "~|", "~^", "^~", "+", "-")
_BRACKET, _CHOICE, _PREFIX = 0, 1, 20  # the other precedences
_CLOSERS = {"(": "')'", "{}": "'}'", "?": "':'"}


class _Waiting(NamedTuple):
    precedence: int
    node: Node
    start: int = 0  # where the steps of its first operand begin


class ExpressionParser:
    """Reads the expressions of one module. A parameter becomes its value as it is read."""

    def __init__(self, scanner: Scanner, constants: Netlist) -> None:
        self.scanner = scanner
        self.parameters: dict[str, Node] = {}
        self._constants = constants

    def expression(self, constant: bool = False) -> Expression:
        """Read up to the first token that is no part of the expression."""
        steps: Expression = []
        waiting: list[_Waiting] = []
        while True:
            self._operand(steps, waiting, constant)
            if not self._operator(steps, waiting):
                return steps

    def number(self, steps: Expression, width: int = 0) -> Node:
        """Return the value of an expression that must be constant, cut to `width` if given."""
        if unknown := next((node for node in steps if node.unknown), None):
            raise self.scanner.error("a constant cannot have x or z bits", unknown.position)
        first = steps[0]
        if len(steps) == 1 and not width and first.value.bit_length() < first.width:
            return first
        word, signed = evaluate(self._constants, steps, width, self._refuse_wire)
        if signed and not width:
            require_not_negative(self._constants, steps[-1], [word])
        word = word[: width or None]
        value = sum(bit << i for i, bit in enumerate(word))
        position = steps[-1].position
        return Node(
            "number", 0, position, value=value, width=len(word), signed=signed and not width
        )

    def integer(self) -> int:
        """Read a constant, such as an index."""
        number = self.number(self.expression(constant=True))
        if number.value >> 31:
            raise self.scanner.error("this index is negative or too large", number.position)
        return number.value

    def _refuse_wire(self, node: Node) -> NoReturn:
        cause = f"expected a constant, but {quoted(node.name)} is not a parameter"
        raise self.scanner.error(cause, node.position)

    def _operand(self, steps: Expression, waiting: list[_Waiting], constant: bool) -> None:
        scanner = self.scanner
        while True:
            if len(waiting) > MAX_NESTING:
                raise scanner.error(f"more than the limit of {MAX_NESTING:,} levels of nesting")
            if scanner.token not in (*_UNARY, "(", "{"):
                break
            position, sign = scanner.position, scanner.take()
            node = Node("{}" if sign == "{" else sign, 1, position, value=1)
            waiting.append(_Waiting(_PREFIX if sign in _UNARY else _BRACKET, node, len(steps)))
        steps.append(self._wire(constant) if scanner.at_name() else take_number(scanner))

    def _operator(self, steps: Expression, waiting: list[_Waiting]) -> bool:
        """Read what follows an operand. Say whether another operand is due."""
        scanner = self.scanner
        while True:
            sign, position = scanner.token, scanner.position
            floor = _BINARY.get(sign, _CHOICE + (sign == "?"))
            while waiting and waiting[-1].precedence >= floor:
                steps.append(waiting.pop().node)
            if sign in _BINARY:
                waiting.append(_Waiting(floor, Node(sign, 2, position)))
            elif sign == "?":
                waiting.append(_Waiting(_BRACKET, Node(sign, 3, position)))
            elif not waiting:
                return False
            elif not self._continue_bracket(steps, waiting):
                scanner.take()
                continue
            scanner.take()
            return True

    def _continue_bracket(self, steps: Expression, waiting: list[_Waiting]) -> bool:
        _, node, start = waiting.pop()
        match node.operator, self.scanner.token:
            case "?", ":":
                waiting.append(_Waiting(_CHOICE, node))
            case "{}", ",":
                waiting.append(_Waiting(_BRACKET, node._replace(arity=node.arity + 1)))
            case "{}", "{" if node.arity == 1:  # what was read is the count of a replication
                count = self.number(steps[start:]).value
                if not 0 < count <= MAX_WIDTH:
                    raise self.scanner.error(f"a replication count is from 1 to {MAX_WIDTH:,}")
                del steps[start:]
                waiting.append(_Waiting(_BRACKET, node, start))
                waiting.append(_Waiting(_BRACKET, node._replace(value=count), start))
            case "{}", "}":
                steps.append(node)
                return False
            case "(", ")":
                return False
            case _:
                raise self.scanner.unexpected(f"an operator or {_CLOSERS[node.operator]}")
        return True

    def _wire(self, constant: bool) -> Node:
        scanner = self.scanner
        node = Node("wire", 0, scanner.position, scanner.name())
        if node.name in self.parameters:
            return self.parameters[node.name]._replace(position=node.position)
        if constant:
            self._refuse_wire(node)
        if not scanner.accept("["):
            return node
        left = right = self.integer()
        if scanner.accept(":"):
            right = self.integer()
        elif scanner.token in ("+:", "-:"):  # which end is on the left depends on the bus
            upward, count = scanner.take() == "+:", self.integer()
            if not count:
                raise scanner.error("this selects no bits")
            right = left + count - 1 if upward else left - count + 1
            node = node._replace(value=1)
        scanner.expect("]")
        return node._replace(select=(left, right))
