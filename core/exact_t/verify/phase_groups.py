"""Runs of consecutive phase terms that sum to 0, such as an AND and the S that settles its debt.

The fingerprints of the running sum show where a run may end. Each run is then proven alone.
"""

from collections.abc import Iterable, Iterator

from exact_t.verify.lanes import LaneWeight
from exact_t.verify.run_proofs import is_zero_run
from exact_t.verify.symbolic_algebra import MARK, SymbolicAlgebra
from exact_t.verify.symbols import ONE, REAL, REAL_LANES, Term

MAX_RUN_TERMS = 400
STARTS_TRIED = 6

_Planes = tuple[int, int, int]


def without_zero_runs(terms: Iterable[Term], algebra: SymbolicAlgebra) -> Iterator[list[Term]]:
    """Yield terms with the same sum: without runs of whole blocks, and then without any runs."""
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
    rest = _remove_runs(_without_inverses(pieces, aside), aside, algebra)
    yield rest + aside
    yield _remove_runs([[term] for term in rest], aside, algebra) + aside


def _without_inverses(pieces: list[list[Term]], aside: list[Term]) -> list[list[Term]]:
    """Set aside each two pieces whose T gates undo each other."""
    waiting: dict[frozenset[Term], list[int]] = {}
    paired = set()
    for i, piece in enumerate(pieces):
        if odd := [(k, value) for k, value in piece if k & 1]:
            if earlier := waiting.get(frozenset((8 - k, value) for k, value in odd)):
                paired |= {earlier.pop(), i}
            else:
                waiting.setdefault(frozenset(odd), []).append(i)
    aside += [term for i in sorted(paired) for term in pieces[i]]
    return [piece for i, piece in enumerate(pieces) if i not in paired]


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
            reach = len(piece) + MAX_RUN_TERMS
            near = [i for i in reversed(real) if len(stack) - ends[i] <= reach]
            start = next((i for i in near if is_zero_run(stack[ends[i] :], algebra)), None)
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
