"""The compiled loops of decoding over orbits. Importing this module imports numba."""

import numpy as np
from numpy.typing import NDArray

from exact_t.compiled import jit
from exact_t.machine_words import trailing_zeros

Words = NDArray[np.uint64]
Indices = NDArray[np.int64]

ZERO, ONE = np.uint64(0), np.uint64(1)


@jit
def _fill_byte_tables(rows: Words, tables: Words) -> None:
    for byte in range(len(tables)):
        for value in range(1, 256):
            low = trailing_zeros(np.uint64(value))
            tables[byte, value] = tables[byte, value & value - 1] ^ rows[8 * byte + low]


@jit
def _apply(tables: Words, word: np.uint64) -> np.uint64:
    image = ZERO
    for byte in range(len(tables)):
        image ^= tables[byte, word >> np.uint64(8 * byte) & np.uint64(255)]
    return image


@jit
def list_orbits(generators: Words, hashes: Words, most: int) -> tuple[Indices, Indices, Words]:
    """Return the least parity, the size and the hashed signature of each orbit of at most `most`.

    A generator is a matrix, padded to whole bytes.
    """
    tables = np.zeros((len(generators), generators.shape[1] // 8, 256), np.uint64)
    for g in range(len(generators)):
        _fill_byte_tables(generators[g], tables[g])
    seen = np.zeros(len(hashes), np.uint8)
    queue = np.zeros(1 << 16, np.int64)
    leaders, sizes, syndromes = [0], [0], [ZERO]
    for leader in range(1, len(hashes)):
        if seen[leader]:
            continue
        queue[0], seen[leader] = leader, 1
        done, size, syndrome = 0, 1, ZERO
        while done < size:
            syndrome ^= hashes[queue[done]]
            for g in range(len(generators)):
                image = np.int64(_apply(tables[g], np.uint64(queue[done])))
                if not seen[image]:
                    queue[size], seen[image] = image, 1
                    size += 1
            done += 1
        if syndrome and size <= most:
            leaders.append(leader)
            sizes.append(size)
            syndromes.append(syndrome)
    return np.array(leaders), np.array(sizes), np.array(syndromes)


@jit
def decode(
    syndromes: Words, sizes: Indices, target: np.uint64, draws: Indices, rank: int, bound: int
) -> Indices:
    """Return orbits whose syndromes sum to the target, lighter than `bound`, or none.

    Each row of `draws` gives an information set of at most `rank` orbits. Any two orbits more are
    found by their collision modulo that set (Dumer 1991). Orbit 0 is empty.
    """
    n = len(syndromes)
    shift = 63
    while 1 << 64 - shift < 2 * n:
        shift -= 1
    mixer = np.uint64(0x9E3779B97F4A7C15)
    heads = np.zeros(1 << 64 - shift, np.int32)
    following = np.zeros(n, np.int32)
    reduced = np.zeros(n, np.uint64)
    rows = np.zeros(64, np.uint64)
    tables = np.zeros((8, 256), np.uint64)
    owners = np.zeros(64, np.int64)
    best = np.zeros(66, np.int64)
    for draw in draws:
        # A change of basis in which each chosen orbit is one bit.
        for i in range(64):
            rows[i] = ONE << np.uint64(i)
        chosen, n_chosen = ZERO, 0
        for orbit in draw:
            image = ZERO
            for i in range(64):
                image ^= rows[i] * (syndromes[orbit] >> np.uint64(i) & ONE)
            if n_chosen < rank and image & ~chosen:
                place = trailing_zeros(image & ~chosen)
                bit = ONE << np.uint64(place)
                for i in range(64):
                    rows[i] ^= (image ^ bit) * (rows[i] >> np.uint64(place) & ONE)
                owners[place] = orbit
                chosen |= bit
                n_chosen += 1
        _fill_byte_tables(rows, tables)
        goal = _apply(tables, target)
        heads.fill(-1)
        for u in range(n):
            reduced[u] = _apply(tables, syndromes[u])
            slot = np.int64((reduced[u] & ~chosen) * mixer >> np.uint64(shift))
            following[u], heads[slot] = heads[slot], u
        for u in range(n):
            wanted = reduced[u] ^ goal
            v = heads[np.int64((wanted & ~chosen) * mixer >> np.uint64(shift))]
            for _ in range(8):
                if v < 0:
                    break
                rest, weight = wanted ^ reduced[v], sizes[u] + sizes[v]
                if not rest & ~chosen:
                    left = rest
                    while left and weight < bound:
                        weight += sizes[owners[trailing_zeros(left)]]
                        left &= left - ONE
                    if weight < bound:
                        bound, best[64], best[65] = weight, u, v
                        for i in range(64):
                            best[i] = owners[i] if rest >> np.uint64(i) & ONE else 0
                v = following[v]
    return best
