import json

import numpy as np
import pytest
from pytket.qasm import circuit_from_qasm_str
from qiskit import qasm2, qasm3
from qiskit.quantum_info import Operator

from exact_t import Oracle, functions
from exact_t.circuit.costs import Footprint
from exact_t.circuit.gates import NONE
from exact_t.circuit.nested import Call, NestedCircuit
from exact_t.commands.summary import render, summary
from exact_t.mapper.budget.commutators import commutator_circuit

LOADERS = {
    "qiskit 2": lambda oracle: Operator(qasm2.loads(oracle.to_qasm(2))).data,
    "qiskit 3": lambda oracle: Operator(qasm3.loads(oracle.to_qasm(3))).data,
    "tket": lambda oracle: circuit_from_qasm_str(oracle.to_qasm(2)).get_unitary(),
}


@pytest.mark.parametrize("host", LOADERS)
def test_hosts_read_nested_openqasm_as_the_listed_gates(host):
    circuit = commutator_circuit(functions.comparator(2).xag, "xor", 2)
    nested, listed = (Oracle(c, "xor", 4, 1) for c in (circuit, circuit.written_out()))
    assert nested.to_qasm().count("gate ") > 2
    assert np.allclose(LOADERS[host](nested), LOADERS[host](listed))


def test_counts_of_thousands_of_digits_are_shown_everywhere():
    doubling = [2 * [Call(i, (3, 4, 5))] for i in range(15_000)]
    circuit = NestedCircuit(3, [[("t", 3, NONE, NONE)], *doubling, [Call(15_000, (0, 1, 2))]])
    oracle = Oracle(circuit, "xor", 2, 1, "sampled")
    figures = summary(functions.adder(1), oracle, False)
    assert oracle.t_count == oracle.t_depth == 2**15_000
    for text in (repr(oracle), oracle._repr_html_(), render(figures, False)):
        assert "2.82e+4515" in text
    assert json.loads(render(figures, True), parse_int=len)["t_count"] == 4516
    assert Footprint.of(3, oracle.t_count, 0).code_distance(1e-4, 1e-3) == 4519
