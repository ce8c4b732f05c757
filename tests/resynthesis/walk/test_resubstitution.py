import pytest

from exact_t.logic.xag import Xag
from exact_t.options import Options
from exact_t.resynthesis.prices import Shape, prices_for, shape_of
from exact_t.resynthesis.walk.resubstitution import Walk, resubstitute
from tests.random_functions import CONTRACTS
from tests.resynthesis.networks import UNITARY, agree, array_multiplier, random_xag, ripple_adder

WIDE = Walk(n_sweeps=6, n_leaves=14)


def gates(xag):
    return xag.left, xag.right, xag.is_and, xag.outputs


@pytest.mark.parametrize(("contract", "measure"), CONTRACTS)
def test_a_walk_keeps_the_function(contract, measure):
    prices = prices_for(Options(contract, measure))
    for seed in range(200):
        xag = random_xag(seed, max_in=16, max_gates=200)
        assert agree(xag, resubstitute(xag, prices, WIDE, seed, use_numba=True))


def test_a_walk_is_the_same_with_numba_and_without():
    for seed, xag in enumerate([array_multiplier(3), ripple_adder(7), *map(random_xag, range(20))]):
        plain, compiled = (resubstitute(xag, UNITARY, WIDE, seed, flag) for flag in (False, True))
        assert gates(plain) == gates(compiled)


def test_a_row_that_the_samples_miss_is_not_lost():
    """An AND of 14 leaves is 0 on nearly every sample, like a constant."""
    xag = Xag(14)
    xag.outputs = [xag.and_all(xag.inputs)]
    for seed in range(20):
        assert agree(xag, resubstitute(xag, UNITARY, WIDE, seed, use_numba=True))


def test_products_that_share_an_operand_are_merged():
    xag = Xag(4)
    a, b, c, d = xag.inputs
    ab, ac, bd = xag.and_(a, b), xag.and_(a, c), xag.and_(b, d)
    xag.outputs = [xag.xor(ab, ac), xag.xor(ab, bd)]
    better = resubstitute(xag, UNITARY, Walk(10, 9), 0, use_numba=True)
    assert (shape_of(xag), shape_of(better)) == (Shape(3, 3, 0), Shape(2, 2, 0))
    assert agree(xag, better)


def test_an_adder_of_sums_of_products_gets_one_and_a_bit():
    xag = ripple_adder(32)
    better = resubstitute(xag, UNITARY, Walk(20, 13), 0, use_numba=True)
    assert better.n_ands == 32
    assert agree(xag, better)
