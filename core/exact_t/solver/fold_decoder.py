"""Exact decoding by folding. Importing this module imports numba.

Folding a word along a direction v adds its bits p and p ⊕ v, which never makes it heavier, and
leaves it in a coset of half the length. So the words of weight at most w can be listed level by
level, from one bit up. The first w that has a word is the optimum, and each w that has none is a
lower bound. This holds for any free directions, so for every mode.
"""

from dataclasses import dataclass
from random import Random

import numpy as np

from exact_t import gf2
from exact_t.solver.batches import run_batch
from exact_t.solver.cosets import Coset, word_of
from exact_t.solver.fold_levels import fold_levels
from exact_t.solver.search import Search
from exact_t.solver.unfolding import unfold

Basis = tuple[int, ...]

UNLIMITED = 1 << 62
# The most words of one level that are listed before they are unfolded in turn.
CHUNK = 1 << 14
# The cost depends on the directions of the folds, so a few bases race once a weight takes this
# many steps, and again whenever the cost has grown by the factor.
RACE_STEPS = 1 << 20
RACE_GROWTH = 64
RACE_BASES = 6
# So many weights below a known bound are tried too: they show a bad basis while that is cheap.
WARM_UP = 6
# After a weight that took this many steps, the words of 6 qubits are dealt out to a batch.
BATCH_STEPS = 1 << 28
BATCH_SHARES = 8
BATCH_DEPTH = 6


@dataclass(frozen=True)
class Decoding:
    """The lightest word known, and a weight that no word of the coset is below."""

    word: int
    bound: int


def fold_decode(
    coset: Coset, known: Decoding, max_steps: int = UNLIMITED, search: Search | None = None
) -> Decoding:
    """Raise the bound until it meets a word, or the steps run out.

    >>> from exact_t.solver.cosets import phase_coset
    >>> coset = phase_coset([*range(1, 8), *range(8, 64, 8)], 6)  # two CCZ gates
    >>> fold_decode(coset, Decoding(coset.start, 0)).word.bit_count()
    13
    """
    basis = tuple(1 << i for i in reversed(range(coset.n_qubits)))
    rng, race_at, steps = Random(0), RACE_STEPS, 0
    for weight in range(max(known.bound - WARM_UP, 0), known.word.bit_count()):
        if race_at < steps < max_steps // (4 * RACE_BASES):
            max_steps -= RACE_BASES * steps
            basis, steps = _race(coset, basis, weight - 1, steps, rng)
            race_at = RACE_GROWTH * steps
        if steps > BATCH_STEPS and coset.n_qubits > BATCH_DEPTH:
            word, steps = _find_in_batch(coset, basis, weight, max_steps, search or Search())
        else:
            word, steps = _find(coset, basis, weight, max_steps)
        if word is not None:
            return Decoding(word, weight)
        if steps > max_steps:
            return Decoding(known.word, max(weight, known.bound))
        max_steps -= steps
    return Decoding(known.word, known.word.bit_count())


def _race(coset: Coset, basis: Basis, weight: int, steps: int, rng: Random) -> tuple[Basis, int]:
    """Return the basis that rules this weight out in the fewest steps, and those steps."""
    for _ in range(RACE_BASES):
        rival = _random_basis(coset.n_qubits, rng)
        rival_steps = _find(coset, rival, weight, steps)[1]
        if rival_steps < steps:
            basis, steps = rival, rival_steps
    return basis, steps


def _find_in_batch(
    coset: Coset, basis: Basis, weight: int, max_steps: int, search: Search
) -> tuple[int | None, int]:
    allowance = max_steps // BATCH_SHARES
    tasks = [(coset, basis, weight, allowance, i, BATCH_SHARES) for i in range(BATCH_SHARES)]
    words, steps = zip(*run_batch(_find, tasks, search, f"trying {weight} T"), strict=True)
    word = next((word for word in words if word is not None), None)
    return word, max_steps + 1 if max(steps) > allowance else sum(steps)


def _find(
    coset: Coset, basis: Basis, weight: int, max_steps: int, share: int = 0, n_shares: int = 1
) -> tuple[int | None, int]:
    """Return a word of at most this weight, or None, and the steps taken."""
    levels = fold_levels(coset.checks, coset.useful, basis)
    tables = [(at.offsets, at.columns, at.allowed, at.syndrome(coset.start)) for at in levels]
    stack = [(0, np.array([[0], [1]][: weight + 1], np.uint64))]
    steps = 0
    while stack and steps <= max_steps:
        depth, parents = stack.pop()
        last = depth == len(levels) - 1
        enough = 1 if last else CHUNK
        children, done, taken = unfold(parents, *tables[depth], weight, enough, max_steps - steps)
        steps += taken
        if done < len(parents):
            stack.append((depth, parents[done:]))
        if depth + 1 == BATCH_DEPTH:
            children = np.ascontiguousarray(children[share::n_shares])
        if len(children) and last:
            places = gf2.bits(sum(int(part) << 64 * i for i, part in enumerate(children[0])))
            return word_of(gf2.combine(basis, place) for place in places) & coset.useful, steps
        if len(children):
            stack.append((depth + 1, children))
    return None, steps


def _random_basis(n_qubits: int, rng: Random) -> Basis:
    """Draw the folds, often among the low qubits: those are a block's inputs, which fold best."""
    folds, width = gf2.Span(), rng.randint(n_qubits // 2, n_qubits)
    while len(folds) < n_qubits:
        folds.add(rng.getrandbits(max(width, len(folds) + 1)))
    return tuple(reversed(folds.basis))
