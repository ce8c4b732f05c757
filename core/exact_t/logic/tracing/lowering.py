"""From steps to gates. Only the low bits that something needs are built.

So `a * b` returned as n bits is a truncated multiplier, and a loop that never wraps stays narrow.
"""

from collections import Counter
from collections.abc import Sequence

from exact_t.errors import ExactTError
from exact_t.logic import arithmetic
from exact_t.logic.arithmetic import Term, Word
from exact_t.logic.division import divide
from exact_t.logic.limits import MAX_GATES, MAX_WIDTH, require_within
from exact_t.logic.lookups import look_up
from exact_t.logic.tracing.steps import Step
from exact_t.logic.xag import FALSE, Xag

_BITWISE = {"&": Xag.and_, "|": Xag.or_, "^": Xag.xor}
_GATES_PER_PARTIAL_PRODUCT = 4


def lower(inputs: Sequence[Step], outputs: Sequence[tuple[Step, int]]) -> Xag:
    """Return the XAG from the input steps to the given number of bits of each output step."""
    order = _ordered([step for step, _ in outputs])
    needed = _needed_widths(order, outputs)
    lowering = _Lowering(inputs, _merged_sums(order, outputs))
    for step in order:
        lowering.build(step, needed[step])
    xag = lowering.xag
    xag.outputs = [bit for step, width in outputs for bit in lowering.bits(step, width)]
    return xag.cleaned()


def _ordered(roots: list[Step]) -> list[Step]:
    """List the steps that the roots depend on, each after its operands."""
    done: dict[Step, None] = {}
    stack = roots[::-1]
    while stack:
        step = stack[-1]
        if due := [operand for operand in step.operands if operand not in done]:
            stack += due[::-1]
        else:
            done[stack.pop()] = None
    return list(done)


def _needed_widths(order: list[Step], outputs: Sequence[tuple[Step, int]]) -> Counter[Step]:
    needed: Counter[Step] = Counter()
    for step, width in outputs:
        needed[step] = max(needed[step], width)
    for step in reversed(order):
        if step.bounded:
            needed[step] = min(needed[step], step.width)
        else:
            require_within("bits in a value", needed[step], MAX_WIDTH)
        for i, operand in enumerate(step.operands):
            needed[operand] = max(needed[operand], _operand_width(step, i, needed[step]))
    return needed


def _operand_width(step: Step, i: int, width: int) -> int:
    """Return how many bits of an operand decide the low `width` bits of the result."""
    if step.kind in ("sum", "*", *_BITWISE) or (step.kind, i) == ("<<", 0):
        return width
    if step.kind == "select":
        return width if i else 1
    if step.kind == "drop":
        return width + step.parameter
    if step.kind == "gather":
        return max(step.parameter[:width], default=-1) + 1
    return step.operands[i].width


def _merged_sums(order: list[Step], outputs: Sequence[tuple[Step, int]]) -> set[Step]:
    """Find the sums that only go into another: one carry-save sum does for both."""
    uses = Counter([operand for step in order for operand in step.operands])
    uses.update(step for step, _ in outputs)
    return {
        operand
        for step in order
        if step.kind == "sum"
        for operand, weight in zip(step.operands, step.parameter, strict=True)
        if operand.kind == "sum" and uses[operand] == 1 and weight.bit_count() == 1
    }


class _Lowering:
    def __init__(self, inputs: Sequence[Step], merged: set[Step]) -> None:
        self.xag = Xag(sum(step.width for step in inputs))
        literals = iter(self.xag.inputs)
        self.words = {step: [next(literals) for _ in range(step.width)] for step in inputs}
        self.merged = merged

    def bits(self, step: Step, width: int) -> list[int]:
        """Return the low bits of a step that is built, extended by its sign."""
        word = self.words[step]
        return word[:width] + [word[-1] if step.signed and word else FALSE] * (width - len(word))

    def build(self, step: Step, width: int) -> None:
        if step not in self.words and step not in self.merged:
            self.words[step] = arithmetic.resized(self._word(step, width) if width else [], width)
            require_within("gates", len(self.xag.gates), MAX_GATES)

    def _word(self, step: Step, width: int) -> Word:
        xag, kind = self.xag, step.kind
        if kind == "sum":
            return arithmetic.weighted_sum(xag, self._terms(step, width), width)
        if kind == "compare":
            return [self._compare(step.parameter, *step.operands)]
        words = [self.bits(x, _operand_width(step, i, width)) for i, x in enumerate(step.operands)]
        if kind in ("*", "//", "%"):
            a, b = (len(arithmetic.trimmed(word)) for word in words)
            require_within("gates", _GATES_PER_PARTIAL_PRODUCT * a * b, MAX_GATES)
        match kind, words:
            case "constant", _:
                return arithmetic.constant(step.parameter, width)
            case "&" | "|" | "^", [x, y]:
                return [_BITWISE[kind](xag, *pair) for pair in zip(x, y, strict=True)]
            case "*", [x, y]:
                return arithmetic.multiply(xag, x, y, width)
            case "//" | "%", [x, y]:
                return divide(xag, x, y)[kind == "%"]
            case "<<", [x, distance]:
                return arithmetic.shift_left(xag, x, distance)
            case ">>", [x, distance]:
                sign = x[-1] if step.operands[0].signed else FALSE
                shifted = arithmetic.shift_right(xag, [xag.xor(bit, sign) for bit in x], distance)
                return [xag.xor(bit, sign) for bit in shifted]
            case "drop", [x]:
                return x[step.parameter :]
            case "gather", [x]:
                return [x[i] for i in step.parameter[:width]]
            case "select", [[condition], x, y]:
                return arithmetic.select(xag, condition, x, y)
            case "lookup", [address]:
                return look_up(
                    xag, [row & (1 << step.width) - 1 for row in step.parameter], address
                )
            case "call", _:
                callee, widths = step.parameter
                arguments = map(arithmetic.resized, words, widths)
                return xag.append(callee, [bit for word in arguments for bit in word])
        raise ExactTError("it uses a traced value of another function: pass that as an argument")

    def _terms(self, root: Step, width: int) -> list[Term]:
        terms: list[Term] = []
        stack = [(1, root)]
        while stack:
            weight, step = stack.pop()
            if step is root or step in self.merged:
                pairs = zip(step.parameter, step.operands, strict=True)
                stack += [(weight * w % (1 << width), operand) for w, operand in pairs][::-1]
            else:
                word = self.bits(step, width if step.signed else min(width, step.width))
                terms += arithmetic.word_terms(word, weight)
        return terms

    def _compare(self, relation: str, a: Step, b: Step) -> int:
        signed = a.signed or b.signed
        width = max(a.signed_width, b.signed_width) - (not signed)
        x, y = self.bits(a, width), self.bits(b, width)
        if signed:  # adding 2^(width − 1) to both keeps their order
            x[-1] ^= 1
            y[-1] ^= 1
        return arithmetic.compare(self.xag, relation, x, y)
