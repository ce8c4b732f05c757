"""Boolean expressions, parsed into an XAG without recursion."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from exact_t.errors import ExactTError
from exact_t.logic.limits import MAX_GATES, MAX_NESTING, MAX_PORTS, quoted, require_within
from exact_t.logic.xag import FALSE, TRUE, Xag

_TOKEN = re.compile(r"\w+(?:\[[0-9]+\])*|&&|\|\||[=!]=|<?[-=]>|\S")
_CONSTANTS = {"0": FALSE, "1": TRUE, "False": FALSE, "True": TRUE, "false": FALSE, "true": TRUE}
_SPELLINGS = {
    **{"||": "or", "OR": "or", "XOR": "xor", "&&": "and", "AND": "and", "NOT": "not"},
    **{"∨": "|", "⊕": "^", "∧": "&", "*": "&", "·": "&", "!": "~", "¬": "~"},
}
# Python's order, loosest first. It has no `xor`, which goes where ^ does among the signs.
_PRECEDENCE = {sign: i for i, sign in enumerate(["(", "or", "xor", "and", "not", *"|^&~"])}
_GATES = {
    **dict.fromkeys(["or", "|"], Xag.or_all),
    **dict.fromkeys(["xor", "^"], Xag.xor_all),
    **dict.fromkeys(["and", "&"], Xag.and_all),
}
_HINTS = {
    "+": "write | for OR, or ^ for XOR",
    "-": "write ~ for NOT",
    "==": "write ~(a ^ b)",
    "!=": "write a ^ b",
    **dict.fromkeys(["->", "=>"], "write ~a | b"),
    **dict.fromkeys(["<->", "<=>"], "write ~(a ^ b)"),
    "=": "give only the right-hand side",
    ",": "give a list of expressions for several outputs",
}


class _Token(NamedTuple):
    kind: str  # "name", "constant", "end", or an operator or bracket in its usual spelling
    text: str
    column: int


@dataclass
class _Waiting:
    """An operator whose last operand is still being read. A run like a & b & c is one."""

    token: _Token
    operands: list[int]


def parse_expressions(
    expression: str | Sequence[str], variables: Sequence[str] | None = None
) -> tuple[Xag, list[str]]:
    """Return an XAG with one output for each expression, and the names of its inputs.

    >>> xag, names = parse_expressions("b & a ^ ~c")
    >>> names, xag.evaluate(0b111)
    (['b', 'a', 'c'], 1)
    """
    texts = [expression] if isinstance(expression, str) else _strings("expression", expression)
    if not texts:
        raise ExactTError("the list of expressions is empty")
    names = None if variables is None else _checked_variables(variables)
    declared = frozenset(names or ())
    if names is None:
        tokens = (token for text in texts for token in _tokens(text, declared))
        names = list(dict.fromkeys(token.text for token in tokens if token.kind == "name"))
    require_within("variables", len(names), MAX_PORTS)
    require_within("expressions", len(texts), MAX_PORTS)
    xag = Xag(len(names))
    literals = _CONSTANTS | dict(zip(names, xag.inputs, strict=True))
    xag.outputs = [_parse(xag, text, literals, declared) for text in texts]
    return xag.cleaned(), names


def _strings(what: str, values: object) -> list[str]:
    if isinstance(values, str | bytes | set | frozenset) or not isinstance(values, Iterable):
        raise ExactTError(f"expected a list of {what}s, not {quoted(values)}")
    strings = list(values)
    for value in strings:
        if not isinstance(value, str):
            raise ExactTError(f"each {what} must be a string, not {quoted(value)}")
    return strings


def _checked_variables(variables: object) -> list[str]:
    names, seen = _strings("variable", variables), set()
    for name in names:
        if name in seen:
            raise ExactTError(f"variable {quoted(name)} is listed twice")
        if name in ("0", "1", "False", "True", "and", "or", "not"):
            raise ExactTError(f"{name!r} cannot be the name of a variable")
        seen.add(name)
    return names


def _tokens(text: str, declared: frozenset[str]) -> Iterator[_Token]:
    for match in _TOKEN.finditer(text):
        word = match[0]
        kind = _SPELLINGS.get(word, word)
        if word in declared and word.isidentifier():
            kind = "name"
        elif word in _CONSTANTS:
            kind = "constant"
        elif kind not in _PRECEDENCE and kind != ")":
            if not word[0].isidentifier():
                hint = f": {_HINTS[word]}" if word in _HINTS else ""
                raise _error(text, match.start(), f"unexpected {quoted(word)}{hint}")
            kind = "name"
        yield _Token(kind, word, match.start())
    yield _Token("end", "", len(text))


def _parse(xag: Xag, text: str, literals: dict[str, int], declared: frozenset[str]) -> int:
    waiting: list[_Waiting] = []
    value: int | None = None  # None while an operand is due
    for token in _tokens(text, declared):
        if value is None:
            value = _start_operand(text, token, waiting, literals)
        elif token.kind in _GATES:
            value = _apply(xag, waiting, value, above=token.kind)
            if not waiting or waiting[-1].token.kind != token.kind:
                waiting.append(_Waiting(token, []))
            waiting[-1].operands.append(value)
            value = None
        elif token.kind in (")", "end"):
            value = _apply(xag, waiting, value, above="(")
            if token.kind == ")" and not waiting:
                raise _error(text, token.column, "this ')' closes nothing")
            if token.kind == "end" and waiting:
                raise _error(text, waiting[-1].token.column, "this '(' is never closed")
            del waiting[-1:]
        else:
            raise _error(text, token.column, f"expected an operator before {quoted(token.text)}")
        require_within("levels of nesting in an expression", len(waiting), MAX_NESTING)
        require_within("gates in an expression", len(xag.gates), MAX_GATES)
    assert value is not None
    return value


def _start_operand(
    text: str, token: _Token, waiting: list[_Waiting], literals: dict[str, int]
) -> int | None:
    if token.kind in ("name", "constant"):
        if token.text not in literals:
            raise _error(text, token.column, f"{quoted(token.text)} is not among the variables")
        return literals[token.text]
    if token.kind not in ("(", "~", "not"):
        found = quoted(token.text) if token.text else "the end"
        raise _error(text, token.column, f"expected a variable, a constant or '(', not {found}")
    if token.kind == "not" and waiting and waiting[-1].token.kind in "|^&~":
        sign = waiting[-1].token.text
        raise _error(text, token.column, f"{token.text!r} cannot follow {sign!r}: write ~")
    waiting.append(_Waiting(token, []))
    return None


def _apply(xag: Xag, waiting: list[_Waiting], value: int, above: str) -> int:
    """Give a last operand to the waiting operators that bind more tightly than `above`."""
    while waiting and _PRECEDENCE[waiting[-1].token.kind] > _PRECEDENCE[above]:
        operator = waiting.pop()
        gate = _GATES.get(operator.token.kind)
        value = gate(xag, [*operator.operands, value]) if gate else value ^ 1
    return value


def _error(text: str, column: int, cause: str) -> ExactTError:
    return ExactTError(f"{quoted(text)}, column {column + 1}: {cause}")
