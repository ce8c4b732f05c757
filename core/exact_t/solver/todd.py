"""Fewer parities with the same cubic signature, at any size, by FastTODD with restarts."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from exact_t import gf2
from exact_t.solver.batches import run_batch
from exact_t.solver.bounds import UNIQUE_WEIGHT
from exact_t.solver.fields.multiplication import field_parities
from exact_t.solver.fields.recognition import recognise_phase
from exact_t.solver.search import Search
from exact_t.solver.todd_points import odd_parities


class _Budget(NamedTuple):
    lanes: int  # Independent searches, each with all that follows.
    work: int  # About the operations on words.
    restarts: int  # Beyond one for each start.
    patience: int  # Moves that save nothing, before a descent gives up.


_BUDGETS = {
    "fast": _Budget(1, 2 * 10**8, 0, 0),
    "default": _Budget(1, 2 * 10**9, 7, 4),
    "high": _Budget(4, 8 * 10**9, 50, 12),
}
_PATIENCE_WITH_THE_BEST = 8  # Times the usual.

# A step costs about (parities · qubits)², so larger problems are cut into windows.
_WINDOW_PARITIES = 768
_WINDOW_QUBITS = 160


def reduce_parities(parities: Iterable[int], n_qubits: int, search: Search) -> tuple[int, ...]:
    """Return no more parities, whose T gates do the same up to Cliffords.

    >>> reduce_parities(range(1, 15), 4, Search())
    (15,)
    """
    start = odd_parities(parities)
    if len(start) <= UNIQUE_WEIGHT or n_qubits < 4:
        return tuple(start)
    if piece := recognise_phase(start):
        known = piece.carry_parities(field_parities(piece.degree, "dirty"))
        return tuple(sorted(min(start, known, key=len)))
    return reduce_best([start], 0, search)


def reduce_best(starts: Sequence[Sequence[int]], n_free: int, search: Search) -> tuple[int, ...]:
    """Share the restarts among starts of one signature, and return the fewest parities reached.

    Parities of the first `n_free` qubits alone cost nothing, and are left out.
    """
    paid = (tuple(p for p in odd_parities(start) if p >> n_free) for start in starts)
    distinct = tuple(sorted(dict.fromkeys(paid), key=len))
    lanes = _BUDGETS[search.effort].lanes
    tasks = [(distinct, n_free, search.effort, search.seed * lanes + i) for i in range(lanes)]
    if lanes == 1:
        return search_lane(*tasks[0])
    return tuple(min(run_batch(search_lane, tasks, search, "reducing parities"), key=len))


def search_lane(
    starts: Sequence[Sequence[int]], n_free: int, effort: str, seed: int
) -> tuple[int, ...]:
    """Descend from each start in turn, and last look longer around the best result."""
    _, work, restarts, usual = _BUDGETS[effort]
    walks = [(starts[i % len(starts)], usual) for i in range(len(starts) + restarts)]
    walks.append(((), _PATIENCE_WITH_THE_BEST * usual))
    best = starts[0]
    for i, (start, patience) in enumerate(walks):
        if work <= 0 or not (start or patience):
            break
        found: list[int] = []
        windows = list(_windows(start or best))
        for index, window in enumerate(windows):
            share = work // (len(windows) - index)
            greedy = i % 4 != 3 and bool(start)
            reduced, spent = _descend(window, n_free, seed << 32 | i, share, greedy, patience)
            found += reduced
            work -= spent
        best = min(best, odd_parities(found), key=len)
    return tuple(sorted(best))


def _windows(parities: Sequence[int]) -> Iterator[list[int]]:
    window: list[int] = []
    span = gf2.Span()
    for parity in parities:
        if len(window) == _WINDOW_PARITIES or (len(span) == _WINDOW_QUBITS and parity not in span):
            yield window
            window, span = [], gf2.Span()
        window.append(parity)
        span.add(parity)
    yield window


def _descend(
    parities: list[int], n_free: int, seed: int, work: int, greedy: bool, patience: int
) -> tuple[list[int], int]:
    """Walk once, in a basis of the parities' own span. Return the result and the work spent."""
    if gf2.rank(parities) == len(parities) or work <= 0:
        return parities, 0
    from exact_t.solver.todd_walk import Walker

    free_sums = gf2.null_space([p >> n_free for p in parities]) if n_free else []
    span = gf2.Span(gf2.multiply(free_sums, parities))
    n_free_in_span = len(span)
    local = [span.include(p) for p in parities]
    walker = Walker(len(span), n_free_in_span, seed, work)
    found = walker.descend(local, greedy, patience)
    return gf2.multiply(found, span.basis), work - walker.work_left
