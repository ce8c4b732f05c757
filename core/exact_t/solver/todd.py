"""Fewer parities with the same cubic signature, at any size, by FastTODD with restarts."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import cycle, islice

from exact_t import gf2
from exact_t.solver.search import Search

WORK = {"fast": 2 * 10**8, "default": 2 * 10**9, "high": 2 * 10**10}
_RESTARTS = {"fast": 1, "default": 8, "high": 100}
_PATIENCE = {"fast": 0, "default": 4, "high": 12}

# A step costs about (parities · qubits)², so larger problems are cut into windows.
_WINDOW_PARITIES = 768
_WINDOW_QUBITS = 160


def reduce_parities(parities: Iterable[int], n_qubits: int, search: Search) -> tuple[int, ...]:
    """Return no more parities, whose T gates do the same up to Cliffords.

    >>> reduce_parities(range(1, 15), 4, Search())
    (15,)
    """
    start = odd_parities(parities)
    # Two sets with one signature differ in at least 15 parities, of at least 4 qubits.
    if len(start) < 8 or n_qubits < 4:
        return tuple(start)
    return reduce_best([start], 0, search)


def reduce_best(starts: Sequence[Sequence[int]], n_free: int, search: Search) -> tuple[int, ...]:
    """Share the restarts among the starts, and return the fewest parities that any reaches.

    Parities of the first `n_free` qubits alone cost nothing, and are left out.
    """
    paid = sorted(([p for p in odd_parities(s) if p >> n_free] for s in starts), key=len)
    best, work = paid[0], WORK[search.effort]
    for restart, start in enumerate(islice(cycle(paid), _RESTARTS[search.effort] + len(paid) - 1)):
        found: list[int] = []
        windows = list(_windows(start))
        for index, window in enumerate(windows):
            share = work // (len(windows) - index)
            reduced, spent = _descend(window, n_free, search, restart, share)
            found += reduced
            work -= spent
        best = min(best, odd_parities(found), key=len)
        if work <= 0:
            break
    return tuple(sorted(best))


def odd_parities(parities: Iterable[int]) -> list[int]:
    """Keep the parities that occur an odd number of times: two T gates on one are a Clifford.

    >>> odd_parities([5, 3, 0, 5, 6])
    [3, 6]
    """
    is_odd: dict[int, bool] = {}
    for parity in parities:
        is_odd[parity] = not is_odd.get(parity)
    return [parity for parity, odd in is_odd.items() if odd and parity]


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
    parities: list[int], n_free: int, search: Search, restart: int, work: int
) -> tuple[list[int], int]:
    """Walk once, in a basis of the parities' own span. Return the result and the work spent."""
    if gf2.rank(parities) == len(parities) or work <= 0:
        return parities, 0
    from exact_t.solver.todd_walk import Walker

    free_sums = gf2.null_space([p >> n_free for p in parities]) if n_free else []
    span = gf2.Span(gf2.multiply(free_sums, parities))
    n_free_in_span = len(span)
    local = [span.include(p) for p in parities]
    walker = Walker(len(span), n_free_in_span, search.seed << 32 | restart, work)
    found = walker.descend(local, greedy=restart % 4 != 3, patience=_PATIENCE[search.effort])
    return gf2.multiply(found, span.basis), work - walker.work_left
