from random import Random

import pytest

from exact_t import BooleanFunction, ExactTError, functions, synthesize
from exact_t.options import Options
from exact_t.solver.search import Search
from exact_t.synthesis import build_oracle
from exact_t.verify import quick_check, verify
from tests.random_functions import CONTRACTS, random_function, random_table


def within(budget, f, *contract):
    oracle = synthesize(f, *contract, effort="fast", max_ancillas=budget, resynthesis=False)
    assert oracle.n_ancillas <= budget
    return oracle


def conjunction(n):
    return BooleanFunction.from_expression(
        " & ".join("~" * (i % 3 == 0) + f"x{i}" for i in range(n))
    )


def three_sat(n_variables, n_clauses):
    random = Random(0)
    clauses = (
        " | ".join(random.choice(["", "~"]) + f"x{v}" for v in random.sample(range(n_variables), 3))
        for _ in range(n_clauses)
    )
    return BooleanFunction.from_expression(" & ".join(f"({clause})" for clause in clauses))


@pytest.mark.parametrize(("contract", "measure"), CONTRACTS)
def test_any_budget_of_one_or_more_succeeds(contract, measure):
    n_out = 1 if contract == "phase" else 3
    for seed in range(30):
        f = random_function(seed, n_out, max_in=9, max_gates=60)
        assert verify(f, within(1 + seed % 3, f, contract, measure)).status == "proven"
    table = random_table(0, 5, n_out, 0.1)
    assert verify(table, within(1, table, contract, measure)).status == "proven"


def test_adders_and_comparators_go_in_place_for_no_more_t():
    assert within(0, functions.adder(32)).t_count == 8 * 31 - 1
    assert within(0, functions.comparator(32)).t_count == 8 * 32 - 1


@pytest.mark.parametrize("n", [4, 5, 12, 33])
def test_an_and_of_n_inputs_needs_one_qubit_clean_or_borrowed(n):
    f = conjunction(n)
    assert within(1, f).t_count == 8 * n - 9
    borrowing = build_oracle(f, Options(max_ancillas=0), Search(), n_borrowed=1)
    assert borrowing.n_qubits == n + 2
    assert borrowing.t_count <= 16 * n - 26
    assert quick_check(f, borrowing, n_borrowed=1)


def test_pebbling_a_formula_on_a_third_of_its_qubits_costs_under_three_times_the_t():
    f = three_sat(24, 40)
    free = synthesize(f, effort="fast", resynthesis=False)
    assert within(free.n_ancillas // 3, f).t_count < 3 * free.t_count


def test_allowing_measurement_never_costs_t_without_an_ancilla():
    f = BooleanFunction.from_expression("a & b & c ^ d & a")
    assert within(0, f, "phase", True).t_count == within(0, f, "phase").t_count == 7


def test_a_long_narrow_chain_is_held_on_borrowed_qubits():
    text = "x0"
    for i in range(1, 48):
        text = f"({text}) {'&|'[i % 2]} x{i}"
    assert within(1, BooleanFunction.from_expression(text)).t_count < 20_000


def test_no_ancilla_at_all_is_refused_where_it_is_impossible():
    message = "'a & b & c' has no Clifford\\+T oracle without an ancilla, and max_ancillas is 0"
    with pytest.raises(ExactTError, match=message):
        synthesize(BooleanFunction.from_expression("a & b & c"), max_ancillas=0)


def test_an_input_that_is_not_read_is_borrowed():
    f = BooleanFunction.from_expression("a & b & c", variables=list("abcd"))
    assert within(0, f).verified == "proven"


def test_a_budget_that_takes_too_many_gates_gives_a_nested_oracle_and_a_warning(few_gates):
    f = functions.multiplier(4)
    with pytest.warns(UserWarning, match="gates with max_ancillas=1, so the oracle is nested"):
        oracle = within(1, f)
    assert oracle.is_nested
    assert oracle.verified == verify(f, oracle).status == "proven"
