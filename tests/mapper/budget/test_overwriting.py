import pytest

from exact_t import UInt, classical_function, functions, select, synthesize, verify
from exact_t.circuit.oracle import Oracle
from exact_t.mapper.budget.network import Network
from exact_t.mapper.budget.overwriting import accumulating_circuit, overwritten
from exact_t.mapper.budget.rows import in_rows
from exact_t.mapper.budget.strategy import budget_plans
from exact_t.mapper.plans import Goal
from exact_t.solver.search import Search
from exact_t.verify import quick_check
from tests.random_functions import CONTRACTS, random_arithmetic

Word = UInt[16]


@classical_function
def largest(a: Word, b: Word, c: Word, d: Word) -> Word:
    x, y = select(a < b, b, a), select(c < d, d, c)
    return select(x < y, y, x)


@pytest.mark.parametrize(("contract", "measure"), CONTRACTS)
def test_every_narrow_plan_of_word_arithmetic_is_right(contract, measure):
    n_checked = 0
    for seed in range(8):
        f = random_arithmetic(seed, 1 if contract == "phase" else None, n_steps=2)
        n_out, budget = 0 if contract == "phase" else f.n_out, 2 + seed % 4
        goal = Goal(contract, measure, Search("fast"), f.n_in + n_out + budget)
        for plan in budget_plans([f.xag, *filter(None, [in_rows(f.xag)])], goal, budget, 0):
            circuit = plan.emit()
            circuit.absorb_phase()
            assert goal.admits(circuit)
            assert quick_check(f, Oracle(circuit, contract, f.n_in, n_out))
            n_checked += 1
    assert n_checked >= 8


def test_an_addition_that_is_read_again_overwrites_its_operand():
    network = Network.of(functions.mod_add(65521).xag)
    done = overwritten(network, 2)
    assert done.rest.n_in <= network.n_in + 2
    assert len(done.rest.ands) <= len(network.ands) - 16


def test_modular_addition_on_four_ancillas_costs_under_four_times_the_t():
    f = functions.mod_add(65521)
    narrow = synthesize(f, effort="fast", max_ancillas=4)
    assert narrow.t_count < 4 * synthesize(f, effort="fast").t_count
    assert verify(f, narrow)


def test_the_largest_of_four_words_takes_an_ancilla_for_each_comparison():
    assert synthesize(largest, effort="fast", max_ancillas=3).t_count <= 1067


@pytest.mark.parametrize("contract", ["clean", "compute"])
def test_stages_work_on_the_outputs_while_those_start_at_0(contract):
    f = functions.adder(5, carry=True)
    circuit = accumulating_circuit(Network.of(f.xag), 0, contract == "compute")
    circuit.absorb_phase()
    assert verify(f, Oracle(circuit, contract, f.n_in, f.n_out)).status == "proven"
