"""Peeling off the parts of a table that cost nothing, or one AND for an input.

Each reduction takes a specification on some literals. It returns a smaller one, the literals
that feed that, and how to finish its outputs; or None if it does not apply.
"""

from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

from exact_t import gf2
from exact_t.logic.truth_tables import variable_tables
from exact_t.logic.xag import Xag
from exact_t.resynthesis.tables.specifications import Specification, flat, translated


class Reduction(NamedTuple):
    """A specification with fewer inputs, and the way from its outputs to the old ones."""

    specification: Specification
    inputs: list[int]
    finish: Callable[[list[int]], list[int]]


def drop_direction(xag: Xag, spec: Specification, inputs: list[int]) -> Reduction | None:
    """Find a direction along which each output stays or flips, and factor it out."""
    step = _linear_structure(spec)
    if not step:
        return None
    flips = [_flips(spec, table, step) for table in spec.tables]
    i = gf2.lowest_bit(step)
    high = variable_tables(spec.n_in)[i]
    tables = [
        table ^ (high & spec.care if flip else 0)
        for table, flip in zip(spec.tables, flips, strict=True)
    ]
    care, *tables = [t | translated(t, step, spec.n_in) for t in (spec.care, *tables)]
    kept = [j for j in range(spec.n_in) if j != i]
    return Reduction(
        Specification(tuple(tables), care, spec.n_in).at(flat(0, [1 << j for j in kept])),
        [xag.xor(inputs[j], inputs[i]) if step >> j & 1 else inputs[j] for j in kept],
        lambda outputs: [
            xag.xor(output, inputs[i]) if flip else output
            for output, flip in zip(outputs, flips, strict=True)
        ],
    )


def merge_pair(xag: Xag, spec: Specification, inputs: list[int]) -> Reduction | None:
    """Find two inputs that matter only through their AND, with or without complements."""
    variables = variable_tables(spec.n_in)
    tables = (spec.care, *spec.tables)
    changes = [0] * spec.n_in
    for i in range(spec.n_in):
        for table in tables:
            changes[i] |= table ^ translated(table, 1 << i, spec.n_in)
    for i, j in combinations(range(spec.n_in), 2):
        # In a·b, each matters only where the other is 1.
        a = [side for side in (0, 1) if not changes[j] & (variables[i] if side else ~variables[i])]
        b = [side for side in (0, 1) if not changes[i] & (variables[j] if side else ~variables[j])]
        if a and b:
            kept = [k for k in range(spec.n_in) if k != j]
            origin = a[0] << i | (1 - b[0]) << j
            merged = xag.and_(inputs[i] ^ a[0], inputs[j] ^ b[0])
            smaller = spec.at(flat(origin, [1 << k for k in kept]))
            return Reduction(smaller, [merged if k == i else inputs[k] for k in kept], list)
    return None


def factor_input(xag: Xag, spec: Specification, inputs: list[int]) -> Reduction | None:
    """Find an input, or its complement, that is a factor of a sole output or of its complement."""
    if len(spec.tables) != 1:
        return None
    for i, variable in enumerate(variable_tables(spec.n_in)):
        for side, half in enumerate((~variable & spec.care, variable & spec.care)):
            if spec.tables[0] & half in (0, half):
                return _factored(xag, spec, inputs, i, side, int(spec.tables[0] & half != 0))
    return None


def _factored(
    xag: Xag, spec: Specification, inputs: list[int], i: int, side: int, value: int
) -> Reduction:
    kept = [j for j in range(spec.n_in) if j != i]
    return Reduction(
        spec.at(flat((1 - side) << i, [1 << j for j in kept])),
        [inputs[j] for j in kept],
        lambda outputs: [xag.and_(inputs[i] ^ side, outputs[0] ^ value) ^ value],
    )


def _flips(spec: Specification, table: int, step: int) -> bool:
    both = spec.care & translated(spec.care, step, spec.n_in)
    return bool((table ^ translated(table, step, spec.n_in)) & both)


def _linear_structure(spec: Specification) -> int:
    """Return a step whose derivatives are all constant, or 0. Only inputs, if rows are missing."""
    candidates = sum(1 << (1 << i) for i in range(spec.n_in))
    if spec.is_complete:
        candidates = spec.care - 1
    while candidates:
        step = gf2.lowest_bit(candidates)
        both = spec.care & translated(spec.care, step, spec.n_in)
        for table in spec.tables:
            derivative = (table ^ translated(table, step, spec.n_in)) & both
            if derivative not in (0, both):
                break
        else:
            return step
        candidates ^= 1 << step
        if spec.is_complete:
            # A row on which this derivative differs from that at 0 rules out many steps at once.
            row = gf2.lowest_bit(derivative ^ (both if derivative & 1 else 0))
            across = table ^ translated(table, row, spec.n_in)
            candidates &= across if across & 1 else ~across
    return 0
