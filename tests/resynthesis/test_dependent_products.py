from exact_t.logic.xag import Xag
from exact_t.resynthesis.dependent_products import drop_dependent_products
from tests.resynthesis.networks import UNITARY, agree


def rotation_by_one(width, twist):
    xag = Xag(width + 1)
    *word, select = xag.inputs
    rotated = [*word[1:], word[0] ^ twist]
    xag.outputs = [xag.mux(select, new, old) for new, old in zip(rotated, word, strict=True)]
    return xag


def test_a_rotation_of_n_bits_needs_one_and_less_than_n():
    xag = rotation_by_one(12, twist=0)
    assert drop_dependent_products(xag, UNITARY).n_ands == 11
    assert agree(xag, drop_dependent_products(xag, UNITARY))


def test_differences_that_sum_to_one_are_not_taken_for_zero():
    xag = rotation_by_one(12, twist=1)
    assert agree(xag, drop_dependent_products(xag, UNITARY))
