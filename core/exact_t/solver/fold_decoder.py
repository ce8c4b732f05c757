"""Exact decoding by folding. Importing this module imports numba.

Folding a word along a direction v adds its bits p and p ⊕ v, which never makes it heavier, and
leaves it in a coset of half the length. So the words of weight at most w can be listed level by
level, from one bit up. The first w that has a word is the optimum, and each w that has none is a
lower bound. This holds for any free directions, so for every mode.
"""

from dataclasses import dataclass
from functools import lru_cache
from random import Random

import numpy as np

from exact_t import gf2
from exact_t.solver.cosets import Coset, word_of
from exact_t.solver.unfolding import Indices, Words, unfold

UNLIMITED = 1 << 62
# The most words of one level that are listed before they are unfolded in turn.
CHUNK = 1 << 14
# The cost depends on the directions of the folds, so a few bases race once a weight takes this
# many steps, and again whenever the cost has grown by the factor.
RACE_STEPS = 1 << 20
RACE_GROWTH = 64
RACE_BASES = 6
WARM_UP = 6


@dataclass(frozen=True)
class Decoding:
    """The lightest word known, and a weight that no word of the coset is below."""

    word: int
    bound: int


@dataclass(frozen=True)
class _Level:
    """The checks that one fold loses, as words of the whole coset and as columns of this level."""

    checks: tuple[int, ...]
    offsets: Words
    columns: Words
    allowed: Indices


def fold_decode(coset: Coset, known: Decoding, max_steps: int = UNLIMITED) -> Decoding:
    """Raise the bound until it meets a word, or the steps run out.

    >>> from exact_t.solver.cosets import phase_coset
    >>> coset = phase_coset([*range(1, 8), *range(8, 64, 8)], 6)  # two CCZ gates
    >>> fold_decode(coset, Decoding(coset.start, 0)).word.bit_count()
    13
    """
    basis = tuple(1 << i for i in reversed(range(coset.n_qubits)))
    rng, race_at = Random(0), RACE_STEPS
    # Weights just below the bound have no word, but show a bad basis while that is cheap.
    for weight in range(max(known.bound - WARM_UP, 0), known.word.bit_count()):
        word, steps = _find(coset, basis, weight, max_steps)
        if word is not None:
            return Decoding(word, weight)
        if steps > max_steps:
            return Decoding(known.word, max(weight, known.bound))
        max_steps -= steps
        if race_at < steps < max_steps // (4 * RACE_BASES) and weight + 1 < known.word.bit_count():
            for rival in [_random_basis(coset.n_qubits, rng) for _ in range(RACE_BASES)]:
                rival_steps = _find(coset, rival, weight, steps)[1]
                max_steps -= rival_steps
                if rival_steps < steps:
                    basis, steps = rival, rival_steps
            race_at = RACE_GROWTH * steps
    return Decoding(known.word, known.word.bit_count())


def _find(
    coset: Coset, basis: tuple[int, ...], weight: int, max_steps: int
) -> tuple[int | None, int]:
    """Return a word of at most this weight, or None, and the steps taken."""
    levels = _levels(coset.checks, coset.useful, basis)
    syndromes = [
        np.uint64(sum(gf2.dot(check, coset.start) << i for i, check in enumerate(level.checks)))
        for level in levels
    ]
    stack = [(0, np.array([[0], [1]][: weight + 1], np.uint64))]
    steps = 0
    while stack and steps <= max_steps:
        depth, parents = stack.pop()
        level, last = levels[depth], depth == len(levels) - 1
        children, done, taken = unfold(
            parents,
            level.offsets,
            level.columns,
            level.allowed,
            syndromes[depth],
            weight,
            1 if last else CHUNK,
            max_steps - steps,
        )
        steps += taken
        if done < len(parents):
            stack.append((depth, parents[done:]))
        if len(children) and last:
            places = gf2.bits(sum(int(part) << 64 * i for i, part in enumerate(children[0])))
            return word_of(gf2.combine(basis, place) for place in places) & coset.useful, steps
        if len(children):
            stack.append((depth + 1, children))
    return None, steps


@lru_cache(maxsize=64)
def _levels(checks: tuple[int, ...], useful: int, basis: tuple[int, ...]) -> list[_Level]:
    """Sort the checks by the last vector of the basis that they depend on."""
    columns = gf2.transpose([*checks, useful], 1 << len(basis))
    moved = [columns[gf2.combine(basis, place)] for place in range(len(columns))]
    *tables, allowed = gf2.transpose(moved, len(checks) + 1)
    originals = list(checks)
    levels = []
    for half in (1 << i for i in reversed(range(len(basis)))):
        mask = (1 << half) - 1
        lows = [table & mask for table in tables]
        changes = [(table ^ table >> half) & mask for table in tables]
        allowed = (allowed | allowed >> half) & mask
        span = gf2.Span()
        lost = [i for i, change in enumerate(changes) if span.add(change)]
        levels.append(
            _Level(
                tuple(originals[i] for i in lost),
                np.array(gf2.transpose([lows[i] for i in lost], half), np.uint64),
                np.array(gf2.transpose(span.basis, half), np.uint64),
                np.array(list(gf2.bits(allowed)), np.int64),
            )
        )
        kept = gf2.null_space(changes)
        tables, originals = gf2.multiply(kept, lows), gf2.multiply(kept, originals)
    return levels[::-1]


def _random_basis(n_qubits: int, rng: Random) -> tuple[int, ...]:
    """Draw the folds, often among the low qubits: those are a block's inputs, which fold best."""
    folds, width = gf2.Span(), rng.randint(n_qubits // 2, n_qubits)
    while len(folds) < n_qubits:
        folds.add(rng.getrandbits(max(width, len(folds) + 1)))
    return tuple(reversed(folds.basis))
