"""Matrices that are classical. Bit i of a row's or a column's index is qubit i of the register."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from exact_t.gf2 import bits
from exact_t.logic.function import MAX_TABLE_INPUTS, BooleanFunction
from exact_t.reversible.operations import Flip, Operation, Permutation, Qubits, Query, closed

if TYPE_CHECKING:
    import numpy as np

# Rounding error only: a gate that is merely near a classical one is not ours to move.
TOLERANCE = 1e-12

# On up to so many qubits, a table is searched well however few states move.
_MAX_DENSE = 6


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
    moves = dict(enumerate(table))
    return (*(signs if (entries.real < 0).any() else ()), *permutation_operations(moves, register))


def permutation_operations(moves: Mapping[int, int], register: Qubits) -> tuple[Operation, ...]:
    """Return the permutation that takes each source to its image, and fixes every other state.

    One that moves few states of a wide register is cheaper swap by swap than as a table.
    """
    moves, n = {source: image for source, image in moves.items() if source != image}, len(register)
    if n <= _MAX_DENSE or (n <= MAX_TABLE_INPUTS and len(moves) > n):
        return (Permutation(tuple(moves.get(x, x) for x in range(1 << n)), register),)
    operations: list[Operation] = []
    while moves:
        first = min(moves)
        state = moves.pop(first)
        while state != first:
            operations += _transposition(first, state, register)
            state = moves.pop(state)
    return tuple(operations)


def _transposition(a: int, b: int, register: Qubits) -> list[Flip]:
    """CNOTs from one qubit in which two states differ leave them differing in that qubit alone."""
    pivot, *others = bits(a ^ b)
    low = b if a >> pivot & 1 else a
    spread = [Flip(register[i], closed(register[pivot])) for i in others]
    controls = tuple((qubit, low >> i & 1) for i, qubit in enumerate(register) if i != pivot)
    return [*spread, Flip(register[pivot], controls), *spread[::-1]]
