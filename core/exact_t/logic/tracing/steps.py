"""The steps of a traced computation on Python's unbounded integers, each with its range."""

from dataclasses import dataclass
from typing import Any

from exact_t.errors import ExactTError
from exact_t.logic.limits import MAX_WIDTH
from exact_t.logic.xag import Xag

_HUGE = 1 << MAX_WIDTH


@dataclass(frozen=True, eq=False, repr=False, slots=True)
class Step:
    """An operation whose result lies from `low` to `high`, unless it is not `bounded`."""

    kind: str
    operands: tuple["Step", ...]
    parameter: Any
    low: int
    high: int

    @property
    def bounded(self) -> bool:
        """Whether the result fits in a word. If not, only its low bits can be used."""
        return self.low > -_HUGE and self.high < _HUGE

    @property
    def signed(self) -> bool:
        """Whether the result may be negative."""
        return self.low < 0

    @property
    def signed_width(self) -> int:
        """The bits that hold the result in two's complement."""
        return 1 + max(max(bound, ~bound).bit_length() for bound in (self.low, self.high))

    @property
    def width(self) -> int:
        """The bits that hold the result, with a sign bit only if it may be negative."""
        return self.signed_width - (not self.signed)


def make(kind: str, operands: tuple[Step, ...], parameter: Any, *bounds: int) -> Step:
    """Record a step whose result lies between the least and the greatest of `bounds`."""
    low, high = min(bounds), max(bounds)
    if low == high:
        return constant(low)
    step = Step(kind, operands, parameter, low, high)
    if step.bounded and all(operand.bounded for operand in operands):
        return step
    return Step(kind, operands, parameter, -_HUGE, _HUGE)


def constant(value: int) -> Step:
    """Record a number."""
    if abs(value) >= _HUGE:
        raise ExactTError(f"a constant has more than the limit of {MAX_WIDTH:,} bits")
    return Step("constant", (), value, value, value)


def whole(step: Step) -> Step:
    """Return a step of which every bit is about to be needed."""
    if not step.bounded:
        cause = f"a value may have more than {MAX_WIDTH:,} bits"
        raise ExactTError(f"{cause}: wrap it sooner, with UInt[n](x) or x & mask")
    return step


def not_negative(step: Step, role: str) -> Step:
    """Return a step, or refuse it if it may be negative."""
    if whole(step).signed:
        raise ExactTError(f"{role} may be negative: wrap it with UInt[n](x) or x & mask")
    return step


def linear(*terms: tuple[int, Step]) -> Step:
    """Record Σ weight·step."""
    low = sum(weight * (step.low if weight > 0 else step.high) for weight, step in terms)
    high = sum(weight * (step.high if weight > 0 else step.low) for weight, step in terms)
    weights, operands = zip(*terms, strict=True)
    return make("sum", operands, weights, low, high)


def product(a: Step, b: Step) -> Step:
    """Record a·b."""
    if a.kind == "constant" or b.kind == "constant":
        return linear((a.low, b) if a.kind == "constant" else (b.low, a))
    corners = [x * y for x in (a.low, a.high) for y in (b.low, b.high)]
    return make("*", (a, b), None, *([0, *map(abs, corners)] if a is b else corners))


def bitwise(sign: str, a: Step, b: Step) -> Step:
    """Record a & b, a | b or a ^ b."""
    masks = [step.high for step in (a, b) if not step.signed]
    if sign == "&" and masks:
        return Step(sign, (a, b), None, 0, min(masks)) if min(masks) else constant(0)
    size = 1 << max(a.signed_width, b.signed_width) - 1
    return make(sign, (a, b), None, -size if a.signed or b.signed else 0, size - 1)


def shift_left(a: Step, distance: Step) -> Step:
    """Record a << distance."""
    reach = min(not_negative(distance, "the distance of a shift").high, MAX_WIDTH + 1)
    if distance.kind == "constant":
        return linear((1 << reach, a))
    return make("<<", (a, distance), None, a.low, a.high, a.low << reach, a.high << reach)


def shift_right(a: Step, distance: Step) -> Step:
    """Record a >> distance."""
    not_negative(distance, "the distance of a shift")
    if distance.kind == "constant" and distance.low <= MAX_WIDTH:
        shift = distance.low
        bounds = (a.low >> shift, a.high >> shift) if a.bounded else (a.low, a.high)
        return make("drop", (a,), shift, *bounds)
    return make(">>", (whole(a), distance), None, min(a.low, 0), max(a.high, 0))


def comparison(relation: str, a: Step, b: Step) -> Step:
    """Record a comparison, as 0 or 1."""
    return make("compare", (whole(a), whole(b)), relation, 0, 1)


def choice(condition: Step, if_true: Step, if_false: Step) -> Step:
    """Record a choice by a step that is 0 or 1."""
    bounds = (if_true.low, if_true.high, if_false.low, if_false.high)
    return make("select", (condition, if_true, if_false), None, *bounds)


def division(a: Step, b: Step) -> tuple[Step, Step]:
    """Record a // b and a % b, rounding down as Python does."""
    if not not_negative(b, "a divisor").high:
        raise ExactTError("this divides by zero")
    if b.kind == "constant" and b.low.bit_count() == 1:
        return shift_right(a, constant(b.width - 1)), bitwise("&", a, constant(b.low - 1))
    if whole(a).signed:
        return _signed_division(a, b)
    if b.low:
        most = a.high // b.low, min(a.high, b.high - 1)
    else:
        most = (1 << a.width) - 1, min(a.high, (1 << b.width) - 1)
    return make("//", (a, b), None, 0, most[0]), make("%", (a, b), None, 0, most[1])


def _signed_division(a: Step, b: Step) -> tuple[Step, Step]:
    if b.kind == "constant":
        lift = constant(-(a.low // b.low))
        quotient, remainder = division(linear((1, a), (b.low, lift)), b)
        return linear((1, quotient), (-1, lift)), remainder
    # For a < 0, a // b = ~(~a // b) and a % b = b + ~(~a % b).
    sign, mask = shift_right(a, constant(a.width)), constant((1 << a.width - 1) - 1)
    parts = division(bitwise("&", bitwise("^", a, sign), mask), b)
    quotient, remainder = (bitwise("^", part, sign) for part in parts)
    remainder = linear((1, remainder), (1, bitwise("&", b, sign)))
    return quotient, bitwise("&", remainder, constant((1 << b.width) - 1))


def gathered(a: Step, positions: range) -> Step:
    """Record the number whose bits are those of a at the positions."""
    if len(positions) > MAX_WIDTH or any(
        end > MAX_WIDTH for end in (*positions[:1], *positions[-1:])
    ):
        raise ExactTError(f"a slice reaches past the limit of {MAX_WIDTH:,} bits")
    return Step("gather", (a,), positions, 0, (1 << len(positions)) - 1)


def call(xag: Xag, arguments: list[Step], widths: list[int]) -> Step:
    """Record the packed outputs of an XAG, whose inputs are `widths` bits of each argument."""
    return Step("call", tuple(arguments), (xag, widths), 0, (1 << len(xag.outputs)) - 1)
