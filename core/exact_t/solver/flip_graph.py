"""Fewer products for one block, by a random walk on the flip graph (Kauers and Moosbauer 2023).

A product depends only on the plane that its two parities span, so any two of a, b and a ⊕ b may
stand for it. Two products that share a parity, or their targets, can be flipped:

    ab→s + ac→t = a(b ⊕ c)→s + ac→(s ⊕ t)
    ab→s + cd→s = (a ⊕ c)b→s + c(b ⊕ d)→s

A product that a flip makes zero is dropped. A walk that stalls splits one product in two.
"""

from collections.abc import MutableSequence, Sequence
from typing import Any

from exact_t.compiled import compiled, kernel
from exact_t.solver.problem import Product

MAX_COMPILED_BITS = 63
_STEPS_BEFORE_A_SPLIT = 60  # For each product.


def walk_flips(products: Sequence[Product], steps: int, seed: int, compile: bool) -> list[Product]:
    """Return the fewest products met on a walk. Compiling changes the speed, not the result."""
    scheme: Any = [word for product in products for word in product] + [0] * 6
    best: Any = list(scheme)
    walk = _walk
    if compile:
        import numpy as np

        scheme, best, walk = np.array(scheme, np.int64), np.array(best, np.int64), compiled(_walk)
    size = walk(scheme, best, len(products), steps, seed * 0x9E3779B1 % 0xFFFFFFFF + 1)
    return [(int(best[3 * i]), int(best[3 * i + 1]), int(best[3 * i + 2])) for i in range(size)]


@kernel
def _walk(
    scheme: MutableSequence[int], best: MutableSequence[int], size: int, steps: int, state: int
) -> int:
    """Product i is words 3i to 3i + 2. Leave the best scheme in `best`, and return its size."""
    fewest, stalled = size, 0
    for _ in range(steps):
        if size < 2:
            break
        state ^= state << 13 & 0xFFFFFFFF
        state ^= state >> 17
        state ^= state << 5 & 0xFFFFFFFF
        i, offset = (state >> 4) % size, (state >> 18) % (size - 1)
        _turn(scheme, 3 * i, state & 3)
        stalled += 1
        if stalled > _STEPS_BEFORE_A_SPLIT * size and size <= fewest + 1:
            j = (i + 1 + offset) % size
            _split(scheme, 3 * i, 3 * j, 3 * size)
            size, stalled = size + 1, 0
        else:
            j = _flip(scheme, size, i, offset, state & 12 == 0)
        if j >= 0:
            size = _drop_if_zero(scheme, _drop_if_zero(scheme, size, max(i, j)), min(i, j))
            if size <= fewest:
                if size < fewest:
                    fewest, stalled = size, 0
                for word in range(3 * size):
                    best[word] = scheme[word]
    return fewest


@kernel
def _turn(scheme: MutableSequence[int], at: int, how: int) -> None:
    """Write a product with other parities of its plane."""
    a, b = scheme[at], scheme[at + 1]
    scheme[at] = b if how & 1 else a
    scheme[at + 1] = a ^ b if how & 2 else a ^ b ^ scheme[at]


@kernel
def _flip(scheme: MutableSequence[int], size: int, i: int, offset: int, by_targets: bool) -> int:
    """Flip product i with the next that shares its first parity or its targets, and return that."""
    a, targets = scheme[3 * i], scheme[3 * i + 2]
    j = (i + 1 + offset) % size
    for _ in range(size):
        c, d = scheme[3 * j], scheme[3 * j + 1]
        if j != i and (a == c or a == d or a == c ^ d) and not by_targets:
            other = c if a == d else d
            scheme[3 * j], scheme[3 * j + 1] = a, other
            scheme[3 * i + 1] ^= other
            scheme[3 * j + 2] ^= targets
            return j
        if j != i and by_targets and targets == scheme[3 * j + 2]:
            scheme[3 * i] ^= c
            scheme[3 * j + 1] ^= scheme[3 * i + 1]
            return j
        j = j + 1 if j + 1 < size else 0
    return -1


@kernel
def _split(scheme: MutableSequence[int], at: int, other: int, end: int) -> None:
    """Write ab→s as ab→t + ab→(s ⊕ t), for the targets t of another product, and flip with that."""
    scheme[end], scheme[end + 1] = scheme[at], scheme[at + 1]
    scheme[end + 2] = scheme[other + 2]
    scheme[at + 2] ^= scheme[other + 2]
    scheme[end] ^= scheme[other]
    scheme[other + 1] ^= scheme[end + 1]


@kernel
def _drop_if_zero(scheme: MutableSequence[int], size: int, i: int) -> int:
    a, b = scheme[3 * i], scheme[3 * i + 1]
    if a and b and a != b and scheme[3 * i + 2]:
        return size
    for word in range(3):
        scheme[3 * i + word] = scheme[3 * size - 3 + word]
    return size - 1
