"""Sets of parities that a group of symmetries keeps. Importing this module imports numba.

Such a set is a union of orbits. A group of order h divides the unknowns, the constraints and the
weight by about h each, so information-set decoding reaches 24 qubits.
"""

from functools import lru_cache
from itertools import combinations
from random import Random

import numpy as np

from exact_t import gf2
from exact_t.solver.corrections import solves
from exact_t.solver.debts import settled_debts
from exact_t.solver.fields.arithmetic import standard_field
from exact_t.solver.fields.orbit_kernels import Indices, Words, decode, list_orbits
from exact_t.solver.fields.symmetries import Matrix, random_group
from exact_t.solver.fields.triples import standard_block
from exact_t.solver.problem import Mode
from exact_t.solver.signatures import block_signature
from exact_t.solver.todd_points import odd_parities

MAX_DEGREE = 8  # The search holds a word for each parity.
_ORBITS_VISITED = 4_000_000


def symmetric_parities(degree: int, mode: Mode, seed: int) -> list[int] | None:
    """Draw a group, and return few parities for the standard block that it keeps, if any."""
    random = Random(seed)
    most = 20 * degree
    least = random.randrange(max(2, degree * degree // 2 - 4), 2 * degree * degree)
    generators = random_group(standard_field(degree), mode != "dirty", least, 8 * least, random)
    if generators is None:
        return None
    hashes, target = _hashed_signatures(degree, mode)
    padded = np.array([[*g, *[0] * (-len(g) % 8)] for g in generators], np.uint64)
    leaders, sizes, syndromes = list_orbits(padded, hashes, most)
    # Of the orbits with one syndrome, only the smallest is of use.
    by_size = np.argsort(sizes, kind="stable")
    kept = by_size[np.sort(np.unique(syndromes[by_size], return_index=True)[1])]
    leaders, sizes, syndromes = leaders[kept], sizes[kept], syndromes[kept]

    draws = _draw_orbits(sizes, min(2000, 8 + _ORBITS_VISITED // len(sizes)), seed)
    span = gf2.Span(syndromes[draws[:8].ravel()].tolist())
    rank = max(len(span) - len(sizes).bit_length(), len(span) // 2)
    chosen = decode(syndromes, sizes, np.uint64(target), draws, min(rank, 40), most)
    parities = odd_parities(p for i in chosen for p in _orbit(int(leaders[i]), generators))
    return parities if solves(standard_block(degree), parities, mode) else None


def _draw_orbits(sizes: Indices, n_draws: int, seed: int) -> Indices:
    """Draw rows of orbits, each size as often as another, so that the few short ones turn up."""
    _, starts, counts = np.unique(sizes, return_index=True, return_counts=True)
    noise = np.random.PCG64(seed).random_raw((2, n_draws, 96)) >> np.uint64(1)
    first, second = np.asarray(noise).astype(np.int64)
    kinds = first % len(starts)
    return np.asarray(starts[kinds] + second % counts[kinds])


def _orbit(parity: int, generators: list[Matrix]) -> list[int]:
    orbit = [parity]
    for member in orbit:
        orbit += sorted({gf2.combine(g, member) for g in generators}.difference(orbit))
    return orbit


@lru_cache(maxsize=1)
def _hashed_signatures(degree: int, mode: Mode) -> tuple[Words, int]:
    """Hash the signature of each parity, and the block's, so that all free directions give 0."""
    block, random = standard_block(degree), Random(0)
    units = [1 << i for i in range(block.n_qubits)]
    monomials = [sum(qubits) for k in (1, 2, 3) for qubits in combinations(units, k)]
    free = settled_debts(block) if mode == "clean" else []
    if mode == "relative":
        free = [frozenset([m]) for m in monomials if not m >> block.n_in]
    checks = gf2.null_space([sum((m in f) << i for i, f in enumerate(free)) for m in monomials])
    mixed = [gf2.combine(checks, random.getrandbits(len(checks))) for _ in range(64)]
    hashes = np.zeros(1 << block.n_qubits, np.uint64)
    hashes[monomials] = gf2.transpose(mixed, len(monomials))
    target = int(np.bitwise_xor.reduce(hashes[list(block_signature(block))]))
    for unit in units:  # A parity's signature holds the monomials within it.
        halves = hashes.reshape(-1, 2, unit)
        halves[:, 1] ^= halves[:, 0]
    return hashes, target
