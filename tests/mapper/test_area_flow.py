from exact_t import BooleanFunction, synthesize
from exact_t.logic.truth_tables import xag_tables
from exact_t.logic.xag import Xag
from exact_t.mapper import area_flow
from exact_t.mapper.area_flow import MEASURED_PRICES, RELATIVE_PRICES, cover_with_cuts
from tests.random_functions import random_function

XAGS = [random_function(seed, 5, max_in=9, max_gates=70).xag for seed in range(40)]


def textbook_adder(n):
    xag = Xag(2 * n)
    carry = 0
    for a, b in zip(xag.inputs[:n], xag.inputs[n:], strict=True):
        xag.outputs.append(xag.xor_all([a, b, carry]))
        carry = xag.or_all([xag.and_(a, b), xag.and_(a, carry), xag.and_(b, carry)])
    return xag


def test_a_cover_computes_the_same_function():
    for xag in XAGS:
        for prices, n_cuts in ((RELATIVE_PRICES, 8), (MEASURED_PRICES, 3), (RELATIVE_PRICES, 1)):
            assert xag_tables(cover_with_cuts(xag, prices, n_cuts)) == xag_tables(xag)


def test_the_compiled_kernels_choose_what_the_plain_ones_do(monkeypatch):
    def covers():
        return [BooleanFunction.from_xag(cover_with_cuts(xag, RELATIVE_PRICES)) for xag in XAGS]

    plain = covers()
    monkeypatch.setattr(area_flow, "MOST_GATES_INTERPRETED", -1)
    assert covers() == plain


def test_cuts_find_the_one_and_of_each_carry():
    f = BooleanFunction.from_xag(textbook_adder(100))
    assert synthesize(f, "compute", resynthesis=False).t_count == 4 * 99
