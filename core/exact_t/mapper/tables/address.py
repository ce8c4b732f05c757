"""A table on parities of its address, and the changes of those parities."""

from dataclasses import dataclass

from exact_t import gf2
from exact_t.logic.truth_tables import all_ones, variable_tables

_MOST_INPUTS_TO_FOLD = 16


@dataclass(frozen=True)
class Table:
    """Truth tables whose variable i is the parity `variables[i]` of the function's inputs."""

    variables: tuple[int, ...]
    outputs: tuple[int, ...]
    care: int

    @property
    def n_in(self) -> int:
        """The number of variables."""
        return len(self.variables)

    def with_sum(self, i: int, j: int) -> "Table":
        """Return the same function with variable i replaced by its XOR with variable j."""
        ones_i, ones_j = (variable_tables(self.n_in)[v] for v in (i, j))

        def moved(table: int) -> int:
            swapped = (table & ones_i) >> (1 << i) | (table & ~ones_i) << (1 << i)
            return table & ~ones_j | swapped & ones_j

        variables = list(self.variables)
        variables[i] ^= variables[j]
        return Table(tuple(variables), tuple(map(moved, self.outputs)), moved(self.care))

    def with_swap(self, i: int, j: int) -> "Table":
        """Return the same function with two variables exchanged."""
        return self.with_sum(i, j).with_sum(j, i).with_sum(i, j)


def folded(table: Table) -> Table:
    """Drop every direction of the address along which no two rows that occur differ."""
    while table.n_in and (direction := _idle_direction(table)):
        pivot = direction.bit_length() - 1
        for i in gf2.bits(direction ^ 1 << pivot):
            table = table.with_sum(i, pivot)
        for i in range(pivot, table.n_in - 1):
            table = table.with_swap(i, i + 1)
        half, mask = 1 << table.n_in - 1, all_ones(table.n_in - 1)
        merged = [(rows | rows >> half) & mask for rows in (*table.outputs, table.care)]
        table = Table(table.variables[:-1], tuple(merged[:-1]), merged[-1])
    return table


def _idle_direction(table: Table) -> int:
    for i, ones in reversed(list(enumerate(variable_tables(table.n_in)))):
        both = table.care >> (1 << i) & table.care & ~ones
        if not any((rows >> (1 << i) ^ rows) & both for rows in table.outputs):
            return 1 << i
    return _idle_sum(table) if table.n_in <= _MOST_INPUTS_TO_FOLD else 0


def _idle_sum(table: Table) -> int:
    """Count, for all directions at once, the rows that differ: a convolution, by Walsh spectra."""
    import numpy as np

    size = 1 << table.n_in

    def spectrum(values: np.ndarray) -> np.ndarray:
        for _ in range(table.n_in):
            even, odd = values[0::2], values[1::2]
            values = np.concatenate((even + odd, even - odd))
        return values

    def spectrum_of(rows: int) -> np.ndarray:
        packed = np.frombuffer(rows.to_bytes(size // 8 + 1, "little"), np.uint8)
        return spectrum(np.unpackbits(packed, bitorder="little")[:size].astype(np.int64))

    care, total = spectrum_of(table.care), np.zeros(size, np.int64)
    for ones in map(spectrum_of, table.outputs):
        total += ones * (care - ones)
    idle = np.flatnonzero(spectrum(total) == 0)[1:].tolist()
    return int(min(idle, key=int.bit_count, default=0))
