"""Parities as points: those that occur twice cancel, and a dirty solution can be shifted.

Add the empty parity to a dirty solution if that makes its size even. Adding any one parity to all
of those points keeps their signature, because their moments up to degree 2 vanish.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence


def odd_parities(parities: Iterable[int]) -> list[int]:
    """Keep the parities that occur an odd number of times: two T gates on one are a Clifford.

    >>> odd_parities([5, 3, 0, 5, 6])
    [3, 6]
    """
    return [parity for parity, count in Counter(parities).items() if count & 1 and parity]


def even_points(dirty: Iterable[int]) -> list[int]:
    """Return a dirty solution as an even number of points."""
    points = odd_parities(dirty)
    return [*points, 0] if len(points) % 2 else points


def chain(solutions: Iterable[Sequence[int]]) -> list[int]:
    """Return one dirty solution for a sum of dirty blocks, each shifted to meet the one before.

    >>> len(chain([range(1, 8), range(8, 64, 8)]))
    13
    """
    joined, end = [], 0
    for points in filter(None, map(even_points, solutions)):
        shift = end ^ points[0]
        joined += [point ^ shift for point in points]
        end = joined[-1]
    return odd_parities(joined)


def cheapest_shift(dirty: Iterable[int], n_in: int) -> list[int]:
    """Shift a dirty solution so that most of its parities touch no target, and drop those.

    >>> cheapest_shift(range(1, 8), 2)
    [5, 4, 7, 6]
    """
    points = even_points(dirty)
    fibres = defaultdict(list)
    for point in points:
        fibres[point >> n_in].append(point)
    shift = max(fibres.values(), key=len, default=[0])[0]
    return [point ^ shift for point in points if (point ^ shift) >> n_in]
