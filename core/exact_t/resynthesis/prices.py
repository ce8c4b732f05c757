"""What the search takes an AND and a block to cost, in XORs.

`mapper.pricing.mapped_t` judges whole XAGs. These prices follow it closely enough to judge a move
from the few gates that it touches.
"""

import random
from collections import Counter
from typing import NamedTuple

from exact_t.logic.xag import Xag
from exact_t.options import Options

XOR_PRICE = 1


class Prices(NamedTuple):
    """The price of an AND and of a block; and of those that feed a sole output and nothing else."""

    product: int
    block: int
    last_product: int
    last_block: int


class Shape(NamedTuple):
    """What an XAG is priced by: its inner ANDs, their blocks, and the ANDs of the last block."""

    n_products: int
    n_blocks: int
    n_last: int

    def price(self, prices: Prices) -> int:
        """Return the price without that of the XORs."""
        inner = self.n_products * prices.product + self.n_blocks * prices.block
        return inner + self.n_last * prices.last_product + bool(self.n_last) * prices.last_block


def prices_for(options: Options) -> Prices:
    """Return the prices under a contract.

    A unitary block of r products costs in proportion to r + 1, and a measured one to r. Ties go
    to fewer ANDs in the first case, and to fewer blocks in the second.
    """
    product, block = (23, 1) if options.measure else (14, 10)
    if options.oracle == "phase":
        return Prices(product, block, 1, 0)
    return Prices(product, block, product, block)


def inner_prices(prices: Prices) -> Prices:
    """Return the prices of a part whose output is not the function's."""
    return Prices(prices.product, prices.block, prices.product, prices.block)


def shape_of(xag: Xag) -> Shape:
    """Count products and blocks. ANDs that feed the same operands and outputs are one block."""
    rng = random.Random(0)
    column = [0] * len(xag)  # what a node feeds through XORs, hashed
    labels = [rng.getrandbits(60) for _ in xag.outputs]
    for literal, label in zip(xag.outputs, labels, strict=True):
        column[literal >> 1] ^= label
    blocks: Counter[int] = Counter()
    for node in reversed(xag.gates):
        if fed := column[node]:
            for literal in (xag.left[node], xag.right[node]):
                column[literal >> 1] ^= rng.getrandbits(60) if xag.is_and[node] else fed
            if xag.is_and[node]:
                blocks[fed] += 1
    n_last = blocks.pop(labels[0], 0) if len(labels) == 1 else 0
    return Shape(blocks.total(), len(blocks), n_last)


def price_of(xag: Xag, prices: Prices) -> int:
    """Return the price of an XAG whose gates are all in use."""
    return shape_of(xag).price(prices) + XOR_PRICE * (len(xag.gates) - xag.n_ands)
