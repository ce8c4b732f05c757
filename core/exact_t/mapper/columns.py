"""Who reads a node through XORs alone: its column in the network's linear part."""

from collections.abc import Iterable
from random import Random

from exact_t.logic.xag import Xag

_TAG_BITS = 192


def columns(xag: Xag, read: Iterable[int] = ()) -> list[int]:
    """Return the column of each node.

    Bit k says that output k holds the node an odd number of times. Above those bits is the XOR
    of a random tag for each operand that does: operands of the XAG's own ANDs, and the literals
    in `read`. Two different columns agree with probability 2⁻¹⁹², and every circuit is checked.
    """
    random_bits = Random(0).getrandbits
    n_out = len(xag.outputs)
    column = [0] * len(xag)
    for k, literal in enumerate(xag.outputs):
        column[literal >> 1] ^= 1 << k
    for literal in read:
        column[literal >> 1] ^= random_bits(_TAG_BITS) << n_out
    left, right, is_and = xag.left, xag.right, xag.is_and
    for node in reversed(xag.gates):
        if not column[node]:
            continue
        if is_and[node]:
            column[left[node] >> 1] ^= random_bits(_TAG_BITS) << n_out
            column[right[node] >> 1] ^= random_bits(_TAG_BITS) << n_out
        else:
            column[left[node] >> 1] ^= column[node]
            column[right[node] >> 1] ^= column[node]
    return column
