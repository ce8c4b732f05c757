"""Dirty blocks placed so that they share parities, which then cancel.

Add the empty parity to a dirty solution if that makes its size even. Those points can be shifted
by any parity, and for a field also turned by any matrix of determinant 1, and remain a solution.
Each point that two pieces share saves two T gates. A chain of pieces shares one at each link, and
pieces whose qubits are dependent can close cycles.
"""

from collections.abc import Iterable, Sequence
from itertools import combinations
from random import Random

from exact_t import gf2
from exact_t.solver.fields.arithmetic import Field, standard_field
from exact_t.solver.fields.pieces import Piece
from exact_t.solver.fields.triples import determinant, matrix_of, multiples
from exact_t.solver.todd import odd_parities

_FITTING_ATTEMPTS = 1500

# A value that depends linearly on a choice: what each of the free bits of the choice adds to it.
Linear = list[int]


def even_points(parities: Iterable[int]) -> list[int]:
    """Return a dirty solution as an even number of points, which any shift keeps a solution."""
    points = odd_parities(parities)
    return [*points, 0] if len(points) % 2 else points


def chain(solutions: Iterable[Sequence[int]]) -> list[int]:
    """Return one dirty solution for the sum of dirty blocks.

    >>> len(chain([range(1, 8), range(8, 64, 8)]))
    13
    """
    joined, end = [], 0
    for points in filter(None, map(even_points, solutions)):
        shift = end ^ points[0]
        joined += [point ^ shift for point in points]
        end = joined[-1]
    return odd_parities(joined)


def glue(pieces: Sequence[Piece], solutions: Sequence[Sequence[int]], random: Random) -> list[int]:
    """Return a dirty solution for the sum of the pieces, from one for each standard block.

    Pairs of pieces are made to share a point, in random order, wherever that is still possible.
    """
    points = [even_points(solution) for solution in solutions]
    width = max(max(piece.images) for piece in pieces).bit_length()
    # For each piece: its shift, and then its shared points in its own coordinates.
    layout = [
        [[1 << bit if i == j else 0 for j in range(len(pieces)) for bit in range(width)]]
        for i in range(len(pieces))
    ]
    best = chain(piece.carry_parities(own) for piece, own in zip(pieces, points, strict=True))
    pairs = list(combinations(range(len(pieces)), 2))
    for i, j in random.sample(pairs, len(pairs)):
        tighter = _share_a_point(layout, pieces, i, j)
        for _ in range(4):
            if placed := _place(tighter, pieces, points, random):
                layout, best = tighter, min(best, chain([placed]), key=len)
                break
    return best


def _share_a_point(
    layout: list[list[Linear]], pieces: Sequence[Piece], i: int, j: int
) -> list[list[Linear]]:
    """Give two pieces a new point each, and keep the choices in which those two coincide."""
    n_free, sizes = len(layout[0][0]), [len(pieces[i].images), len(pieces[j].images)]
    gap = [s ^ t for s, t in zip(layout[i][0], layout[j][0], strict=True)]
    choices = gf2.null_space([*gap, *pieces[i].images, *pieces[j].images])
    old = [choice & (1 << n_free) - 1 for choice in choices]
    tighter = [[gf2.multiply(old, value) for value in values] for values in layout]
    tighter[i].append([choice >> n_free & (1 << sizes[0]) - 1 for choice in choices])
    tighter[j].append([choice >> n_free + sizes[0] for choice in choices])
    return tighter


def _place(
    layout: list[list[Linear]], pieces: Sequence[Piece], points: list[list[int]], random: Random
) -> list[int] | None:
    """Make a random choice, and turn each piece so that it passes through its shared points."""
    choice = random.getrandbits(len(layout[0][0]))
    chosen = [[gf2.combine(value, choice) for value in values] for values in layout]
    if any(len(set(shared)) < len(shared) for _, *shared in chosen):
        return None
    placed = []
    for piece, own, (shift, *shared) in zip(pieces, points, chosen, strict=True):
        fitted = _fit(standard_field(piece.degree), own, shared or [0], random)
        if fitted is None:
            return None
        placed += [point ^ shift for point in piece.carry_parities(fitted)]
    return placed


def _fit(field: Field, points: list[int], wanted: list[int], random: Random) -> list[int] | None:
    """Return an image of the points, under a symmetry, that holds the wanted ones."""
    offsets = [point ^ wanted[0] for point in wanted[1:]]
    frame = _independent(field, offsets)
    target = matrix_of(field, _complete(field, frame, random))
    coordinates = gf2.multiply(offsets, gf2.inverse(target))
    volume, members = determinant(field, target[:: field.degree]), set(points)
    for _ in range(min(_FITTING_ATTEMPTS, len(points) ** 2)):
        origin, *others = random.sample(points, len(frame) + 1)
        own = [point ^ origin for point in others]
        if len(_independent(field, own)) < len(own):
            continue
        own = _complete(field, own, random)
        source = matrix_of(field, own)
        if determinant(field, own) == volume and all(
            offset ^ origin in members for offset in gf2.multiply(coordinates, source)
        ):
            turn = gf2.multiply(gf2.inverse(source), target)
            return [gf2.combine(turn, point ^ origin) ^ wanted[0] for point in points]
    return None


def _independent(field: Field, triples: Iterable[int]) -> list[int]:
    """Return the triples that are independent, over the field, of those before them."""
    span = gf2.Span()
    return [t for t in triples if all(map(span.add, multiples(field, t)))]


def _complete(field: Field, frame: list[int], random: Random) -> list[int]:
    """Extend fewer than three independent triples, at random, to three of determinant 1."""
    while len(frame) < 3:
        full = frame + [random.getrandbits(3 * field.degree) for _ in range(3 - len(frame))]
        if volume := determinant(field, full):
            return [*full[:2], gf2.combine(multiples(field, full[2]), field.invert(volume))]
    return frame
