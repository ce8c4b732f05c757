"""Dirty blocks placed so that they share parities, which then cancel.

The points of a dirty solution can be shifted by any parity, and for a field also turned by any
matrix of determinant 1. Each point that two pieces share saves two T gates. A chain of pieces
shares one at each link, and pieces whose qubits are dependent can close cycles as well.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import combinations, islice
from random import Random

from exact_t import gf2
from exact_t.solver.fields.arithmetic import Field, standard_field
from exact_t.solver.fields.pieces import Piece
from exact_t.solver.fields.triples import determinant, matrix_of, multiples
from exact_t.solver.todd_points import chain, even_points

Link = tuple[int, int]  # Two pieces that share a point.

_ROUNDS = 12
_CHOICES = 40
_FITTING_ATTEMPTS = 3000


@dataclass(frozen=True)
class _Layout:
    """The ways to shift the pieces and to choose their shared points, which are a linear space.

    A vector of `basis` has a slot of `width` bits for each of the `owners`. The first slot that a
    piece owns is its shift, and each other is a shared point, in the piece's own coordinates.
    """

    width: int
    owners: list[int]
    basis: list[int]

    def slot(self, vector: int, index: int) -> int:
        return vector >> index * self.width & (1 << self.width) - 1

    def with_link(self, pieces: Sequence[Piece], i: int, j: int) -> "_Layout":
        """Give two pieces a new point each, and keep the ways in which those two coincide."""
        gaps = [self.slot(vector, i) ^ self.slot(vector, j) for vector in self.basis]
        basis = list(self.basis)
        for index, piece in enumerate((pieces[i], pieces[j]), len(self.owners)):
            gaps += piece.images
            basis += [1 << index * self.width + bit for bit in range(len(piece.images))]
        return _Layout(self.width, [*self.owners, i, j], gf2.multiply(gf2.null_space(gaps), basis))

    def choices(self, random: Random) -> Iterator[list[list[int]]]:
        """Yield the slots of each piece, in random ways in which no piece shares a point twice."""
        for _ in range(_CHOICES):
            vector = gf2.combine(self.basis, random.getrandbits(len(self.basis)))
            slots = defaultdict(list)
            for index, owner in enumerate(self.owners):
                slots[owner].append(self.slot(vector, index))
            if all(len(set(shared)) == len(shared) for _, *shared in slots.values()):
                yield list(slots.values())


def glue(pieces: Sequence[Piece], solutions: Sequence[Sequence[int]], random: Random) -> list[int]:
    """Return a dirty solution for the sum of the pieces, from one for each standard block.

    Each round gives up a few links of the best result, and then adds all the links that it can.
    """
    points = [even_points(solution) for solution in solutions]
    best = chain(map(Piece.carry_parities, pieces, points))
    links: list[Link] = []
    for _ in range(_ROUNDS):
        kept = random.sample(links, max(0, len(links) - random.randint(1, 3)))
        parities, found = _add_links(pieces, points, kept, random)
        if parities and len(parities) <= len(best):
            best, links = parities, found
    return best


def _add_links(
    pieces: Sequence[Piece], points: list[list[int]], kept: list[Link], random: Random
) -> tuple[list[int], list[Link]]:
    """Return the last solution that could be placed, if any, and its links."""
    width = max(max(piece.images) for piece in pieces).bit_length()
    layout = _Layout(width, [*range(len(pieces))], [1 << i for i in range(len(pieces) * width)])
    for link in kept:
        layout = layout.with_link(pieces, *link)
    parities, links = [], list(kept)
    for link in _links(pieces, random):
        tighter = layout.with_link(pieces, *link)
        for chosen in islice(tighter.choices(random), 2):
            if placed := _place(chosen, pieces, points, random):
                layout, parities, links = tighter, chain([placed]), [*links, link]
                break
    return parities, links


def _links(pieces: Sequence[Piece], random: Random) -> list[Link]:
    """Order the pairs of pieces. Those with parities in common come first, and can link again."""
    liking: dict[frozenset[int], float] = defaultdict(lambda: 2 * random.random())
    keys = []
    for (i, p), (j, q) in combinations(enumerate(pieces), 2):
        key = liking[frozenset([p.degree, q.degree])] + random.random()
        overlap = gf2.rank(p.images + q.images) < len(p.images + q.images)
        keys += [(key + 3, i, j)] * (1 + min(p.degree, q.degree)) if overlap else [(key, i, j)]
    return [(i, j) for _, i, j in sorted(keys, reverse=True)]


def _place(
    chosen: list[list[int]], pieces: Sequence[Piece], points: list[list[int]], random: Random
) -> list[int] | None:
    """Shift each piece, and turn it so that it passes through its shared points."""
    placed = []
    for i in sorted(range(len(pieces)), key=lambda i: -len(chosen[i])):
        shift, *shared = chosen[i]
        fitted = _fit(standard_field(pieces[i].degree), points[i], shared or [0], random)
        if fitted is None:
            return None
        placed += [point ^ shift for point in pieces[i].carry_parities(fitted)]
    return placed


def _fit(field: Field, points: list[int], wanted: list[int], random: Random) -> list[int] | None:
    """Return an image of the points, under a symmetry, that holds the wanted ones."""
    offsets = [point ^ wanted[0] for point in wanted[1:]]
    frame = _independent(field, offsets)
    target = matrix_of(field, _complete(field, frame, random))
    dependent = gf2.multiply([o for o in offsets if o not in frame], gf2.inverse(target))
    volume, members = determinant(field, target[:: field.degree]), set(points)
    line = cache(partial(multiples, field))
    for _ in range(min(_FITTING_ATTEMPTS, len(points) ** (len(frame) + 1))):
        origin, *others = random.sample(points, len(frame) + 1)
        own = [point ^ origin for point in others]
        rows = [row for offset in own for row in line(offset)]
        if any(gf2.combine(rows, offset) ^ origin not in members for offset in dependent):
            continue
        if determinant(field, own) == volume if len(own) == 3 else gf2.rank(rows) == len(rows):
            source = matrix_of(field, _complete(field, own, random))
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
