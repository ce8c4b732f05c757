"""What each way of forming blocks saves, with the XAG as it is given."""

import pytest

from exact_t import BooleanFunction, functions, synthesize
from exact_t.logic.xag import Xag
from exact_t.mapper.pricing import mapped_t
from tests.random_functions import random_function


def mapped(expressions, *contract, **options):
    f = BooleanFunction.from_expression(expressions)
    return synthesize(f, *contract, effort="fast", resynthesis=False, **options)


def inner_product(r):
    return " ^ ".join(f"a{i} & b{i}" for i in range(r))


@pytest.mark.parametrize("r", [1, 2, 3, 40])
def test_a_sum_of_r_products_is_one_block_of_any_size(r):
    assert mapped(inner_product(r), "compute").t_count == 2 * r + 2
    assert mapped(inner_product(r), "xor", max_ancillas=0).t_count == 4 * r + 3
    assert mapped(inner_product(r), "phase").t_count == 0


def test_ands_meet_in_one_block_through_different_xors():
    assert mapped(["(a & b ^ p) ^ c & d", "(a & b ^ q) ^ c & d"], "compute").t_count == 6


def test_dirty_blocks_share_t_gates():
    assert mapped([f"a{i} & b{i}" for i in range(20)]).t_count == 6 * 20 + 1
    assert mapped([f"s & b{i}" for i in range(20)]).t_count == 4 * 20 + 3


def test_a_cubic_sign_needs_no_ancilla():
    oracle = mapped(f"c & ({inner_product(10)})", "phase")
    assert (oracle.t_count, oracle.n_ancillas) == (43, 0)


def test_products_that_exclude_each_other_cost_6_with_measurement():
    def selection(second):
        return mapped(["s & t", second, f"(s & t) & a ^ ({second}) & b"], "xor", True).t_count

    assert (selection("s & u"), selection("~s & u")) == (16, 14)


def test_a_selection_by_one_hot_wires_costs_2r_plus_2_with_measurement():
    selects = ["s & t", "s & ~t", "~s & u", "~s & ~u"]
    selection = " ^ ".join(f"({select}) & d{i}" for i, select in enumerate(selects))
    assert mapped([*selects, selection], "xor", True).t_count <= 4 * 4 + 10


def test_carries_that_outputs_hold_are_not_undone_under_clean():
    oracle = synthesize(functions.adder(16), "clean", resynthesis=False)
    assert (oracle.t_count, oracle.n_ancillas) == (4 * 15, 0)


def test_cnots_grow_linearly_along_a_carry_chain():
    small, large = (synthesize(functions.adder(n), "compute", effort="fast") for n in (20, 200))
    assert large.cnots <= 11 * small.cnots
    assert large.n_ancillas == 0


def test_a_wide_parity_that_is_read_often_gets_a_wire():
    xag = Xag(300)
    wide = xag.xor_all(xag.inputs[:200])
    xag.outputs = [xag.and_(wide, x) for x in xag.inputs[200:]]
    assert synthesize(BooleanFunction.from_xag(xag), "compute", effort="fast").cnots < 1000


@pytest.mark.parametrize(
    ("contract", "measure"), [("compute", False), ("xor", False), ("xor", True)]
)
def test_no_circuit_costs_more_than_its_xag_is_priced_at(contract, measure):
    for f in map(random_function, range(60)):
        oracle = synthesize(f, contract, measure, "fast", resynthesis=False)
        assert oracle.t_count <= mapped_t(f.xag, contract, measure)
