"""Verilog expressions in postfix order, and their value under Verilog's rules of width."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from exact_t.errors import ExactTError
from exact_t.formats.netlist import Netlist
from exact_t.gf2 import bits
from exact_t.logic import arithmetic
from exact_t.logic.arithmetic import Word, inverted
from exact_t.logic.division import divide
from exact_t.logic.limits import MAX_WIDTH, require_within
from exact_t.logic.xag import FALSE, Xag


class Node(NamedTuple):
    """One step of an expression, which takes its `arity` operands from the steps before it."""

    operator: str  # a sign, "wire", "number", "fill" ('0 and '1) or "{}"
    arity: int
    position: int
    name: str = ""
    select: tuple[int, int] | None = None  # the left and right index
    value: int = 0  # a number, the count of a replication, or 1 if a select has +: or -:
    width: int = 0
    signed: bool = False
    unknown: int = 0  # the bits of a number that are x or z


Expression = list[Node]
Value = tuple[list[int], bool]  # its bits, and whether it is signed


class Assignment(NamedTuple):
    """A continuous assignment."""

    target: Expression
    value: Expression


_BITWISE = {"&": Xag.and_, "|": Xag.or_, "^": Xag.xor, "~^": Xag.xor, "^~": Xag.xor}
_REDUCTIONS = {"&": Xag.and_all, "|": Xag.or_all, "^": Xag.xor_all, "!": Xag.or_all}
_SHIFTS = {
    **dict.fromkeys(["<<", "<<<"], arithmetic.shift_left),
    **dict.fromkeys([">>", ">>>"], arithmetic.shift_right),
}
_UNKNOWN = "has bits that are neither 0 nor 1, and an output needs them"
_ORDERS = ("<", ">", "<=", ">=")
_COMPARISONS = (*_ORDERS, "==", "===", "!=", "!==")


def evaluate(
    netlist: Netlist, expression: Expression, width: int, wire: Callable[[Node], Value]
) -> Value:
    """Return the value of an expression that is assigned to `width` bits.

    Widths and signs are found from the leaves up. Then the operands that take theirs from their
    context get them from the root down, and only then is anything computed.
    """
    operands = _operands(expression)
    words: list[list[int]] = []
    widths: list[int] = []
    signed: list[bool] = []
    for node, inner in zip(expression, operands, strict=True):
        word, sign = wire(node) if node.operator == "wire" else ([], node.signed)
        followers = inner[_followers(node)]
        words.append(word)
        widths.append(len(word) or _own_width(node, [widths[i] for i in inner]))
        signed.append(all(signed[i] for i in followers) if followers else sign)
        if widths[-1] > MAX_WIDTH:
            require_within("bits in a value", widths[-1], MAX_WIDTH, netlist.place(node.position))
    widths[-1] = max(widths[-1], width)
    _hand_down(expression, operands, widths, signed)
    netlist.spend(sum(widths), expression[-1].position)
    for k, (node, inner) in enumerate(zip(expression, operands, strict=True)):
        arguments = [words[i] for i in inner]
        if inner and signed[inner[0]]:
            arguments = _as_unsigned(netlist, node, arguments)
        word = words[k] or _apply(netlist, node, arguments, widths[k])
        fill = word[-1] if signed[k] and not inner else FALSE
        words[k] = word[: widths[k]] + [fill] * (widths[k] - len(word))
    return words[-1], signed[-1]


def _hand_down(
    expression: Expression, operands: list[list[int]], widths: list[int], signed: list[bool]
) -> None:
    for k, node in reversed(list(enumerate(expression))):
        followers, context = operands[k][_followers(node)], (widths[k], signed[k])
        if node.operator in _COMPARISONS:
            followers = operands[k]
            context = max(widths[i] for i in followers), all(signed[i] for i in followers)
        for i in followers:
            widths[i], signed[i] = context


def _as_unsigned(netlist: Netlist, node: Node, words: list[list[int]]) -> list[list[int]]:
    """Return unsigned operands on which the operator does what it does on these signed ones."""
    if node.operator in _ORDERS:
        return [[*word[:-1], word[-1] ^ 1] for word in words]
    if node.operator in ("/", "%", ">>>"):
        require_not_negative(netlist, node, words[:1] if node.operator == ">>>" else words)
    return words


def require_not_negative(netlist: Netlist, node: Node, words: Sequence[Word]) -> None:
    """Refuse signed values that would be misread as unsigned."""
    if any(word[-1] != FALSE for word in words):
        raise ExactTError(f"{netlist.place(node.position)}: negative numbers are not read here")


def _operands(expression: Expression) -> list[list[int]]:
    stack: list[int] = []
    operands = []
    for k, node in enumerate(expression):
        start = len(stack) - node.arity
        operands.append(stack[start:])
        stack[start:] = [k]
    return operands


def _followers(node: Node) -> slice:
    """Select the operands that are as wide as the result."""
    if node.operator == "?":
        return slice(1, 3)
    if node.operator in _SHIFTS:
        return slice(0, 1)
    if node.operator in ("~", "+", "-", "*", "/", "%"):
        return slice(None)
    return slice(None if node.operator in _BITWISE and node.arity == 2 else 0)


def _own_width(node: Node, widths: list[int]) -> int:
    if node.operator == "{}":
        return node.value * sum(widths)
    return node.width or max(widths[_followers(node)], default=1)


def _apply(netlist: Netlist, node: Node, words: list[list[int]], width: int) -> list[int]:
    if node.operator in ("number", "fill"):
        word = arithmetic.constant(node.value, node.width if node.signed else width)
        for i in bits(node.unknown & (1 << len(word)) - 1):
            word[i] = netlist.read((~node.position, node.name, None), node.position, _UNKNOWN)
        return word
    if node.operator == "{}":
        return [bit for word in reversed(words) for bit in word] * node.value
    if node.operator == "?":
        return arithmetic.select(netlist, netlist.or_all(words[0]), words[1], words[2])
    if node.arity == 1:
        return _apply_unary(netlist, node.operator, words[0])
    if node.operator in ("*", "/", "%"):
        a, b = (len(arithmetic.trimmed(word)) for word in words)
        netlist.require_room(6 * a * b, node.position)
        netlist.spend(20 * a * b, node.position)
        if node.operator != "*" and not b:
            raise ExactTError(f"{netlist.place(node.position)}: this divides by zero")
    elif node.operator in _SHIFTS:
        netlist.spend(width * width.bit_length(), node.position)
    return _apply_binary(netlist, node.operator, *words)


def _apply_unary(xag: Xag, operator: str, word: list[int]) -> list[int]:
    if operator == "~":
        return inverted(word)
    if operator in ("+", "-"):
        return word if operator == "+" else arithmetic.subtract(xag, [], word)
    return [_REDUCTIONS[operator.strip("~")](xag, word) ^ ("~" in operator or operator == "!")]


def _apply_binary(xag: Xag, operator: str, a: list[int], b: list[int]) -> list[int]:
    if operator in _BITWISE:
        return [
            _BITWISE[operator](xag, x, y) ^ ("~" in operator) for x, y in zip(a, b, strict=True)
        ]
    if operator in _SHIFTS:
        return _SHIFTS[operator](xag, a, b)
    if operator in ("&&", "||"):
        return [_BITWISE[operator[0]](xag, xag.or_all(a), xag.or_all(b))]
    if operator in _COMPARISONS:
        return [arithmetic.compare(xag, operator[:2], a, b)]
    if operator in ("+", "-"):
        return arithmetic.add(xag, a, b) if operator == "+" else arithmetic.subtract(xag, a, b)
    if operator == "*":
        return arithmetic.multiply(xag, a, b, len(a))
    return divide(xag, arithmetic.trimmed(a), arithmetic.trimmed(b))[operator == "%"]
