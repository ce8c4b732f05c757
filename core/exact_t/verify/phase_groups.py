"""Runs of consecutive phase terms that sum to 0, such as an AND and the S that settles its debt.

The fingerprints of the running sum show where a run may end. Each run is then proven alone.
"""

from collections.abc import Sequence

from exact_t import gf2
from exact_t.logic.truth_tables import all_ones, variable_tables
from exact_t.verify.lanes import LaneWeight
from exact_t.verify.symbolic_algebra import SymbolicAlgebra
from exact_t.verify.symbols import ONE, REAL, REAL_LANES, Term, collected

MAX_RUN_TERMS = 400
MAX_RUN_RANK = 12
MAX_WINDOW_RANK = 8
MAX_WINDOW_CASES = 4
STARTS_TRIED = 6

_Planes = tuple[int, int, int]


def without_zero_runs(terms: Sequence[Term], algebra: SymbolicAlgebra) -> list[Term]:
    """Return terms with the same sum."""
    stack: list[Term] = []
    aside: list[Term] = []
    sums = _RunningSums()
    for k, value in terms:
        if value & 1:
            aside.append((k, ONE))
            k, value = -k & 7, value ^ ONE
        if not (k and value):
            continue
        stack.append((k, value))
        formal_starts, real_starts = sums.push(k, value & ONE)
        if formal_starts:  # These cancel among themselves, which is left to later steps.
            start: int | None = formal_starts[-1]
            aside += stack[start:]
        else:
            starts = [s for s in real_starts[-STARTS_TRIED:] if len(stack) - s <= MAX_RUN_TERMS]
            start = next((s for s in reversed(starts) if _is_zero(stack[s:], algebra)), None)
        if start is not None:
            del stack[start:]
            sums.truncate(start)
    return stack + aside


class _RunningSums:
    """The sum of each prefix of a stack of fingerprints, and where each sum occurs."""

    def __init__(self) -> None:
        self._planes: list[_Planes] = [(0, 0, 0)]
        self._places: dict[int, list[int]] = {key: [0] for key in self._keys(self._planes[0])}

    def push(self, k: int, fingerprint: int) -> list[list[int]]:
        """Add a term. Return the last shorter prefixes with the same formal, and real, sum."""
        counter = LaneWeight()
        counter.low, counter.middle, counter.high = self._planes[-1]
        counter.add(k, fingerprint)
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


def _is_zero(run: Sequence[Term], algebra: SymbolicAlgebra) -> bool:
    """Try all values of a basis of the run, but for those that its blocks or a window rule out."""
    span = gf2.Span([ONE])
    for _, value in run:
        if span.add(value) and len(span) > MAX_RUN_RANK + 1:
            return False
    rank = len(span) - 1
    tables = [all_ones(rank), *variable_tables(rank)]

    def table(value: int) -> int:
        return gf2.combine(tables, span.include(value))

    counter = LaneWeight()
    for k, value in collected(run):
        counter.add(k, table(value))
    cases = counter.low | counter.middle | counter.high
    for value in {value for _, value in run}:
        form = algebra.blocks.get(value)
        if form and all(
            v in span for pair in [(form.affine,), *form.products.values()] for v in pair
        ):
            mismatch = table(value) ^ table(form.affine)
            for a, b in form.products.values():
                mismatch ^= table(a) & table(b)
            cases &= ~mismatch
    if cases and rank <= MAX_WINDOW_RANK and cases.bit_count() <= MAX_WINDOW_CASES:
        return _never_occur(cases, span.basis[1:], algebra)
    return not cases


def _never_occur(cases: int, basis: Sequence[int], algebra: SymbolicAlgebra) -> bool:
    miter, members = algebra.miter, [0]
    for value in basis:
        members += [member ^ value for member in members]
    known = {c: lit for c, member in enumerate(members) if (lit := miter.known_literal(member))}
    covered = gf2.Span(known)
    known |= {1 << i: miter.literal(value) for i, value in enumerate(basis) if covered.add(1 << i)}
    return all(
        miter.never_nearby([lit ^ 1 ^ gf2.dot(c, case) for c, lit in known.items()], (24, 200))
        for case in gf2.bits(cases)
    )
