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

# Product i is words 3i to 3i + 2.
Scheme = MutableSequence[int]

MAX_COMPILED_BITS = 63
_STEPS_BEFORE_A_SPLIT = 120  # For each product.


def walk_flips(
    products: Sequence[Product], side: int, steps: int, seed: int, compile: bool
) -> list[Product]:
    """Return the fewest products met on a walk. Compiling changes the speed, not the result.

    If `side` is not 0, each term of the block has one input in that mask. The walk then keeps the
    two sides apart, which leaves it far fewer schemes to get lost in.
    """
    oriented = [(a, b, c) if a & side or not side else (b, a, c) for a, b, c in products]
    scheme: Any = [word for product in oriented for word in product] + [0] * 6
    best: Any = list(scheme)
    walk = _walk
    if compile:
        import numpy as np

        scheme, best, walk = np.array(scheme, np.int64), np.array(best, np.int64), compiled(_walk)
    size = walk(scheme, best, len(products), not side, steps, seed * 0x9E3779B1 % 0xFFFFFFFF + 1)
    return [(int(best[3 * i]), int(best[3 * i + 1]), int(best[3 * i + 2])) for i in range(size)]


@kernel
def _walk(scheme: Scheme, best: Scheme, size: int, may_turn: bool, steps: int, state: int) -> int:
    """Leave the best scheme in `best`, and return its size."""
    fewest, stalled = size, 0
    for _ in range(steps):
        if size < 2:
            break
        state ^= state << 13 & 0xFFFFFFFF
        state ^= state >> 17
        state ^= state << 5 & 0xFFFFFFFF
        i, slot = (state >> 8) % size, (state >> 2) % 3
        j = (i + 1 + (state >> 20) % (size - 1)) % size
        if may_turn:
            scheme[3 * i + (state & 1)] ^= scheme[3 * i + 1 - (state & 1)]
        stalled += 1
        if stalled > _STEPS_BEFORE_A_SPLIT * size and size <= fewest + 1:
            _split(scheme, 3 * i, 3 * j, 3 * size)
            size, stalled = size + 1, 0
        else:
            j = _next_sharing(scheme, size, i, j, slot)
            if j == i:
                continue
            _flip(scheme, 3 * i, 3 * j, slot, state >> 1 & 1)
            _merge(scheme, size, i)
            _merge(scheme, size, j)
        size = _drop_if_zero(scheme, _drop_if_zero(scheme, size, max(i, j)), min(i, j))
        if size <= fewest:
            if size < fewest:
                fewest, stalled = size, 0
            for word in range(3 * size):
                best[word] = scheme[word]
    return fewest


@kernel
def _next_sharing(scheme: Scheme, size: int, i: int, j: int, slot: int) -> int:
    """Return the next product from j on that has, or is turned to have, this word of i; or i."""
    word = scheme[3 * i + slot]
    for _ in range(size):
        if j != i:
            if scheme[3 * j + slot] == word:
                return j
            if slot < 2:
                own, other = scheme[3 * j + slot], scheme[3 * j + 1 - slot]
                if word in (other, own ^ other):
                    scheme[3 * j + slot], scheme[3 * j + 1 - slot] = word, own
                    return j
        j = j + 1 if j + 1 < size else 0
    return i


@kernel
def _flip(scheme: Scheme, at: int, other: int, shared: int, which: int) -> None:
    first, second = (shared + 1 + which) % 3, (shared + 2 - which) % 3
    scheme[at + first] ^= scheme[other + first]
    scheme[other + second] ^= scheme[at + second]


@kernel
def _merge(scheme: Scheme, size: int, i: int) -> None:
    """If another product has two words of product i, let it take over, and make product i zero."""
    a, b, targets = scheme[3 * i], scheme[3 * i + 1], scheme[3 * i + 2]
    for j in range(size):
        x, y, z = scheme[3 * j] == a, scheme[3 * j + 1] == b, scheme[3 * j + 2] == targets
        if x + y + z == 2 and a and b and targets:
            slot = 2 if x and y else 1 if x else 0
            scheme[3 * j + slot] ^= scheme[3 * i + slot]
            scheme[3 * i + 2] = 0
            return


@kernel
def _split(scheme: Scheme, at: int, other: int, end: int) -> None:
    """Write ab→s as ab→t + ab→(s ⊕ t), with the targets t of another product, and flip those."""
    scheme[end], scheme[end + 1] = scheme[at] ^ scheme[other], scheme[at + 1]
    scheme[end + 2] = scheme[other + 2]
    scheme[at + 2] ^= scheme[other + 2]
    scheme[other + 1] ^= scheme[end + 1]


@kernel
def _drop_if_zero(scheme: Scheme, size: int, i: int) -> int:
    a, b = scheme[3 * i], scheme[3 * i + 1]
    if a and b and a != b and scheme[3 * i + 2]:
        return size
    for word in range(3):
        scheme[3 * i + word] = scheme[3 * size - 3 + word]
    return size - 1
