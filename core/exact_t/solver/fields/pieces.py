"""A copy of a field's standard block inside another block."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from exact_t import gf2
from exact_t.solver.fields.triples import standard_block
from exact_t.solver.problem import Block, Product


@dataclass(frozen=True)
class Piece:
    """Qubit i of the standard block of GF(2^degree) is the parity `images[i]` of the host block."""

    degree: int
    images: tuple[int, ...]

    def carry_parities(self, parities: Sequence[int]) -> list[int]:
        """Write parities of the standard block as parities of the host."""
        return gf2.multiply(parities, self.images)

    def carry_products(self, products: Iterable[Product], n_in: int) -> list[Product]:
        """Write products of the standard block as products of a host with `n_in` inputs."""
        targets = [image >> n_in for image in self.images[2 * self.degree :]]
        return [
            (gf2.combine(self.images, a), gf2.combine(self.images, b), gf2.combine(targets, c))
            for a, b, c in products
        ]


def pieces_summing_to(block: Block, operands: Sequence[Sequence[int]]) -> list[Piece] | None:
    """Find the targets of multiplications of these inputs, so that they sum to the block.

    Each entry of `operands` holds the images of the 2n inputs of a standard block.
    """
    forms = [form for inputs in operands for form in _carried_forms(inputs, block.n_in)]
    span = gf2.Span()
    kept = [1 << i for i, form in enumerate(forms) if span.add(form)]
    uses = [span.include(gf2.flatten(form, block.n_in)) for form in block.forms]
    if len(span) > len(kept):
        return None
    targets = iter(gf2.transpose(gf2.multiply(uses, kept), len(forms)))
    return [
        Piece(len(inputs) // 2, (*inputs, *(next(targets) << block.n_in for _ in inputs[::2])))
        for inputs in operands
    ]


def _carried_forms(inputs: Sequence[int], n_in: int) -> list[int]:
    columns = gf2.transpose(inputs, n_in)
    forms = standard_block(len(inputs) // 2).forms
    return [gf2.flatten(gf2.multiply(columns, gf2.multiply(f, inputs)), n_in) for f in forms]
