"""Runs of consecutive phase terms that sum to 0, such as an AND and the S that settles its debt.

The fingerprints of the running sum show where a run may end. Each run is then proven alone.
"""

from collections.abc import Iterable, Sequence

from exact_t import gf2
from exact_t.logic.truth_tables import all_ones, variable_tables
from exact_t.verify.lanes import LaneWeight
from exact_t.verify.miter import WINDOWS
from exact_t.verify.symbolic_algebra import MARK, SymbolicAlgebra
from exact_t.verify.symbols import ONE, REAL, REAL_LANES, Term, second_bit

MAX_RUN_TERMS = 400
MAX_RUN_RANK = 12
MAX_WINDOW_RANK = 8
MAX_WINDOW_CASES = 64
STARTS_TRIED = 6

_Planes = tuple[int, int, int]


def without_zero_runs(terms: Iterable[Term], algebra: SymbolicAlgebra) -> list[Term]:
    """Return terms with the same sum. Runs from one H to another are tried before all others."""
    pieces: list[list[Term]] = [[]]
    constant = 0
    for k, value in terms:
        if value & 1:
            constant, k, value = constant + k, -k & 7, value ^ ONE
        if k and value:
            pieces[-1].append((k, value))
        elif (k, value) == MARK and pieces[-1]:
            pieces.append([])
    aside = [(constant & 7, ONE)]
    rest = _remove_runs(pieces, aside, algebra)
    return _remove_runs([[term] for term in rest], aside, algebra) + aside


def _remove_runs(
    pieces: list[list[Term]], aside: list[Term], algebra: SymbolicAlgebra
) -> list[Term]:
    """Drop the runs that are proven 0. Those that seem to cancel as polynomials go `aside`."""
    stack: list[Term] = []
    ends, sums = [0], _RunningSums()
    for piece in pieces:
        stack += piece
        ends.append(len(stack))
        formal, real = sums.push(piece)
        if formal:
            start: int | None = formal[-1]
            aside += stack[ends[formal[-1]] :]
        else:
            near = [i for i in reversed(real) if len(stack) - ends[i] <= MAX_RUN_TERMS]
            start = next((i for i in near if _is_zero(stack[ends[i] :], algebra)), None)
        if start is not None:
            del stack[ends[start] :], ends[start + 1 :]
            sums.truncate(start)
    return stack


class _RunningSums:
    """The sum of each prefix of a stack of pieces, as a fingerprint, and where each sum occurs."""

    def __init__(self) -> None:
        self._planes: list[_Planes] = [(0, 0, 0)]
        self._places: dict[int, list[int]] = {key: [0] for key in self._keys(self._planes[0])}

    def push(self, piece: list[Term]) -> list[list[int]]:
        """Add a piece. Return the last shorter prefixes with the same formal, and real, sum."""
        counter = LaneWeight()
        counter.low, counter.middle, counter.high = self._planes[-1]
        for k, value in piece:
            counter.add(k, value & ONE)
        self._planes.append((counter.low, counter.middle, counter.high))
        found = []
        for key in self._keys(self._planes[-1]):
            places = self._places.setdefault(key, [])
            found.append(places[-STARTS_TRIED:])
            places.append(len(self._planes) - 1)
        return found

    def truncate(self, length: int) -> None:
        while len(self._planes) > length + 1:
            for key in self._keys(self._planes.pop()):
                self._places[key].pop()
                if not self._places[key]:
                    del self._places[key]

    @staticmethod
    def _keys(planes: _Planes) -> tuple[int, int]:
        low, middle, high = planes
        formal = hash((low >> REAL, middle >> REAL, high >> REAL, 0))
        return formal, hash((low & REAL_LANES, middle & REAL_LANES, high & REAL_LANES))


def _is_zero(run: list[Term], algebra: SymbolicAlgebra) -> bool:
    """Try all values of a basis of the run, but for those that its blocks or a window rule out."""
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
    if (rank := len(span) - 1) > MAX_RUN_RANK:
        return False
    tables = [all_ones(rank), *variable_tables(rank)]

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
    if cases and rank <= MAX_WINDOW_RANK and cases.bit_count() <= MAX_WINDOW_CASES:
        return _never_occur(cases, span.basis[1:], algebra)
    return not cases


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
