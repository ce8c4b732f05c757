"""One level of the fold decoder, compiled: from each folded word u, the light words above it.

A word with halves s₀, s₁ folds to u = s₀ ⊕ s₁, and weighs |u| + 2·|s₁ outside u|. Given u, the
checks are linear in s₁, whose bits inside u are free: an erasure decoding.
"""

import numpy as np
from numpy.typing import NDArray

from exact_t.compiled import jit
from exact_t.machine_words import popcount, trailing_zeros

Words = NDArray[np.uint64]
Indices = NDArray[np.int64]

ONE = np.uint64(1)
# A step is one candidate tried. Setting up a parent, or writing a word, counts as this many.
PARENT_STEPS = 256
WORD_STEPS = 64


@jit
def unfold(
    parents: Words,
    offsets: Words,
    columns: Words,
    allowed: Indices,
    syndrome: np.uint64,
    max_weight: int,
    enough: int,
    max_steps: int,
) -> tuple[Words, int, int]:
    """List the words of at most `max_weight` with Σ offsets[u] + Σ columns[s₁] = syndrome.

    Stop after the parent that brings `enough` words, or once past `max_steps`. Return the words,
    the number of parents done, and the steps.
    """
    half = len(columns)
    children = np.empty((16, (2 * half + 63) // 64), np.uint64)
    places, matrix = np.empty(half, np.int64), np.empty(half + 1, np.uint64)
    pivots, chosen, sums = np.empty(64, np.int64), np.empty(half + 1, np.int64), matrix.copy()
    count = steps = done = 0
    while done < len(parents) and count < enough and steps <= max_steps:
        parent = parents[done]
        done += 1
        weight, size = _gather(parent, allowed, max_weight, places)
        matrix[size] = syndrome
        for i in range(size):
            matrix[i] = columns[places[i]]
        for i in range(weight):
            matrix[size] ^= offsets[places[i]]
        steps += PARENT_STEPS + 8 * size
        n_inside, n_spare, rows, costly = _eliminate(matrix, places, pivots, weight, size)
        if matrix[size] & ~rows:
            continue

        # Depth first over the sets of at most `errors` spare columns outside u.
        errors, depth, column = (max_weight - weight) // 2, 0, n_inside
        sums[0] = matrix[size]
        while steps <= max_steps:
            if depth + popcount(sums[depth] & costly) <= errors:
                while count + (1 << n_inside) > len(children):
                    children = np.concatenate((children, children))
                found = children[count : count + (1 << n_inside)]
                _write(found, parent, chosen[:depth], sums[depth], matrix, places, pivots)
                count += len(found)
                steps += WORD_STEPS * len(found)
            while depth >= 0:
                if depth == errors:
                    column = n_spare
                elif depth == errors - 1:  # The last column must cancel every costly row.
                    steps += n_spare - column
                    while column < n_spare and (sums[depth] ^ matrix[column]) & costly:
                        column += 1
                    steps -= n_spare - column
                if column < n_spare:
                    break
                depth -= 1
                column = chosen[max(depth, 0)] + 1
            if depth < 0:
                break
            chosen[depth], sums[depth + 1] = column, sums[depth] ^ matrix[column]
            depth, column, steps = depth + 1, column + 1, steps + 4
    return children[:count], done, steps


@jit
def _gather(parent: Words, allowed: Indices, max_weight: int, places: Indices) -> tuple[int, int]:
    """List the places inside u, then those outside if a pair fits. Return |u| and the total."""
    weight = 0
    for i in range(len(parent)):
        rest = parent[i]
        while rest:
            places[weight] = 64 * i + trailing_zeros(rest)
            rest &= rest - ONE
            weight += 1
    size = weight
    if weight + 2 <= max_weight:
        for place in allowed:
            if not parent[place >> 6] >> np.uint64(place & 63) & ONE:
                places[size] = place
                size += 1
    return weight, size


@jit
def _write(
    found: Words,
    parent: Words,
    chosen: Indices,
    pivot_rows: np.uint64,
    matrix: Words,
    places: Indices,
    pivots: Indices,
) -> None:
    """Write the word that has the chosen columns, once for each set of spare columns inside u."""
    half = len(places)
    for inside in range(len(found)):
        child, rest = found[inside], pivot_rows
        for i in range(len(child)):
            child[i] = parent[i] if i < len(parent) else np.uint64(0)
        for i in range(trailing_zeros(np.uint64(len(found)))):
            if inside >> i & 1:
                rest ^= matrix[i]
                _toggle_pair(child, places[i], half)
        for i in chosen:
            _toggle_pair(child, places[i], half)
        while rest:
            _toggle_pair(child, pivots[trailing_zeros(rest)], half)
            rest &= rest - ONE


@jit
def _eliminate(
    matrix: Words, places: Indices, pivots: Indices, n_erased: int, size: int
) -> tuple[int, int, np.uint64, np.uint64]:
    """Write the columns, and the target at `size`, in a basis of the earliest columns.

    The spare columns move to the front. Return how many of them are erased, how many there are,
    the rows that have a pivot, and those whose pivot is not erased.
    """
    n_inside = n_spare = 0
    rows = costly = np.uint64(0)
    for i in range(size):
        fresh = matrix[i] & ~rows
        if not fresh:
            matrix[n_spare], places[n_spare] = matrix[i], places[i]
            n_spare += 1
            n_inside += i < n_erased
            continue
        row = np.uint64(trailing_zeros(fresh))
        pivots[row] = places[i]
        rows |= ONE << row
        if i >= n_erased:
            costly |= ONE << row
        change, later = matrix[i] ^ ONE << row, matrix[i + 1 : size + 1]
        for j in range(len(later)):
            later[j] ^= change if later[j] >> row & ONE else np.uint64(0)
    return n_inside, n_spare, rows, costly


@jit
def _toggle_pair(word: Words, place: int, half: int) -> None:
    word[place >> 6] ^= ONE << np.uint64(place & 63)
    word[place + half >> 6] ^= ONE << np.uint64(place + half & 63)
