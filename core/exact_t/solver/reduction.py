"""Problems cut down to the qubits that matter. The optimum is the same before and after."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from exact_t import gf2
from exact_t.solver.problem import Block, Solution
from exact_t.solver.todd_points import odd_parities


@dataclass(frozen=True)
class Transform:
    """A one-to-one linear map of parities: qubit i of one problem is `images[i]` of another."""

    images: tuple[int, ...]

    def lift(self, solution: Solution) -> Solution:
        """Carry a solution over to the other problem."""
        return Solution(
            tuple(sorted(gf2.multiply(solution.parities, self.images))), solution.proven
        )

    def then(self, other: "Transform") -> "Transform":
        """Return this map followed by another."""
        return Transform(tuple(gf2.multiply(self.images, other.images)))


def concise_block(block: Block) -> tuple[Block, Transform]:
    """Drop the targets that are sums of others, and the input directions that no form uses.

    >>> concise_block(Block.from_products(3, 2, [(0b001, 0b110, 0b11)]))
    (Block(n_in=2, forms=((2, 1),)), Transform(images=(1, 6, 24)))
    """
    n = block.n_in
    targets, target_images = _independent(gf2.flatten(form, n) for form in block.forms)
    forms = [block.forms[k] for k in targets]
    inputs, input_images = _independent(gf2.flatten(rows, n) for rows in zip(*forms, strict=True))
    if len(inputs) < n:
        forms = [tuple(_restrict(form[i], inputs) for i in inputs) for form in forms]
    images = (*input_images, *(image << n for image in target_images))
    return Block(len(inputs), tuple(forms)), Transform(images)


def essential_parities(parities: Iterable[int]) -> tuple[tuple[int, ...], Transform]:
    """Write T gates on the fewest qubits that their signature depends on. Equal parities cancel.

    >>> essential_parities([*range(1, 16), 0b110000])
    ((1,), Transform(images=(48,)))
    """
    span = gf2.Span()
    spanned = [span.include(parity) for parity in sorted(odd_parities(parities))]
    # Slice i of the signature, as a symmetric tensor, is the sum of p ⊗ p over the p that hold i.
    n = len(span)
    slices = [0] * n
    for parity in spanned:
        square = sum(parity << i * n for i in gf2.bits(parity))
        for i in gf2.bits(parity):
            slices[i] ^= square
    qubits, images = _independent(slices)
    reduced = tuple(sorted(odd_parities(_restrict(parity, qubits) for parity in spanned)))
    return reduced, Transform(tuple(gf2.multiply(images, span.basis)))


def _independent(slices: Iterable[int]) -> tuple[list[int], list[int]]:
    """Return the places of the first independent slices, and for each the slices that use it."""
    span = gf2.Span()
    places: list[int] = []
    coordinates = []
    for i, vector in enumerate(slices):
        coordinates.append(span.include(vector))
        if len(span) > len(places):
            places.append(i)
    return places, gf2.transpose(coordinates, len(places))


def _restrict(vector: int, places: Sequence[int]) -> int:
    return sum((vector >> place & 1) << i for i, place in enumerate(places))
