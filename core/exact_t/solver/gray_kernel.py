"""The loop of Algorithm 1, compiled. Importing this module imports numba."""

import numpy as np
from numpy.typing import NDArray

from exact_t.compiled import jit
from exact_t.machine_words import popcount, trailing_zeros


@jit
def walk_steps(
    word: np.uint64, directions: NDArray[np.uint64], first: int, end: int
) -> tuple[int, int]:
    """Walk on from `word`, which is that of step `first`. Return the least weight and its step."""
    least, at = popcount(word), first
    for step in range(first + 1, end):
        word ^= directions[np.uint64(trailing_zeros(np.uint64(step)))]
        if popcount(word) < least:
            least, at = popcount(word), step
    return least, at
