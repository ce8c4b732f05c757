"""Blocks up to invertible linear maps of the inputs and of the targets, which cost no T.

Everything here tabulates the 2^n input vectors, so it is for concise blocks with few inputs.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache

from exact_t import gf2
from exact_t.solver.problem import Block
from exact_t.solver.reduction import Transform

Colour = tuple[int, ...]
Fingerprint = tuple[int, tuple[tuple[Colour, int], ...]]


def fingerprint(block: Block) -> Fingerprint:
    """Return a value that equivalent blocks share. Up to 8 qubits, no other blocks share it."""
    return block.n_out, tuple(sorted(Counter(_colours(block)).items()))


def find_transform(source: Block, block: Block, max_steps: int | None = None) -> Transform | None:
    """Return a map that takes solutions of `source` to solutions of `block`, if one is found.

    >>> source = Block.from_products(3, 2, [(1, 2, 1), (1, 4, 2)])  # ab, ac
    >>> block = Block.from_products(3, 2, [(2, 1, 1), (2, 4, 2)])  # ba, bc
    >>> find_transform(source, block)
    Transform(images=(2, 1, 4, 8, 16))
    """
    if fingerprint(source) != fingerprint(block):
        return None
    matcher = _Matcher(source, block, max_steps)
    match = next(matcher.matches([]), None)
    if match is None:
        return None
    images, values = match
    # Input vectors go forward by `images`, so parities go by the inverse transpose. Target k of
    # the source pairs with the targets that its value is added to.
    inputs = gf2.transpose(gf2.multiply(gf2.inverse(images), matcher.basis), block.n_in)
    return Transform((*inputs, *(values[1 << k] << block.n_in for k in range(block.n_out))))


def count_automorphisms(block: Block) -> int:
    """Count the maps of the inputs that keep the span of the forms, down a chain of stabilisers."""
    matcher = _Matcher(block, block, None)
    count = 1
    for i in range(block.n_in):
        starts = ([*matcher.basis[:i], image] for image in range(1 << block.n_in))
        count *= sum(any(matcher.matches(start)) for start in starts)
    return count


class _Matcher:
    """Backtracking over the images of a basis, which keep colours and the forms' values."""

    def __init__(self, source: Block, block: Block, max_steps: int | None) -> None:
        self._steps_left = float("inf") if max_steps is None else max_steps
        colours, self._colours = _colours(source), _colours(block)
        sizes = Counter(colours)
        rarest_first = sorted(range(len(colours)), key=lambda x: sizes[colours[x]])
        self.basis = gf2.Span(rarest_first).basis
        self._wanted_colours = [colours[x] for x in _sums(self.basis)]
        rows = _value_rows(source)
        self._wanted_values = [[gf2.combine(rows[a], b) for b in self.basis] for a in self.basis]
        self._rows = _value_rows(block)

    def matches(self, start: Sequence[int]) -> Iterator[tuple[list[int], dict[int, int]]]:
        """Yield the images of the basis that begin with `start`, each with its map of values."""
        return self._extend(start, [], [0], {0: 0})

    def _extend(
        self, start: Sequence[int], images: list[int], span: list[int], values: dict[int, int]
    ) -> Iterator[tuple[list[int], dict[int, int]]]:
        i = len(images)
        if i == len(self.basis):
            yield images, values
            return
        self._steps_left -= 1
        if self._steps_left < 0:
            return
        colours = self._wanted_colours[len(span) : 2 * len(span)]
        found = [_sums(self._rows[image]) for image in images]
        for x in start[i : i + 1] or range(len(self._colours)):
            if self._colours[x] != colours[0]:
                continue
            extended = _extend_map(values, self._wanted_values[i], [row[x] for row in found])
            # Only 0 has the colour of 0, so this also keeps the images independent.
            if extended and [self._colours[x ^ y] for y in span] == colours:
                yield from self._extend(start, [*images, x], span + [x ^ y for y in span], extended)


def _extend_map(
    linear: dict[int, int], sources: Sequence[int], images: Sequence[int]
) -> dict[int, int] | None:
    """Extend a one-to-one linear map, given as a whole table, or return None if it cannot be."""
    for source, image in zip(sources, images, strict=False):
        if source in linear:
            if linear[source] != image:
                return None
        elif image in linear.values():
            return None
        else:
            linear = linear | {source ^ a: image ^ b for a, b in linear.items()}
    return linear


@lru_cache(maxsize=256)
def _colours(block: Block) -> list[Colour]:
    """Describe each input vector x by the vectors that all forms make orthogonal to it."""
    hyperplanes = _hyperplanes(block.n_in)
    orthogonal = [hyperplanes[0]] * (1 << block.n_in)
    for form in block.forms:
        orthogonal = [o & hyperplanes[row] for o, row in zip(orthogonal, _sums(form), strict=True)]
    by_size: dict[int, int] = {}
    for x, vectors in enumerate(orthogonal):
        size = vectors.bit_count()
        by_size[size] = by_size.get(size, 0) | 1 << x
    kinds = [by_size[size] for size in sorted(by_size)]
    return [tuple([(vectors & kind).bit_count() for kind in kinds]) for vectors in orthogonal]


@lru_cache(maxsize=64)
def _value_rows(block: Block) -> list[list[int]]:
    """For each vector x and input j, the mask of the forms whose bilinear value on (x, eⱼ) is 1."""
    rows = zip(*map(_sums, block.forms), strict=True)
    return [gf2.transpose(row, block.n_in) for row in rows]


@cache
def _hyperplanes(n: int) -> list[int]:
    """For each parity, the set of the vectors on which it is 0."""
    ones = _sums(gf2.transpose(range(1 << n), n))
    return [(1 << (1 << n)) - 1 ^ vectors for vectors in ones]


def _sums(rows: Sequence[int]) -> list[int]:
    """Return the XOR of every choice of rows."""
    sums = [0]
    for row in rows:
        sums += [total ^ row for total in sums]
    return sums
