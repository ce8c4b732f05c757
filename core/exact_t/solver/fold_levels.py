"""A coset's checks, sorted by the fold that loses them, as tables for `unfold`."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from exact_t import gf2


@dataclass(frozen=True)
class Level:
    """The checks that one fold loses, as words of the whole coset and as columns of this level.

    On halves s₀, s₁ with u = s₀ ⊕ s₁, they have the value Σ offsets[u] + Σ columns[s₁].
    """

    checks: tuple[int, ...]
    offsets: NDArray[np.uint64]
    columns: NDArray[np.uint64]
    allowed: NDArray[np.int64]

    def syndrome(self, word: int) -> np.uint64:
        """Return the value of the checks on a word of the whole coset."""
        return np.uint64(sum(gf2.dot(check, word) << i for i, check in enumerate(self.checks)))


@lru_cache(maxsize=64)
def fold_levels(checks: tuple[int, ...], useful: int, basis: tuple[int, ...]) -> list[Level]:
    """Return one level for each vector of the basis. The last vector is folded first."""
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
            Level(
                tuple(originals[i] for i in lost),
                np.array(gf2.transpose([lows[i] for i in lost], half), np.uint64),
                np.array(gf2.transpose(span.basis, half), np.uint64),
                np.array(list(gf2.bits(allowed)), np.int64),
            )
        )
        kept = gf2.null_space(changes)
        tables, originals = gf2.multiply(kept, lows), gf2.multiply(kept, originals)
    return levels[::-1]
