"""Unsigned division of words."""

from functools import lru_cache

from exact_t.logic.arithmetic import Word, add, resized, select, shapes_of, subtract
from exact_t.logic.xag import FALSE, TRUE, Operation, Xag


def divide(xag: Xag, a: Word, b: Word) -> tuple[list[int], list[int]]:
    """Return a // b, as long as a, and a % b, as long as b. For b = 0 they are all ones and a."""
    if all(bit <= TRUE for bit in b) and b.count(TRUE) == 1:
        shift = b.index(TRUE)
        return resized(a[shift:], len(a)), resized(a[:shift], len(b))
    inputs, shapes = shapes_of(a, b)
    results = xag.append(_best_divider(*shapes), inputs)
    return results[: len(a)], results[len(a) :]


@lru_cache(maxsize=64)
def _best_divider(a: tuple[int, ...], b: tuple[int, ...]) -> Xag:
    candidates = []
    for method in (_restoring, non_restoring):
        xag = Xag(max(a + b, default=0) >> 1)
        xag.outputs = method(xag, a, b)
        if method is _restoring:
            xag.operations = (Operation("divide", a, b, dict(enumerate(xag.outputs))),)
        candidates.append(xag.cleaned())
    return min(candidates, key=lambda xag: xag.n_ands)


def _restoring(xag: Xag, a: Word, b: Word) -> list[int]:
    """A step takes two ANDs for each bit of the remainder, which starts short."""
    exceeds = [FALSE] * (len(b) + 2)  # exceeds[i] says that b ≥ 2^i
    for i in reversed(range(len(b))):
        exceeds[i] = xag.or_(b[i], exceeds[i + 1])
    quotient: list[int] = []
    remainder: list[int] = []
    for bit in reversed(a):
        remainder = [bit, *remainder]
        *difference, negative = subtract(xag, remainder, b[: len(remainder)])
        quotient.append(xag.or_(negative, exceeds[len(remainder)]) ^ 1)
        remainder = select(xag, quotient[-1], difference, remainder)[: len(b)]
    return quotient[::-1] + resized(remainder, len(b))


def non_restoring(xag: Xag, a: Word, b: Word) -> list[int]:
    """Return the quotient and then the remainder, with one addition in place for each bit of a.

    The remainder may go below zero, and the next step then adds b where it would subtract it.
    """
    quotient, remainder, fits = [], [FALSE] * len(b), TRUE
    for bit in reversed(a):
        addend = [xag.xor(y, fits) for y in (*b, FALSE)]
        *remainder, negative, _ = add(xag, [bit, *remainder], addend, fits)
        quotient.append(fits := negative ^ 1)
    remainder = add(xag, remainder, select(xag, fits, [], b))[: len(b)]
    is_zero = xag.or_all(b) ^ 1
    return [xag.or_(bit, is_zero) for bit in reversed(quotient)] + remainder
