from itertools import combinations

from exact_t.logic.xag import Xag
from exact_t.resynthesis.balancing import balance
from tests.resynthesis.networks import agree, random_xag, sum_of_products


def test_balancing_keeps_the_function_and_adds_no_and():
    for xag in map(random_xag, range(500)):
        balanced = balance(xag)
        assert agree(xag, balanced)
        assert balanced.n_ands <= xag.n_ands


def test_a_common_literal_is_factored_out_of_an_or():
    xag = sum_of_products(9, [(2, literal) for literal in range(4, 20, 2)])
    assert (xag.n_ands, balance(xag).n_ands) == (15, 8)
    assert agree(xag, balance(xag))


def test_a_common_literal_is_factored_out_of_an_xor():
    xag = Xag(12)
    xag.outputs = [xag.xor_all(xag.and_(a, b) for a, b in combinations(xag.inputs, 2))]
    assert (xag.n_ands, balance(xag).n_ands) == (66, 11)
    assert agree(xag, balance(xag))


def test_a_pair_that_several_conjunctions_hold_is_built_once():
    xag = Xag(6)
    a, b, *others = xag.inputs
    xag.outputs = [xag.and_(xag.and_(a, other), b) for other in others]
    assert (xag.n_ands, balance(xag).n_ands) == (8, 5)
    assert agree(xag, balance(xag))


def test_a_long_chain_of_ands_gets_logarithmic_depth():
    xag = Xag(4096)
    xag.outputs = [1]
    for literal in xag.inputs:
        xag.outputs = [xag.and_(xag.outputs[0], literal)]
    balanced, depth = balance(xag), [0] * len(xag)
    for node in balanced.gates:
        depth[node] = 1 + max(depth[balanced.left[node] >> 1], depth[balanced.right[node] >> 1])
    assert max(depth) == 12
