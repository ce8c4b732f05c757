"""The blocks of one page of a table, and the Cliffords that settle their debts.

Every monomial of each half is a live wire. So a function of one half is a parity, any sign is a
set of CZs between the halves, and a debt can be worked out on truth tables.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from exact_t import gf2
from exact_t.mapper.tables.layout import Layout, Matrix, cross_terms, low_rank_basis

# A parity of live wires: (mask of low monomials, mask of high monomials). Monomial 0 is the 1.
Halves = tuple[int, int]

# How a block's debt is settled: never, by an S on its own target or on a scratch wire, or by T
# gates for all blocks at once.
Settle = Literal["never", "own", "scratch", "merged"]


@dataclass(frozen=True)
class SplitBlock:
    """T and T† in turn on the target plus each point add `value` to the targets in `direction`."""

    points: tuple[Halves, ...]
    value: Matrix
    direction: int


@dataclass
class Page:
    """What is done while one set of monomials is live."""

    blocks: list[SplitBlock] = field(default_factory=list)
    # What each output still lacks after the blocks. With blocks, these are parities.
    rests: list[Matrix] = field(default_factory=list)
    debt_points: tuple[Halves, ...] = ()
    debt_parity: Matrix = ()  # takes an S†
    signs: Matrix = ()
    erases_values: bool = False  # Each block goes through a scratch wire, which is measured away.
    shift: int = 0  # Its high monomial h is h + shift of the whole table, unless it is the 1.

    @property
    def t_count(self) -> int:
        """The T gates of the blocks and the merged debt. One on the empty parity is none."""
        in_debt = sum(point != (0, 0) for point in self.debt_points)
        return sum(len(block.points) for block in self.blocks) + in_debt

    def monomials(self) -> Halves:
        """Return the monomials of the whole table that it reads."""
        low = high = 0
        for point in (*self.debt_points, *(p for block in self.blocks for p in block.points)):
            low, high = low | point[0], high | point[1]
        values = [block.value for block in self.blocks if self.erases_values]
        for matrix in (*self.rests, *values, self.debt_parity, self.signs):
            for h, row in enumerate(matrix):
                low, high = low | row, high | bool(row) << h
        return low, high & 1 | (high & ~1) << self.shift


def plan_page(layout: Layout, matrices: Sequence[Matrix], settle: Settle, most_sums: int) -> Page:
    """Plan the blocks that add these matrices to the outputs."""
    page, rests = Page(erases_values=settle == "scratch"), [list(matrix) for matrix in matrices]
    debt = _Eighths()
    for matrix, direction in low_rank_basis([cross_terms(m) for m in matrices], most_sums):
        points = _points(matrix)
        own = _Eighths.of_points(points, layout)
        block = SplitBlock(points, layout.matrix(own.twos), direction)
        page.blocks.append(block)
        for k in gf2.bits(direction):
            rests[k] = [x ^ y for x, y in zip(rests[k], block.value, strict=True)]
        debt.add(_Eighths(0, own.twos if settle == "merged" else 0, own.fours))
    page.rests = [tuple(rest) for rest in rests]
    if settle == "merged":
        page.debt_points = _points(cross_terms(layout.matrix(debt.twos)))
        debt.add(_Eighths.of_points(page.debt_points, layout))
        page.debt_parity = layout.matrix(debt.twos)
    if settle != "never":
        page.signs = layout.matrix(debt.fours)
    return page


def _points(matrix: Matrix) -> tuple[Halves, ...]:
    """For Σ uᵢ·vᵢ return the parities uᵢ ⊕ vᵢ, Σ uᵢ and Σ vᵢ, and 0 if that makes them even.

    They XOR to 0, and bit 1 of their weight is the sum plus functions of one half. They are
    moved so that the first is 0.
    """
    span = gf2.Span()
    highs = gf2.transpose([span.include(row) for row in matrix], len(span))
    if not highs:
        return ()
    everything = (1 << len(highs)) - 1
    low_sum, high_sum = gf2.combine(span.basis, everything), gf2.combine(highs, everything)
    points = [(0, high_sum), *zip(span.basis, highs, strict=True), (low_sum, 0)]
    points = [(0, 0)] * (len(points) % 2) + points
    return tuple([(low, high ^ points[0][1]) for low, high in points])


@dataclass
class _Eighths:
    """A phase ω^k for each address, as the truth tables of the three bits of k."""

    ones: int = 0
    twos: int = 0
    fours: int = 0

    @staticmethod
    def of_points(points: Sequence[Halves], layout: Layout) -> "_Eighths":
        total = _Eighths()
        for i, (low, high) in enumerate(points):
            rows = layout.truth_table([low, *[high >> h & 1 for h in range(1, high.bit_length())]])
            total.add(_Eighths(rows, rows, rows) if i % 2 else _Eighths(rows))
        return total

    def add(self, other: "_Eighths") -> None:
        carry = self.ones & other.ones
        twos = self.twos ^ other.twos
        self.fours ^= other.fours ^ self.twos & other.twos ^ twos & carry
        self.ones, self.twos = self.ones ^ other.ones, twos ^ carry
