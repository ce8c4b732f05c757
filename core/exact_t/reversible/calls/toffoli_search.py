"""The fewest Toffolis for a permutation of up to 4 bits, with affine maps between them.

A state is the truth table of each qubit. Two states differ by an affine map if their tables span
one space, so the search meets in the middle on those spaces. An odd permutation of 4 bits also
takes one gate with three controls, which is put last.
"""

from collections.abc import Sequence
from functools import cache
from itertools import combinations, product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from exact_t import gf2
from exact_t.logic.truth_tables import all_ones, pack, variable_tables
from exact_t.reversible.operations import Flip, closed

_MOST_TO_EXPAND = 15_000

States = NDArray[np.uint16]  # One column for each state.


class _Move(NamedTuple):
    """Add `direction` to the qubits wherever each parity has its value. They all vanish on it."""

    direction: int
    parities: tuple[int, ...]
    values: tuple[int, ...]


class _Level(NamedTuple):
    states: States
    keys: NDArray[np.uint64]
    sources: NDArray[np.intp]  # The move's index, times the size of the last level, plus a state's.
    moves: Sequence[_Move]


def fewest_toffolis(table: Sequence[int]) -> list[Flip] | None:
    """Return gates for a whole permutation, or None if it is out of the search's reach.

    >>> present = [12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2]
    >>> sum(len(gate.controls) == 2 for gate in fewest_toffolis(present))
    4
    """
    n = len(table).bit_length() - 1
    back = [_first_level([pack([y >> i & 1 for y in table]) for i in range(n)])]
    if n == 4 and _is_odd(table):
        back.append(_expand(back[0], _moves(n, 3)))
    depth = 0
    while True:
        front = _from_identity(n, depth)
        _, here, there = np.intersect1d(front[-1].keys, back[-1].keys, True, return_indices=True)
        if len(here):
            return _gates(front, int(here[0]), back, int(there[0]))
        if min(len(front[-1].keys), len(back[-1].keys)) > _MOST_TO_EXPAND:
            return None
        if len(front[-1].keys) <= len(back[-1].keys):
            depth += 1
        else:
            back.append(_expand(back[-1], _moves(n, 2)))


def _is_odd(table: Sequence[int]) -> bool:
    return bool(sum(a > b for a, b in combinations(table, 2)) & 1)


@cache
def _from_identity(n: int, depth: int) -> tuple[_Level, ...]:
    if not depth:
        return (_first_level(variable_tables(n)),)
    levels = _from_identity(n, depth - 1)
    return (*levels, _expand(levels[-1], _moves(n, 2)))


@cache
def _moves(n: int, degree: int) -> tuple[_Move, ...]:
    moves: list[_Move] = []
    for direction in range(1, 1 << n):
        parities = [p for p in range(1, 1 << n) if not gf2.dot(p, direction)]
        if degree == 2:
            planes = [(a, b) for a, b in combinations(parities, 2) if a ^ b > b]
            moves += [_Move(direction, plane, (1, 1)) for plane in planes]
        else:
            basis = tuple(gf2.Span(parities).basis)
            moves += [_Move(direction, basis, values) for values in product((0, 1), repeat=3)]
    return tuple(moves)


def _first_level(tables: Sequence[int]) -> _Level:
    states = np.array(tables, np.uint16).reshape(-1, 1)
    return _Level(states, _keys(states), np.zeros(1, np.intp), ())


def _expand(level: _Level, moves: Sequence[_Move]) -> _Level:
    ones = np.uint16(all_ones(len(level.states)))
    children = []
    for direction, parities, values in moves:
        where = np.full_like(level.states[0], ones)
        for parity, value in zip(parities, values, strict=True):
            table = np.bitwise_xor.reduce(level.states[list(gf2.bits(parity))])
            where &= table if value else ~table
        child = level.states.copy()
        child[list(gf2.bits(direction))] ^= where
        children.append(child)
    states = np.concatenate(children, axis=1)
    keys, sources = np.unique(_keys(states), return_index=True)
    return _Level(states[:, sources], keys, sources, moves)


def _keys(states: States) -> NDArray[np.uint64]:
    """Name each state's space by its reduced echelon form, without constants."""
    rows = states ^ (states & 1) * np.uint16(all_ones(len(states)))
    for i, row in enumerate(rows):
        for j, other in enumerate(rows):
            if i != j:
                np.minimum(other, other ^ row, out=other)
    rows.sort(axis=0)
    keys = np.zeros(states.shape[1], np.uint64)
    for row in rows:
        keys = keys << np.uint64(16) | row
    return keys


def _path(levels: Sequence[_Level], index: int) -> list[_Move]:
    """Return the moves that lead to a state of the last level, the last one first."""
    moves = []
    for level, earlier in zip(levels[:0:-1], levels[-2::-1], strict=False):
        move, index = divmod(int(level.sources[index]), len(earlier.keys))
        moves.append(level.moves[move])
    return moves


def _gates(front: Sequence[_Level], here: int, back: Sequence[_Level], there: int) -> list[Flip]:
    n = len(front[0].states)
    span = gf2.Span([*front[-1].states[:, here].tolist(), all_ones(n)])
    rows = [span.include(table) for table in back[-1].states[:, there].tolist()]
    affine = _linear_gates([row & ~(1 << n) for row in rows])
    affine += [Flip(qubit) for qubit, row in enumerate(rows) if row >> n]
    before = [gate for move in _path(front, here)[::-1] for gate in _move_gates(move, n)]
    return before + affine + [gate for move in _path(back, there) for gate in _move_gates(move, n)]


def _move_gates(move: _Move, n: int) -> list[Flip]:
    vanishing = gf2.null_space([move.direction >> i & 1 for i in range(n)])
    rows = [*gf2.Span([*move.parities, *vanishing]).basis, move.direction & -move.direction]
    frame = _linear_gates(rows)
    return [*frame, Flip(n - 1, tuple(enumerate(move.values))), *frame[::-1]]


def _linear_gates(matrix: Sequence[int]) -> list[Flip]:
    """Return CNOTs that leave parity `matrix[i]` on qubit i."""
    return [Flip(target, closed(source)) for source, target in gf2.row_additions(matrix)]
