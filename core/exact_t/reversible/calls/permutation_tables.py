"""The table of a permutation: a row for each state, which is None if that never occurs."""

from collections.abc import Sequence

from exact_t import gf2
from exact_t.logic.function import BooleanFunction
from exact_t.reversible.operations import (
    Flip,
    Permutation,
    closed,
)

Table = tuple[int | None, ...]


def whole_table(permutation: Permutation) -> Table:
    """Return the table on all of the permutation's qubits: its controls, then its register."""
    k = len(permutation.controls)
    wanted = sum(value << i for i, (_, value) in enumerate(permutation.controls))
    rows: list[int | None] = list(range(len(permutation.table) << k))
    rows[wanted :: 1 << k] = [None if y is None else y << k | wanted for y in permutation.table]
    return tuple(rows)


def moved_bits(table: Table) -> list[int]:
    """Return the bits that some row changes."""
    moved = 0
    for x, y in enumerate(table):
        moved |= 0 if y is None else x ^ y
    return list(gf2.bits(moved))


def restricted(table: Table, bits: Sequence[int]) -> BooleanFunction:
    """Return the function that gives these bits of each row."""
    rows = [None if y is None else _gathered(y, bits) for y in table]
    return BooleanFunction.from_table(rows, len(table).bit_length() - 1, len(bits))


def added_to_moved_bits(table: Table, moved: Sequence[int]) -> Table | None:
    """Return what is added to the moved bits, if it depends on the others alone."""
    fixed = [bit for bit in range(len(table).bit_length() - 1) if bit not in moved]
    changes: dict[int, int] = {}
    for x, y in enumerate(table):
        if y is not None:
            change = _gathered(x ^ y, moved)
            if changes.setdefault(_gathered(x, fixed), change) != change:
                return None
    return tuple([changes.get(x) for x in range(1 << len(fixed))])


def completed(table: Table) -> list[int]:
    """Close each open chain of a partial permutation into a cycle."""
    rows = list(table)
    for first in sorted(set(range(len(table))).difference(table)):
        last = first
        while (following := table[last]) is not None:
            last = following
        rows[last] = first
    return [row or 0 for row in rows]


def row_by_row(table: Sequence[int]) -> list[Flip]:
    """Mend each row in turn, with gates that leave the earlier ones (Miller, Maslov and Dueck)."""
    rows, gates = list(table), []
    for x in range(len(rows)):
        for bit in [*gf2.bits(x & ~rows[x]), *gf2.bits(rows[x] & ~x)]:
            mask = rows[x] & ~(1 << bit)
            for spare in gf2.bits(mask):
                mask ^= 1 << spare if mask ^ 1 << spare >= x else 0
            rows = [y ^ (y & mask == mask) << bit for y in rows]
            gates.append(Flip(bit, closed(*gf2.bits(mask))))
    return gates[::-1]


def _gathered(x: int, bits: Sequence[int]) -> int:
    return sum([(x >> bit & 1) << i for i, bit in enumerate(bits)])
