import copy
import io
import pickle

import numpy as np
import pytest
from qiskit import QuantumCircuit, qpy, transpile
from qiskit.circuit import AnnotatedOperation, ControlledGate
from qiskit.quantum_info import Operator

from exact_t import BooleanFunction, ExactTError, functions
from exact_t_qiskit import OracleGate
from tests.qiskit_adapter.simulation import (
    CLIFFORD_T,
    assert_same_action,
    gate_names,
    holding,
    rewrite,
    t_count,
)

TABLE = [3, 0, 2, 1, 1, 1, 0, 2]
F = BooleanFunction.from_table(TABLE)
PREDICATE = BooleanFunction.from_table([1, 0, 0, 1, 1, 1, 0, 1])


def wide_formula():
    return BooleanFunction.from_expression(" & ".join(f"(a{i} | b{i})" for i in range(24)))


def test_the_definition_xors_the_function_onto_the_outputs():
    images = [state ^ TABLE[state & 7] << 3 for state in range(32)]
    assert np.allclose(Operator(OracleGate(F)).data, np.eye(32)[:, images])


def test_the_definition_of_a_phase_oracle_keeps_the_global_sign():
    signs = [(-1) ** PREDICATE(x) for x in range(8)]
    assert np.allclose(Operator(OracleGate(PREDICATE, "phase")).data, np.diag(signs))


@pytest.mark.parametrize("measure", [False, True])
@pytest.mark.parametrize("contract", ["xor", "phase", "clean", "compute"])
def test_the_pass_keeps_each_contract(contract, measure):
    gate = OracleGate(PREDICATE if contract == "phase" else F, contract)
    circuit = holding(gate)
    clean = (3, 4) if contract in ("clean", "compute") else ()
    assert_same_action(circuit, rewrite(circuit, measure=measure), clean)


@pytest.mark.parametrize("measure", [False, True])
@pytest.mark.parametrize("contract", ["clean", "compute"])
def test_the_inverse_uncomputes(contract, measure):
    gate = OracleGate(F, contract)
    circuit = holding(gate, n_qubits=6)
    circuit.cry(0.3, 3, 5)
    circuit.rz(0.8, 4)
    circuit.append(gate.inverse(), range(5))
    assert gate.inverse() != gate and gate.inverse().inverse() == gate
    assert_same_action(circuit, rewrite(circuit, measure=measure), clean=(3, 4))


def test_compute_and_uncompute_get_the_compute_price():
    gate = OracleGate(BooleanFunction.from_expression("a & b ^ c & d ^ e & f"), "compute")
    circuit = holding(gate)
    circuit.rz(0.8, 6)
    circuit.append(gate.inverse(), range(7))
    assert t_count(rewrite(circuit)) <= 2 * 8


@pytest.mark.parametrize("annotated", [None, False, True])
@pytest.mark.parametrize("gate", [OracleGate(F), OracleGate(PREDICATE, "phase")], ids=repr)
def test_controls_come_first_and_may_be_open(gate, annotated):
    twice = gate.control(1, ctrl_state=0, annotated=annotated).control(1, annotated=annotated)
    assert isinstance(twice, AnnotatedOperation if annotated else ControlledGate)
    reference = holding(gate.definition.to_gate().control(2, ctrl_state=0b01, annotated=True))
    assert Operator(twice) == Operator(reference) == Operator(twice.inverse())
    result = rewrite(holding(twice))
    assert set(gate_names(result)) <= CLIFFORD_T
    assert_same_action(reference, result)


def test_nothing_builds_the_definition_of_a_large_function():
    gate = OracleGate(wide_formula(), "phase")
    circuit = holding(gate.control(1).inverse().control(1))
    assert copy.deepcopy(circuit) == pickle.loads(pickle.dumps(circuit)) == circuit
    assert set(gate_names(rewrite(circuit, effort="fast"))) <= CLIFFORD_T
    with pytest.raises(ExactTError, match="run ExactTSynthesis first"):
        _ = gate.definition


def test_qiskit_can_transpile_it_without_the_pass():
    circuit = holding(OracleGate(F))
    assert_same_action(circuit, transpile(circuit, basis_gates=["u", "cx"], optimization_level=0))


def test_different_oracles_stay_different_through_qpy():
    circuit = QuantumCircuit(5)
    circuit.append(OracleGate(F), range(5))
    circuit.append(OracleGate(BooleanFunction.from_table(TABLE[::-1])), [4, 3, 2, 1, 0])
    circuit.append(OracleGate(PREDICATE, "phase").control(2, ctrl_state=1), range(5))
    circuit.append(OracleGate(PREDICATE).control(1), range(5))
    file = io.BytesIO()
    qpy.dump(circuit, file)
    (loaded,) = qpy.load(io.BytesIO(file.getvalue()))
    assert_same_action(circuit, loaded)
    assert_same_action(circuit, rewrite(loaded, max_ancillas=5))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("a & b",), "takes a BooleanFunction, not a str"),
        ((F, "phase"), "has one output"),
        ((F, "flip"), "oracle must be one of"),
    ],
)
def test_a_bad_oracle_is_refused_at_once(arguments, message):
    with pytest.raises(ExactTError, match=message):
        OracleGate(*arguments)


def test_an_oracle_that_needs_an_ancilla_and_gets_none_is_an_error():
    circuit = holding(OracleGate(BooleanFunction.from_expression("a & b & c")))
    with pytest.raises(ExactTError, match="ancilla"):
        rewrite(circuit, max_ancillas=0)


def test_an_oracle_with_too_many_gates_to_list_is_an_error(few_gates):
    circuit = holding(OracleGate(functions.multiplier(4)))
    with pytest.raises(ExactTError, match="gates with max_ancillas=1, too many to list"):
        rewrite(circuit, max_ancillas=1, effort="fast")
