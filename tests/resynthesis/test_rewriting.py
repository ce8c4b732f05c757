from exact_t.resynthesis.rewriting import rewrite
from tests.resynthesis.networks import UNITARY, agree, random_xag, ripple_adder


def test_rewriting_keeps_the_function():
    assert all(agree(xag, rewrite(xag, UNITARY)) for xag in map(random_xag, range(400)))


def test_each_carry_of_an_adder_becomes_one_and():
    xag = ripple_adder(8)
    assert (xag.n_ands, rewrite(xag, UNITARY).n_ands) == (36, 8)
    assert agree(xag, rewrite(xag, UNITARY))
