"""The arithmetic in the parameters of an OpenQASM gate."""

import math
import re
from collections.abc import Callable, Mapping

from exact_t.errors import ExactTError

MAX_TOKENS = 200
MAX_EIGHTHS = 10_000
TOLERANCE = 1e-10

_TOKEN = re.compile(r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|\w+|\S", re.ASCII)
_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "exp": math.exp,
    "ln": math.log,
    "sqrt": math.sqrt,
}
_OPERATORS: dict[str, tuple[int, Callable[[float, float], float]]] = {
    "+": (1, float.__add__),
    "-": (1, float.__sub__),
    "*": (2, float.__mul__),
    "/": (2, float.__truediv__),
    "^": (3, math.pow),
}


def evaluate_angles(text: str, names: Mapping[str, float]) -> tuple[float, ...]:
    """Evaluate a list of parameters.

    >>> evaluate_angles("-2^2, (x + 1) / 2", {"x": 2.0})
    (-4.0, 1.5)
    """
    tokens = [match[0] for match, _ in zip(_TOKEN.finditer(text), range(MAX_TOKENS), strict=False)]
    if len(tokens) == MAX_TOKENS:
        raise ExactTError(f"the parameters of a gate must be shorter than {MAX_TOKENS} tokens")
    tokens.reverse()
    values: list[float] = []
    try:
        while tokens:
            if values:
                _expect(tokens, ",")
            values.append(_expression(tokens, names, 1))
    except (ArithmeticError, ValueError) as error:
        raise ExactTError(f"a parameter has no value: {error}") from error
    return tuple(values)


def eighths_of(angle: float) -> int | None:
    """Return the angle in units of π/4, or None if it is no whole number of them."""
    units = angle * 4 / math.pi
    return (
        round(units) if abs(units) < MAX_EIGHTHS and abs(units - round(units)) < TOLERANCE else None
    )


def _expression(tokens: list[str], names: Mapping[str, float], level: int) -> float:
    value = _operand(tokens, names)
    while tokens and tokens[-1] in _OPERATORS and _OPERATORS[tokens[-1]][0] >= level:
        binding, operator = _OPERATORS[tokens.pop()]
        value = operator(value, _expression(tokens, names, min(binding + 1, 3)))
    return value


def _operand(tokens: list[str], names: Mapping[str, float]) -> float:
    if not tokens:
        raise ExactTError("a parameter ends too early")
    token = tokens.pop()
    if token in ("+", "-"):
        return float(token + "1") * _expression(tokens, names, 3)
    if token in _FUNCTIONS and tokens[-1:] == ["("]:
        return _FUNCTIONS[token](_operand(tokens, names))
    if token == "(":
        value = _expression(tokens, names, 1)
        _expect(tokens, ")")
        return value
    if token in names or token == "pi":
        return names.get(token, math.pi)
    if not re.match(r"\.?[0-9]", token):
        raise ExactTError(f"unexpected {token[:40]!r} in a parameter")
    return float(token)


def _expect(tokens: list[str], token: str) -> None:
    if not tokens or tokens.pop() != token:
        raise ExactTError(f"expected {token!r} in the parameters")
