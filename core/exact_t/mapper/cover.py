"""A network cut into blocks: what the mapper chooses, and what emission turns into gates."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

from exact_t.logic.xag import Xag
from exact_t.solver.problem import Block, Mode

Product = tuple[int, int]


@dataclass(frozen=True, slots=True)
class Sum:
    """A sum of products of literals, added to each target in a mask.

    `runs` are the lengths of its first runs of products that exclude each other. In a run of two
    the products are never both 1. In a longer one, no two first operands are.
    """

    products: tuple[Product, ...]
    targets: int = 1
    runs: tuple[int, ...] = ()

    @property
    def operands(self) -> list[int]:
        """The literals that it reads."""
        return [literal for product in self.products for literal in product]

    @property
    def pieces(self) -> list[tuple[Product, ...]]:
        """The runs, and each other product alone. On a target at 0, a piece has a Clifford debt."""
        lengths = [*self.runs, *[1] * (len(self.products) - sum(self.runs))]
        return [self.products[i:j] for i, j in pairwise([0, *accumulate(lengths)])]

    @property
    def n_pieces(self) -> int:
        """The number of pieces."""
        return len(self.products) - sum(self.runs) + len(self.runs)


@dataclass(frozen=True, slots=True)
class Solved:
    """Quadratic forms of some literals, with the solver's T gates for them in one mode.

    Form k is added to each target in the mask `directions[k]`.
    """

    operands: tuple[int, ...]
    directions: tuple[int, ...]
    block: Block
    parities: tuple[int, ...]
    mode: Mode


@dataclass(frozen=True, slots=True)
class Quartic:
    """A product of three literals, added to each target in a mask; or the sign of four."""

    operands: tuple[int, ...]
    targets: int = 0


Part = Sum | Solved


@dataclass(frozen=True, slots=True)
class InnerBlock:
    """A block whose results are read later. Its target k is `signals[k]`.

    A signal is what the parts add to it, plus its literal in `offsets`, if there are any.
    """

    signals: tuple[int, ...]
    parts: tuple[Part, ...]
    offsets: tuple[int, ...] = ()

    @property
    def operands(self) -> list[int]:
        """The literals that its parts read."""
        return [literal for part in self.parts for literal in part.operands]

    @property
    def targets(self) -> int:
        """The mask of the signals that need a wire."""
        mask = 0
        for part in self.parts:
            mask |= part_targets(part)
        return mask


@dataclass
class Cover:
    """Blocks, and the XORs between them.

    `linear` holds only XORs. Its inputs are the *signals*: first the function's `n_in` inputs,
    then the results of the inner blocks. An output of the function is that output of `linear`,
    plus what the last level adds to it.

    Under the `phase` contract the last level is `signs`, whose products cost nothing, and
    `cubics`, each a sum of products times one more literal.
    """

    n_in: int
    linear: Xag
    inner: list[InnerBlock] = field(default_factory=list)
    last_level: list[Part] = field(default_factory=list)
    signs: list[Sum] = field(default_factory=list)
    cubics: list[tuple[Sum, int]] = field(default_factory=list)
    quartics: list[Quartic] = field(default_factory=list)

    def inner_reads(self) -> list[int]:
        """Return each literal that an inner block reads, once for each time it is read."""
        return [literal for block in self.inner for literal in (*block.operands, *block.offsets)]

    def last_level_operands(self) -> Iterator[int]:
        """Yield each literal that the last level reads, once for each time it is read."""
        for part in (*self.last_level, *self.signs):
            yield from part.operands
        for cubic, factor in self.cubics:
            yield from (*cubic.operands, factor)
        for quartic in self.quartics:
            yield from quartic.operands


def part_targets(part: Part) -> int:
    """Return the mask of the targets that a part changes."""
    if isinstance(part, Sum):
        return part.targets
    mask = 0
    for direction in part.directions:
        mask |= direction
    return mask
