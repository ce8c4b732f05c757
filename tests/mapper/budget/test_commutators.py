import pytest

from exact_t import Oracle, functions, verify
from exact_t.mapper.budget.commutators import commutator_circuit
from exact_t.options import CONTRACTS
from tests.random_functions import random_function


def oracle_of(f, circuit, contract):
    return Oracle(circuit, contract, f.n_in, 0 if contract == "phase" else f.n_out)


@pytest.mark.parametrize("contract", CONTRACTS)
@pytest.mark.parametrize("budget", [1, 2, 5])
def test_commutators_are_right_both_nested_and_gate_by_gate(contract, budget):
    fs = [random_function(s, 1 if contract == "phase" else 1 + s % 4, 7, 16) for s in range(24)]
    for f in (f for f in fs if f.n_in >= 2):
        circuit = commutator_circuit(f.xag, contract, budget)
        nested, listed = (oracle_of(f, c, contract) for c in (circuit, circuit.written_out()))
        assert nested.n_ancillas <= budget
        assert verify(f, nested).status == verify(f, listed).status == "proven"
        assert (nested.t_count, nested.cnots) == (listed.t_count, listed.cnots)
        assert nested.t_depth >= listed.t_depth


def test_a_deep_network_is_proven_on_one_ancilla_and_costs_less_on_more():
    f = functions.multiplier(16)
    one, many = (oracle_of(f, commutator_circuit(f.xag, "xor", k), "xor") for k in (1, 100))
    assert verify(f, one).status == verify(f, many).status == "proven"
    assert many.t_count**2 < one.t_count
