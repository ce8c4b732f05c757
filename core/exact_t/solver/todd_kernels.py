"""The compiled loops of FastTODD (Vandaele 2024). Importing this module imports numba.

A move adds one direction z to a subset y of the parities. It keeps the cubic signature when the
moments of y up to degree 2 vanish modulo z, that is, when they equal z·w for some w. Two parities
that differ by z cancel if y holds just one of them.

Parities are rows of bits, and row 0 is the empty parity. Moments are kept as random linear hashes
with 64 bits to spare, so their size grows with the qubits and not with their square.
"""

import numpy as np
from numpy.typing import NDArray

from exact_t.compiled import jit
from exact_t.machine_words import trailing_zeros

Words = NDArray[np.uint64]
Bits = NDArray[np.uint8]
Indices = NDArray[np.int64]

ZERO, ONE = np.uint64(0), np.uint64(1)
LANES = 64  # Directions are screened, and subsets are sampled, this many at a time.


@jit
def _bit(word: np.uint64, position: int) -> int:
    return np.int64(word >> np.uint64(position & 63) & ONE)  # type: ignore[return-value]


@jit
def _scramble(word: np.uint64) -> np.uint64:
    word = (word ^ word >> np.uint64(31)) * np.uint64(0x9E3779B97F4A7C15)
    word = (word ^ word >> np.uint64(29)) * np.uint64(0xD1342543DE82EF95)
    return word ^ word >> np.uint64(32)


@jit
def _eliminate(rows: Words, n_hashed: int, pivots: Indices) -> None:
    """Bring the first `n_hashed` words to reduced echelon form. A null row gets pivot -1."""
    for i in range(len(rows)):
        pivots[i] = -1
        for word in range(n_hashed):
            if rows[i, word]:
                pivots[i] = 64 * word + trailing_zeros(rows[i, word])
                break
        pivot = pivots[i]
        if pivot >= 0:
            for other in range(len(rows)):
                if other != i and _bit(rows[other, pivot >> 6], pivot):
                    for word in range(rows.shape[1]):
                        rows[other, word] ^= rows[i, word]


@jit
def tabulate(points: Bits, monomials: Words, noise: Words) -> tuple[Words, Words]:
    """Reduce each product of a parity and a qubit modulo the moments of the parities.

    `monomials[j, k]` is the hash of xⱼxₖ for j ≤ k, and `monomials[n, n]` that of 1. Entry [i, k]
    of the table is the residue of parity i times qubit k, then the subset that was taken off it.
    Bit b of `samples[i]` puts parity i in the b-th of 64 random subsets that have no moments.
    """
    m, n = points.shape
    n_hashed = monomials.shape[2]
    width = n_hashed + (m + 63) // 64
    rows = np.zeros((m, width), np.uint64)
    support = np.zeros(n, np.int64)
    for i in range(m):
        weight = 0
        for j in range(n):
            support[weight] = j
            weight += points[i, j]
        for word in range(n_hashed):
            total = monomials[n, n, word]
            for j in range(weight):
                for k in range(j, weight):
                    total ^= monomials[support[j], support[k], word]
            rows[i, word] = total
        rows[i, n_hashed + (i >> 6)] = ONE << np.uint64(i & 63)
    pivots = np.zeros(m, np.int64)
    _eliminate(rows, n_hashed, pivots)

    samples = np.zeros(m, np.uint64)
    for i in range(m):
        if pivots[i] < 0:
            for j in range(m):
                if _bit(rows[i, n_hashed + (j >> 6)], j):
                    samples[j] ^= noise[i]

    reduced = np.zeros((n, n * width), np.uint64)
    for j in range(n):
        for k in range(j + 1, n):
            entry = reduced[j, k * width : (k + 1) * width]
            for word in range(n_hashed):
                entry[word] = monomials[j, k, word]
            for i in range(m):
                if pivots[i] >= 0:
                    chosen = ZERO - np.uint64(_bit(monomials[j, k, pivots[i] >> 6], pivots[i]))
                    for word in range(width):
                        entry[word] ^= rows[i, word] & chosen
            for word in range(width):
                reduced[k, j * width + word] = entry[word]

    table = np.zeros((m, n * width), np.uint64)
    for i in range(m):
        for j in range(n):
            if points[i, j]:
                for word in range(n * width):
                    table[i, word] ^= reduced[j, word]
    return table, samples


@jit
def group_pairs(keys: Words) -> tuple[Indices, Indices, Indices]:
    """Group the pairs i < j, numbered i·m + j, by the XOR of their keys.

    Return the first pair and the size of each group, and for each pair the next one, or 0.
    """
    m = len(keys)
    capacity = 1
    while capacity < m * m:
        capacity *= 2
    slots = np.zeros(capacity, np.int32)
    differences = np.zeros(m * m // 2 + 1, np.uint64)
    firsts = np.zeros(m * m // 2 + 1, np.int64)
    sizes = np.zeros(m * m // 2 + 1, np.int64)
    following = np.zeros(m * m, np.int64)
    n_groups = 1
    for i in range(m - 1, -1, -1):
        for j in range(i + 1, m):
            difference = keys[i] ^ keys[j]
            slot = np.int64(difference >> ONE) & capacity - 1
            while slots[slot] and differences[slots[slot]] != difference:
                slot = slot + 1 & capacity - 1
            if not slots[slot]:
                slots[slot] = n_groups
                differences[n_groups] = difference
                n_groups += 1
            group = slots[slot]
            following[i * m + j] = firsts[group]
            firsts[group] = i * m + j
            sizes[group] += 1
    return firsts[1:n_groups], sizes[1:n_groups], following


@jit
def _count_null_rows(lanes: Words, nullities: Indices) -> None:
    """Eliminate one matrix in each lane, without branches, so that the lanes run as vectors."""
    n, n_words, _ = lanes.shape
    pivots = np.zeros((n_words, LANES), np.uint64)
    hits = np.zeros(LANES, np.uint64)
    for row in range(n):
        for lane in range(LANES):
            seen = ZERO
            for word in range(n_words):
                value = lanes[row, word, lane]
                pivots[word, lane] = ZERO if seen else value & ZERO - value
                seen |= value
            nullities[lane] += seen == ZERO
        for other in range(row + 1, n):
            for lane in range(LANES):
                hits[lane] = lanes[other, 0, lane] & pivots[0, lane]
            for word in range(1, n_words):
                for lane in range(LANES):
                    hits[lane] |= lanes[other, word, lane] & pivots[word, lane]
            for word in range(n_words):
                source, target = lanes[row, word], lanes[other, word]
                for lane in range(LANES):
                    target[lane] ^= source[lane] & ZERO - np.uint64(hits[lane] != ZERO)


@jit
def _add_subsets(
    first: Words, second: Words, rows: Words, n_hashed: int, samples: Words, noise: np.uint64
) -> None:
    """Mix into the samples the subsets whose moments are z·w, for z the sum of two parities."""
    n, width = rows.shape
    for k in range(n):
        for word in range(width):
            rows[k, word] = first[k * width + word] ^ second[k * width + word]
    pivots = np.zeros(n, np.int64)
    _eliminate(rows, n_hashed, pivots)
    for k in range(n):
        if pivots[k] < 0:
            noise = _scramble(noise + ONE)
            for word in range(n_hashed, width):
                members = rows[k, word]
                while members:
                    samples[64 * (word - n_hashed) + trailing_zeros(members)] ^= noise
                    members &= members - ONE


@jit
def _best_sample(
    first: int, following: Indices, paid_keys: Words, samples: Words
) -> tuple[int, int]:
    """Return the most parities that a sample saves, and its bit; -1 if none changes the set."""
    m = len(samples)
    paid_direction = paid_keys[first // m] ^ paid_keys[first % m]
    gains = np.zeros(LANES, np.int64)
    paired = np.zeros(m, np.uint8)
    changed, pair = ZERO, first
    while pair:
        i, j = pair // m, pair % m
        paired[i] = paired[j] = 1
        changed |= samples[i] ^ samples[j]
        for lane in range(LANES):
            gains[lane] += _bit(samples[i] ^ samples[j], lane) * (2 if i else 1)
        pair = following[pair]
    moved, kept = ZERO, ZERO
    for i in range(m):
        if not paired[i]:
            moved |= samples[i]
            kept |= ~samples[i]
            gain = np.int64(paid_keys[i] != ZERO) - np.int64(paid_keys[i] != paid_direction)
            if gain:
                for lane in range(LANES):
                    gains[lane] += gain * _bit(samples[i], lane)
    best, best_lane = -1, 0
    for lane in range(LANES):
        if gains[lane] > best and (gains[lane] > 0 or _bit(changed | moved & kept, lane)):
            best, best_lane = gains[lane], lane
    return best, best_lane


@jit
def best_move(
    table: Words,
    n: int,
    samples: Words,
    firsts: Indices,
    sizes: Indices,
    following: Indices,
    paid_keys: Words,
    noise: np.uint64,
) -> tuple[int, int, Bits, int]:
    """Try the directions in order, until one promises no more than the best so far.

    Return the parities saved (-1 if there is no move), a pair that gives the direction, the
    subset to move, and the work done.
    """
    m, width = len(table), table.shape[1] // n
    n_hashed, n_screened = width - (m + 63) // 64, (n + 71) // 64
    rows = np.zeros((n, width), np.uint64)
    lanes = np.zeros((n, n_screened, LANES), np.uint64)
    nullities = np.zeros(LANES, np.int64)
    subset = np.zeros(m, np.uint8)
    best, best_pair, work = -1, 0, 0
    for group in range(len(firsts)):
        if 2 * sizes[group] <= best:
            break
        if group % LANES == 0:
            for lane in range(min(LANES, len(firsts) - group)):
                i, j = firsts[group + lane] // m, firsts[group + lane] % m
                nullities[lane] = 0
                for k in range(n):
                    for word in range(n_screened):
                        at = k * width + n_hashed - 1 - word
                        lanes[k, word, lane] = table[i, at] ^ table[j, at]
            _count_null_rows(lanes, nullities)
            work += 16 * n * (n + 16) * n_screened
        pair = firsts[group]
        i, j = pair // m, pair % m
        # z·z is 0, and each further pair of the group gives a w that only swaps its parities.
        is_special = nullities[group % LANES] > min(sizes[group], 3)
        if not is_special and i and sizes[group] == 1 and samples[i] == samples[j]:
            continue
        mixed = samples.copy()
        noise = _scramble(noise + ONE)
        if is_special:
            _add_subsets(table[i], table[j], rows, n_hashed, mixed, noise)
            work += n * n * (width + 2)
        gain, lane = _best_sample(pair, following, paid_keys, mixed)
        work += 2 * m + 400
        if gain > best:
            best, best_pair = gain, pair
            for k in range(m):
                subset[k] = _bit(mixed[k], lane)
    return best, best_pair, subset, work
