import re
from xml.etree import ElementTree

import numpy as np
import pytest
from qiskit import qasm2, qasm3
from qiskit.quantum_info import Operator

from exact_t import BooleanFunction, functions, synthesize
from exact_t.circuit.gates import Circuit
from tests.verify.ground_truth import branches

MEASURED = synthesize(BooleanFunction.from_expression("a & b & c & ~d & e"), measure=True)


@pytest.mark.parametrize("phase", range(8))
def test_a_global_phase_becomes_gates(phase):
    circuit = Circuit(1, phase=phase)
    circuit.absorb_phase()
    assert (circuit.phase, circuit.t_count) == (0, 0)
    assert np.allclose(branches(circuit, np.eye(2))[0], np.exp(0.25j * np.pi * phase) * np.eye(2))


def test_openqasm_2_keeps_the_global_phase():
    text = synthesize(BooleanFunction.from_expression("a | b"), "phase").to_qasm()
    assert Operator(qasm2.loads(text)) == Operator(np.diag([1, -1, -1, -1]))


def test_openqasm_2_has_only_the_promised_registers_and_gates():
    words = set(re.findall(r"^(?:if\(m0==1\) )?(\w+)", MEASURED.to_qasm(), re.M))
    gates = {"x", "z", "h", "s", "sdg", "t", "tdg", "cx", "cz", "measure"}
    assert words - gates == {"OPENQASM", "include", "qreg", "creg"}
    assert [register.name for register in qasm2.loads(MEASURED.to_qasm()).qregs] == [
        "inp",
        "out",
        "anc",
    ]


def test_both_versions_of_openqasm_hold_the_same_gates():
    def gates(circuit):
        for step in circuit.data:
            inner = step.operation.blocks[0].data[0] if step.name == "if_else" else step
            yield step.name, inner.name, sorted(circuit.find_bit(q).index for q in step.qubits)

    two, three = qasm2.loads(MEASURED.to_qasm()), qasm3.loads(MEASURED.to_qasm(3))
    assert list(gates(two)) == list(gates(three))
    assert two.count_ops()["measure"] == MEASURED.measurements


def test_a_notebook_shows_the_costs_and_every_t_gate():
    page = ElementTree.fromstring(f"<div>{MEASURED._repr_html_()}</div>")
    assert [cell.text for cell in page.iter("td")][:2] == ["xor", str(MEASURED.t_count)]
    labels = [text.text for text in page.iter("{http://www.w3.org/2000/svg}text")]
    assert labels.count("T") + labels.count("T†") == MEASURED.t_count


def test_a_notebook_shows_only_the_start_of_a_long_circuit():
    html = synthesize(functions.adder(200), effort="fast")._repr_html_()
    assert "The first" in html
    assert len(html) < 100_000
