"""Matrices that are classical. Bit i of a row's or a column's index is qubit i of the register."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from exact_t.logic.function import MAX_TABLE_INPUTS, BooleanFunction
from exact_t.reversible.operations import Operation, Permutation, Qubits, Query

if TYPE_CHECKING:
    import numpy as np

# Rounding error only: a gate that is merely near a classical one is not ours to move.
TOLERANCE = 1e-12


def diagonal_operations(
    entries: Iterable[complex], register: Qubits
) -> tuple[Operation, ...] | None:
    """Return a diagonal of ±1 as a phase oracle, and None for any other.

    >>> diagonal_operations([1, 1, 1, -1], (0, 1))[0].function.table
    (0, 0, 0, 1)
    """
    if len(register) > MAX_TABLE_INPUTS:
        return None
    table = []
    for entry in entries:
        if not min(abs(entry - 1), abs(entry + 1)) <= TOLERANCE:
            return None
        table.append(int(entry.real < 0))
    return (Query(BooleanFunction.from_table(table, len(register), 1), "phase", register),)


def matrix_operations(matrix: "np.ndarray", register: Qubits) -> tuple[Operation, ...] | None:
    """Return a permutation matrix, whose ones may be negated, and None for any other matrix."""
    identity = tuple(range(len(matrix)))
    sizes = abs(matrix)
    table = tuple(sizes.argmax(axis=0).tolist())
    if len(set(table)) != len(table) or (sizes > TOLERANCE).sum() != len(table):
        return None
    entries = matrix[table, identity]
    signs = diagonal_operations(entries, register)
    if signs is None or table == identity:
        return signs
    return (*(signs if (entries.real < 0).any() else ()), Permutation(table, register))
