"""The paper's Algorithm 1: walk the whole coset in Gray-code order. The reference decoder.

Step i visits the start plus the directions in i ⊕ (i >> 1). Every way to run the walk returns the
least key, weight·2^56 + step, so they all pick the same word.
"""

from collections.abc import Sequence

from exact_t import gf2
from exact_t.solver.batches import run_batch
from exact_t.solver.cosets import Coset
from exact_t.solver.search import Device, Search

MAX_QUBITS = 6  # A word fits a machine word. At 7 qubits the walk would take 2^64 steps.
STEP_BITS = 56
PLAIN_DIRECTIONS = 12  # Up to here, plain Python is done before numba is imported.
TASK_STEPS = 1 << 21


def gray_decode(coset: Coset, device: Device = "cpu") -> int:
    """Return the lightest word of a coset on at most 6 qubits.

    >>> from exact_t.solver.cosets import phase_coset
    >>> bin(gray_decode(phase_coset(range(1, 15), 4)))
    '0b1000000000000000'
    """
    useful = coset.useful
    start = coset.start & useful
    directions = gf2.Span(direction & useful for direction in coset.directions).basis
    if device == "gpu":
        from exact_t.solver.gpu import gpu_walk

        key = gpu_walk(start, directions)
    elif len(directions) <= PLAIN_DIRECTIONS:
        key = plain_walk(start, directions)
    else:
        key = threaded_walk(start, directions)
    return _word_at(start, directions, key % (1 << STEP_BITS))


def plain_walk(start: int, directions: Sequence[int]) -> int:
    """Return the least key, in plain Python."""
    word, least = start, start.bit_count() << STEP_BITS
    for step in range(1, 1 << len(directions)):
        word ^= directions[gf2.lowest_bit(step)]
        least = min(least, word.bit_count() << STEP_BITS | step)
    return least


def threaded_walk(start: int, directions: Sequence[int]) -> int:
    """Return the least key, compiled and on every core."""
    import numpy as np

    from exact_t.solver.gray_kernel import walk_steps

    total, rows = 1 << len(directions), np.array(directions, np.uint64)
    tasks = [
        (np.uint64(_word_at(start, directions, first)), rows, first, min(first + TASK_STEPS, total))
        for first in range(0, total, TASK_STEPS)
    ]
    weight, step = min(run_batch(walk_steps, tasks, Search(), "walking the null space"))
    return weight << STEP_BITS | step


def _word_at(start: int, directions: Sequence[int], step: int) -> int:
    return start ^ gf2.combine(directions, step ^ step >> 1)
