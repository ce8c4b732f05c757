import pytest

from exact_t.reversible.operations import Flip, Instruction, Opaque, Sign, closed
from tests.reversible.simulator import gates, rewritten, t_count


def mcx(n):
    return Flip(n, tuple((qubit, int(qubit != 1)) for qubit in range(n)))


@pytest.mark.parametrize("n", range(2, 9))
def test_n_controls_take_8n_minus_9_t_on_one_ancilla(n):
    result, _ = rewritten(gates(mcx(n)), n + 1)
    assert (t_count(result), result.n_ancillas) == (8 * n - 9, int(n > 2))


@pytest.mark.parametrize("n", range(2, 9))
@pytest.mark.parametrize("is_z", [False, True])
def test_n_controls_take_4n_minus_6_t_with_measurement(n, is_z):
    gate = Sign((*mcx(n).controls, (n, 0))) if is_z else mcx(n)
    assert t_count(rewritten(gates(gate), n + 1, measure=True)[0]) == max(4, 4 * n - 6)


@pytest.mark.parametrize("n", range(3, 8))
def test_with_no_budget_idle_qubits_are_borrowed(n):
    many, _ = rewritten(gates(mcx(n)), 2 * n - 1, max_ancillas=0, effort="fast")
    one, _ = rewritten(gates(mcx(n)), n + 2, max_ancillas=0, effort="fast")
    assert (many.n_ancillas, one.n_ancillas) == (0, 0)
    assert t_count(many) == 8 * n - 8
    assert 0 < t_count(one) <= 16 * n - 30


@pytest.mark.parametrize(("measure", "expected"), [(False, 24), (True, 12)])
def test_a_pair_on_a_target_in_any_state_costs_its_ands_once(measure, expected):
    circuit = gates(mcx(4), Opaque((0, 4), diagonal=(0,)), mcx(4))
    assert t_count(rewritten(circuit, 5, measure=measure)[0]) == expected


def test_many_targets_cost_what_one_does():
    gate = Instruction(tuple(Flip(target, closed(0, 1, 2, 3)) for target in (4, 5, 6)))
    assert t_count(rewritten([gate], 7)[0]) == 23
