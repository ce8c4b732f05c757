"""What the solver is asked, and what it answers."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, get_args

from exact_t import gf2

# dirty: the targets are in any state. clean: they start at 0. relative: a phase may be left.
Mode = Literal["dirty", "clean", "relative"]
MODES: tuple[Mode, ...] = get_args(Mode)

# (a, b, targets): the product of the input parities a and b is added to each target in the mask.
Product = tuple[int, int, int]


@dataclass(frozen=True)
class Block:
    """Quadratic forms of `n_in` inputs, one for each target, without linear terms.

    Bit j of `forms[k][i]` says that target k has the term xᵢxⱼ, so each form is symmetric with a
    zero diagonal. In a parity of the block's qubits, bit i is input i and bit `n_in + k` is
    target k.
    """

    n_in: int
    forms: tuple[tuple[int, ...], ...]

    @staticmethod
    def from_products(n_in: int, n_out: int, products: Iterable[Product]) -> "Block":
        """Sum the products, and drop the linear terms that they have.

        >>> Block.from_products(2, 1, [(0b01, 0b11, 1)]).forms
        ((2, 1),)
        """
        forms = [[0] * n_in for _ in range(n_out)]
        for a, b, targets in products:
            for k in gf2.bits(targets):
                gf2.add_product(forms[k], a, b)
        return Block(n_in, tuple(map(tuple, forms)))

    @property
    def n_out(self) -> int:
        """The number of targets."""
        return len(self.forms)

    @property
    def n_qubits(self) -> int:
        """The number of inputs and targets."""
        return self.n_in + self.n_out


@dataclass(frozen=True)
class Solution:
    """The parities that get a T gate, and whether it is proven that no fewer will do."""

    parities: tuple[int, ...]
    proven: bool

    @property
    def t_count(self) -> int:
        """The number of T gates."""
        return len(self.parities)
