"""Where to cut a network, judged by what pebbling a chain of the same width would cost."""

from math import inf

from exact_t.mapper.budget.network import Network

_POSITIONS_TRIED = 200


def estimate(n_ands: int, n_ancillas: int, rank: int) -> float:
    """Estimate how often ANDs are computed, if every cut holds `rank` ancillas.

    With s cuts' worth of ancillas, about rank·C(s, j + 1) of the ANDs can be computed 2^j times
    each, and no more than rank·2^s at all.
    """
    rank = max(1, rank)
    steps, room, times, total = n_ancillas / rank, float(n_ancillas + 1), 1, 0.0
    level, rest = 1, float(n_ands)
    while rest > 0 and room > 0:
        total += min(rest, room) * times
        rest -= room
        room *= (steps - level + (level == 1) / 2) / (level + 1)
        level, times = level + 1, 2 * times
    return total if rest <= 0 else inf


def best_cut(network: Network, n_ancillas: int) -> tuple[float, int, int]:
    """Return the estimate, the position and the rank of the best cut; infinite if none fits."""
    n_ands, ranks = len(network.ands), network.cut_ranks()
    stride = max(1, n_ands // _POSITIONS_TRIED)
    best = (inf, 0, n_ancillas + 1)
    for start in range(1, n_ands, stride):
        position = min(range(start, min(start + stride, n_ands)), key=ranks.__getitem__)
        rank = ranks[position]
        if rank <= n_ancillas:
            early, late = ranks[: position + 1], ranks[position:]
            first = estimate(position, n_ancillas - rank, sum(early) // len(early))
            second = estimate(n_ands - position, n_ancillas - rank, sum(late) // len(late))
            best = min(best, ((2 if rank else 1) * first + second, position, rank))
    return best
