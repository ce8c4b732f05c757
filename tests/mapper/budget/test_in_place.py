import pytest

from exact_t import BooleanFunction
from exact_t.circuit.oracle import Oracle
from exact_t.mapper.budget.in_place import borrowing_circuit
from exact_t.mapper.budget.network import Network
from exact_t.verify import quick_check

CHAIN = BooleanFunction.from_expression("((((a & b | c) & d ^ a) & e | f) & b ^ c) & g")


@pytest.mark.parametrize("contract", ["xor", "phase"])
@pytest.mark.parametrize("n_clean", [0, 2])
def test_a_chain_runs_on_borrowed_qubits_for_16_t_an_and(contract, n_clean):
    network = Network.of(CHAIN.xag)
    n_dirty = len(network.ands) - 1 - n_clean
    circuit = borrowing_circuit(network, contract == "phase", n_clean, n_dirty)
    circuit.absorb_phase()
    assert circuit.t_count <= 16 * len(network.ands)
    oracle = Oracle(circuit, contract, CHAIN.n_in, int(contract == "xor"))
    assert quick_check(CHAIN, oracle, n_borrowed=n_dirty)
    assert borrowing_circuit(network, contract == "phase", n_clean, n_dirty - 1) is None


def test_a_product_of_two_products_is_no_chain():
    network = Network.of(BooleanFunction.from_expression("(a & b ^ c) & (d & e ^ f)").xag)
    assert borrowing_circuit(network, False, 0, 8) is None
