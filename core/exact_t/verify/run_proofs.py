"""Prove that one run of phase terms is 0, given what its blocks compute and what never occurs."""

from collections.abc import Sequence

from exact_t import gf2
from exact_t.logic.truth_tables import all_ones, variable_tables
from exact_t.verify.lanes import LaneWeight
from exact_t.verify.miter import WINDOWS
from exact_t.verify.quadratic import Quadratic
from exact_t.verify.selections import is_zero_by_selection
from exact_t.verify.symbolic_algebra import SymbolicAlgebra
from exact_t.verify.symbols import ONE, Term, second_bit

MAX_TABLE_RANK = 12
MAX_WINDOW_RANK = 8
MAX_WINDOW_CASES = 64
FEW_CASES = 2


def is_zero_run(run: list[Term], algebra: SymbolicAlgebra) -> bool:
    """Try all values of a basis of a small run, or else split it by its selects."""
    span = gf2.Span([ONE, *[value for k, value in run if k & 1]])
    blocks = {
        value: form
        for _, value in run
        if (form := algebra.blocks.get(value))
        and all(factor in span for product in form.products.values() for factor in product)
    }
    for value, form in blocks.items():
        span.add(value)
        span.add(form.affine)
    run = _projected(run, span.basis)
    for _, value in run:
        span.add(value)
    basis = span.basis[1:]
    cases = _open_cases(run, blocks, span) if len(basis) <= MAX_TABLE_RANK else None
    if cases == 0:
        return True
    for result, form in blocks.items() if cases is None or cases.bit_count() > FEW_CASES else ():
        if is_zero_by_selection(run, result, form, span, algebra.miter):
            return True
    if cases is None or len(basis) > MAX_WINDOW_RANK or cases.bit_count() > MAX_WINDOW_CASES:
        return False
    return _never_occur(cases, basis, algebra)


def _open_cases(run: list[Term], blocks: dict[int, Quadratic], span: gf2.Span) -> int:
    """Return the values of the basis that agree with the blocks, and where the sum is not 0."""
    tables = [all_ones(len(span) - 1), *variable_tables(len(span) - 1)]

    def table(value: int) -> int:
        return gf2.combine(tables, span.include(value))

    counter = LaneWeight()
    for k, value in run:
        counter.add(k, table(value))
    cases = counter.low | counter.middle | counter.high
    for value, form in blocks.items():
        mismatch = table(value) ^ table(form.affine)
        for a, b in form.products.values():
            mismatch ^= table(a) & table(b)
        cases &= ~mismatch
    return cases


def _projected(run: list[Term], basis: list[int]) -> list[Term]:
    """Move the even terms into a subspace that holds the odd ones, if that keeps their sum.

    A CZ with a parity is one CZ for each of its wires, but depends on their XOR alone.
    """
    span, inside = gf2.Span(basis), (1 << len(basis)) - 1
    moved = [(k, gf2.combine(basis, span.include(value) & inside)) for k, value in run]
    halves, low = [], 0
    for (k, old), (_, new) in zip(run, moved, strict=True):
        if old != new:
            halves += [(k >> 1, old), (-(k >> 1) & 3, new)]
            low ^= old ^ new if k & 2 else 0
    change = second_bit(halves)
    return run if low or change.affine or change.products else moved


def _never_occur(cases: int, basis: Sequence[int], algebra: SymbolicAlgebra) -> bool:
    known = algebra.miter.adopt_span(basis)
    # A small run is more often a rare signal than a relation, so it gets less effort.
    windows = WINDOWS if len(basis) > 3 else WINDOWS[:-1]
    return all(
        algebra.miter.never_nearby(
            [lit ^ 1 ^ gf2.dot(c, case) for c, lit in known.items()], windows
        )
        for case in gf2.bits(cases)
    )
