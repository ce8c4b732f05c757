"""What sets of literals have in common: a literal to factor out, or a pair to build once."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import combinations

MAX_PAIRED_TERMS = 24  # Pairs are counted only in cubes up to this size.

Cube = set[int]


def group_by_literal(cubes: Sequence[Cube]) -> tuple[dict[int, list[Cube]], list[Cube]]:
    """Take out the most common literal again and again. Return its cofactors, and what is left.

    >>> group_by_literal([{2, 4}, {2, 6}, {4, 8}])
    ({2: [{4}, {6}]}, [{8, 4}])
    """
    holders: dict[int, set[int]] = defaultdict(set)
    for i, cube in enumerate(cubes):
        for literal in cube:
            holders[literal].add(i)
    heap = sorted((-len(held), literal) for literal, held in holders.items())
    left, groups = set(range(len(cubes))), {}
    while heap:
        count, literal = heapq.heappop(heap)
        held = holders[literal] = holders[literal] & left
        if 1 < len(held) < -count:
            heapq.heappush(heap, (-len(held), literal))
        elif len(held) > 1:
            left -= held
            groups[literal] = [cubes[i] - {literal} for i in sorted(held)]
    return groups, [cubes[i] for i in sorted(left)]


def share_pairs(cubes: Sequence[Cube], n_nodes: int) -> dict[int, Cube]:
    """Replace the most common pair by a new node, in place, again and again. Return the nodes."""
    holders: dict[int, set[int]] = defaultdict(set)
    counts: Counter[tuple[int, int]] = Counter()
    for i, cube in enumerate(cubes):
        if len(cube) <= MAX_PAIRED_TERMS:
            counts.update(combinations(sorted(cube), 2))
            for literal in cube:
                holders[literal].add(i)
    heap = sorted((-count, pair) for pair, count in counts.items() if count > 1)
    pairs: dict[int, Cube] = {}
    while heap:
        count, (a, b) = heapq.heappop(heap)
        held = holders[a] & holders[b]
        if 1 < len(held) < -count:
            heapq.heappush(heap, (-len(held), (a, b)))
        elif len(held) > 1:
            new = 2 * (n_nodes + len(pairs))
            pairs[new >> 1] = {a, b}
            holders[a] -= held
            holders[b] -= held
            holders[new] = held
            partners: Counter[int] = Counter()
            for i in held:
                cubes[i].difference_update((a, b))
                partners.update(cubes[i])
                cubes[i].add(new)
            for literal, shared in partners.items():
                if shared > 1:
                    heapq.heappush(heap, (-shared, (literal, new)))
    return pairs
