"""Quick tests that an XAG has no AND to spare, which save the search."""

import random

from exact_t import gf2
from exact_t.logic.xag import Xag
from exact_t.resynthesis.cones import reader_counts

MAX_RANK = 1024


def is_tight(xag: Xag) -> bool:
    """Say whether the XAG is a tree, or has only as many ANDs as its outputs force.

    Outputs that are independent modulo affine functions need an AND and a block each. Samples can
    only lower their rank, so the test errs on the side of searching.
    """
    if not xag.n_ands or max(reader_counts(xag)) == 1:
        return True
    if xag.n_ands > len(xag.outputs) or xag.n_ands + xag.n_in > MAX_RANK:
        return False
    n_samples = 2 * (xag.n_in + xag.n_ands) + 64
    rng, ones = random.Random(0), (1 << n_samples) - 1
    inputs = [rng.getrandbits(n_samples) for _ in range(xag.n_in)]
    span = gf2.Span([ones, *inputs])
    return sum(map(span.add, xag.simulate(inputs, ones))) == xag.n_ands
