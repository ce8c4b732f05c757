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
    restarts: int  # Descents after the first from each start.
    patience: int  # Moves that save nothing, before a descent gives up.


_BUDGETS = {
    "fast": _Budget(1, 2 * 10**8, 0, 0),
    "default": _Budget(1, 2 * 10**9, 16, 4),
    "high": _Budget(4, 8 * 10**9, 200, 8),
}

# A step costs about (parities · qubits)². A larger problem is cut into windows, which are small
# enough that each gets many steps.
_MOST_PARITIES, _MOST_QUBITS = 1100, 160
_WINDOW_PARITIES, _WINDOW_QUBITS = 256, 56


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
        return tuple(sorted(known if len(known) < len(start) else start))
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
    return min(run_batch(search_lane, tasks, search, "reducing parities"), key=len)


def search_lane(
    starts: Sequence[Sequence[int]], n_free: int, effort: str, seed: int
) -> tuple[int, ...]:
    """Run one independent search. The starts come shortest first."""
    budget = _BUDGETS[effort]
    if len(starts[0]) <= _MOST_PARITIES and gf2.rank(starts[0]) <= _MOST_QUBITS:
        problems = [[list(start) for start in starts if len(start) <= _MOST_PARITIES]]
    else:
        problems = [[window] for window in _windows(starts[0])]
    share = budget._replace(work=budget.work // len(problems))
    found = odd_parities(p for problem in problems for p in _walk(problem, n_free, share, seed))
    return tuple(sorted(found if len(found) < len(starts[0]) else starts[0]))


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


def _walk(starts: list[list[int]], n_free: int, budget: _Budget, seed: int) -> list[int]:
    """Search in a basis of the parities' own span, with the free directions first."""
    basis = gf2.Span(p for start in starts for p in start).basis
    if len(basis) == len(starts[0]) or not starts[0]:
        return starts[0]
    from exact_t.solver.todd_walk import Walker

    span = gf2.Span(gf2.multiply(gf2.null_space([p >> n_free for p in basis]), basis))
    walker = Walker(len(basis), len(span), seed, budget.work)
    local = [[span.include(p) for p in start] for start in starts]
    return gf2.multiply(walker.search(local, budget.restarts, budget.patience), span.basis)
