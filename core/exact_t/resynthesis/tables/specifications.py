"""Truth tables with unspecified rows, and changes of their variables."""

from collections.abc import Sequence
from typing import NamedTuple

from exact_t import gf2
from exact_t.logic.truth_tables import all_ones, variable_tables


class Specification(NamedTuple):
    """The table of each output, which is 0 outside `care`, the rows that occur."""

    tables: tuple[int, ...]
    care: int
    n_in: int

    @property
    def is_complete(self) -> bool:
        """Whether every row occurs."""
        return self.care == all_ones(self.n_in)

    def at(self, addresses: Sequence[int]) -> "Specification":
        """Return the specification whose row i is row `addresses[i]`. They are 2^k in all."""
        tables = [gather(table, addresses, self.n_in) for table in (self.care, *self.tables)]
        return Specification(tuple(tables[1:]), tables[0], len(addresses).bit_length() - 1)


def gather(table: int, addresses: Sequence[int], n_in: int) -> int:
    """Return the table whose row i is row `addresses[i]`."""
    rows = f"{table:0{1 << n_in}b}"[::-1]
    return int("".join([rows[address] for address in addresses])[::-1], 2)


def flat(origin: int, directions: Sequence[int]) -> list[int]:
    """List the points of an affine subspace: point i adds the directions in i to the origin."""
    points = [origin]
    for direction in directions:
        points += [point ^ direction for point in points]
    return points


def translated(table: int, step: int, n_in: int) -> int:
    """Return the table of x ↦ f(x ⊕ step)."""
    for i in gf2.bits(step):
        high = variable_tables(n_in)[i]
        table = (table & high) >> (1 << i) | table << (1 << i) & high
    return table
