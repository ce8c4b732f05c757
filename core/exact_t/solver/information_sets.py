"""Information-set decoding (Lee–Brickell), as a walk. Importing this module imports numba.

With the checks solved for a set of pivot parities, any two other parities fix a word. Each round
keeps the current word among the pivots, draws the other pivots afresh, and moves to the lightest
such word unless it is much heavier. Free directions are just fewer checks.
"""

from random import Random

import numpy as np
from numpy.typing import NDArray

from exact_t import gf2
from exact_t.compiled import jit
from exact_t.machine_words import popcount
from exact_t.solver.cosets import Coset, word_of

Words = NDArray[np.uint64]
Indices = NDArray[np.int64]

ONE = np.uint64(1)
# Columns have three words, which hold the 129 checks of 9 qubits.
LIMBS = 3
# Each round draws this many pivots, and one round in UPHILL_ODDS may go up by UPHILL.
SWAPS = 80
UPHILL = 2
UPHILL_ODDS = 32


def information_set_walk(coset: Coset, rounds: int, seed: int, afresh: bool = False) -> int:
    """Return the lightest word that a walk meets, from the coset's start or from a random word."""
    rng = Random(seed)
    columns = gf2.transpose(coset.checks, 1 << coset.n_qubits)
    order = list(gf2.bits(coset.useful))
    rng.shuffle(order)
    if not afresh:
        order.sort(key=lambda parity: not coset.start >> parity & 1)
    span = gf2.Span()
    pivots = [parity for parity in order if span.add(columns[parity])]
    others = sorted(set(order).difference(pivots))
    vectors = [*(columns[parity] for parity in others), gf2.combine(columns, coset.start)]
    solved = [span.include(vector) for vector in vectors]
    matrix = np.array([[v >> 64 * i & 2**64 - 1 for v in solved] for i in range(LIMBS)], np.uint64)
    state = np.array([rng.getrandbits(64) | 1], np.uint64)
    return word_of(_walk(matrix, np.array(pivots), np.array(others), rounds, state).tolist())


@jit
def _walk(matrix: Words, pivots: Indices, others: Indices, rounds: int, state: Words) -> Indices:
    """The last column of the matrix is the current word, as a set of pivots."""
    n = len(others)
    best = np.empty(len(pivots) + 1, np.int64)  # Longer than any word.
    weights = np.empty(n, np.int64)
    for _ in range(rounds):
        weight = popcount(matrix[0, n]) + popcount(matrix[1, n]) + popcount(matrix[2, n])
        if weight < len(best):
            best = np.empty(weight, np.int64)
            filled = 0
            for row in range(len(pivots)):
                if _holds(matrix, row, n):
                    best[filled] = pivots[row]
                    filled += 1
        for _ in range(SWAPS):
            _swap_in(matrix, pivots, others, _draw(state, n), state)

        limit = weight + (UPHILL if _draw(state, UPHILL_ODDS) == 0 else 0)
        first = second = -1
        ties = 0
        for i in range(n):
            if _weigh(matrix, i, weights) > limit:
                continue
            for j in range(i, n):
                if weights[j - i] < limit:
                    limit, ties = weights[j - i], 0
                if weights[j - i] == limit:
                    ties += 1
                    if _draw(state, ties) == 0:
                        first, second = i, j
        if first >= 0:
            for limb in range(LIMBS):
                matrix[limb, n] ^= matrix[limb, first]
                if second != first:
                    matrix[limb, n] ^= matrix[limb, second]
            _take(matrix, pivots, others, first, state)
            if second != first:
                _take(matrix, pivots, others, second, state)
    return best


@jit
def _weigh(matrix: Words, i: int, weights: Indices) -> int:
    """Weigh the word with column i alone, then with each later column too. Return the least."""
    n = len(weights)
    a, b, c = matrix[0, n] ^ matrix[0, i], matrix[1, n] ^ matrix[1, i], matrix[2, n] ^ matrix[2, i]
    least = weights[0] = 1 + popcount(a) + popcount(b) + popcount(c)
    low, middle, high, out = matrix[0, i + 1 :], matrix[1, i + 1 :], matrix[2, i + 1 :], weights[1:]
    for j in range(n - i - 1):
        weight = 2 + popcount(a ^ low[j]) + popcount(b ^ middle[j]) + popcount(c ^ high[j])
        out[j] = weight
        least = min(least, weight)
    return least


@jit
def _take(matrix: Words, pivots: Indices, others: Indices, column: int, state: Words) -> None:
    """Add a column's parity to the word: as a new pivot, or else as the pivots that sum to it."""
    row = _swap_in(matrix, pivots, others, column, state)
    if row >= 0:
        matrix[row >> 6, len(others)] ^= ONE << np.uint64(row & 63)
    else:
        for limb in range(LIMBS):
            matrix[limb, len(others)] ^= matrix[limb, column]


@jit
def _swap_in(matrix: Words, pivots: Indices, others: Indices, column: int, state: Words) -> int:
    """Make the column a pivot, in place of a random one outside the word. Return its row, or -1."""
    row, n = _draw(state, len(pivots)), len(others)
    for _ in range(len(pivots)):
        if _holds(matrix, row, column) and not _holds(matrix, row, n):
            break
        row = row + 1 if row + 1 < len(pivots) else 0
    else:
        return -1
    home, bit = row >> 6, ONE << np.uint64(row & 63)
    holders = matrix[home].copy()
    holders[column] = 0
    for limb in range(LIMBS):
        entries = matrix[limb]
        change = entries[column] ^ bit if limb == home else entries[column]
        for j in range(n):
            entries[j] ^= change if holders[j] & bit else np.uint64(0)
    pivots[row], others[column] = others[column], pivots[row]
    return row


@jit
def _holds(matrix: Words, row: int, column: int) -> bool:
    return matrix[row >> 6, column] >> np.uint64(row & 63) & ONE != 0


@jit
def _draw(state: Words, bound: int) -> int:
    """Return a number below `bound` from an xorshift generator, the same on every machine."""
    x = state[0]
    x ^= x << np.uint64(13)
    x ^= x >> np.uint64(7)
    x ^= x << np.uint64(17)
    state[0] = x
    return int(np.int64(x >> np.uint64(32))) * bound >> 32
