"""Gates inside other gates, and inside control flow."""

import numpy as np
import pytest
from qiskit import QuantumCircuit, qasm3
from qiskit.circuit import Parameter
from qiskit.circuit import library as lib
from qiskit.circuit.classical import expr
from qiskit.quantum_info import Statevector

from tests.qiskit_adapter.simulation import (
    CLIFFORD_T,
    assert_same_action,
    final_states,
    gate_names,
    holding,
    padded,
    random_state,
    rewrite,
    t_count,
)


def mixed(angle=0.4):
    circuit = QuantumCircuit(4, name="mixed", global_phase=0.7)
    circuit.h(0)
    circuit.mcx([0, 1, 2], 3)
    circuit.ry(angle, 1)
    circuit.append(lib.ModularAdderGate(2), [3, 1, 0, 2])
    circuit.s(2)
    return circuit


@pytest.mark.parametrize(
    "wrap",
    [
        lambda gate: gate,
        lambda gate: holding(gate, [2, 0, 3, 1]).to_instruction(),
        lambda gate: gate.inverse(annotated=True),
        lambda gate: gate.inverse(),
        lambda gate: gate.control(2, ctrl_state=1, annotated=True),
        lambda gate: gate.control(1, ctrl_state=0, annotated=False),
        lambda gate: holding(gate.inverse(annotated=True)).to_gate().control(1, annotated=True),
        lambda gate: gate.power(-2, annotated=True),
    ],
)
def test_oracles_are_found_inside_a_gate_with_a_global_phase(wrap):
    circuit = holding(wrap(mixed().to_gate()))
    result = rewrite(circuit, max_ancillas=4)
    assert t_count(result) >= 15
    assert not any(step.operation.num_qubits > 3 for step in result.data)
    assert_same_action(circuit, result)


@pytest.mark.parametrize("annotated", [False, True])
def test_a_controlled_gate_keeps_the_value_bound_to_its_parameter(annotated):
    theta = Parameter("theta")
    definition = QuantumCircuit(3)
    definition.ccx(0, 1, 2)
    definition.ry(theta, 0)
    circuit = holding(definition.to_gate().control(1, annotated=annotated))
    expected = holding(definition.assign_parameters([0.9]).to_gate().control(1, annotated=True))
    assert_same_action(expected, rewrite(circuit, max_ancillas=3).assign_parameters([0.9]))
    if not annotated:
        assert_same_action(expected, rewrite(circuit.assign_parameters([0.9]), max_ancillas=3))


def test_a_control_skips_the_outer_gates_that_undo_each_other():
    definition = QuantumCircuit(3)
    definition.h(2)
    definition.ccx(0, 1, 2)
    definition.z(2)
    definition.ccx(0, 1, 2)
    definition.h(2)
    circuit = holding(definition.to_gate().control(1, annotated=True))
    result = rewrite(circuit)
    assert set(gate_names(result)) <= CLIFFORD_T and t_count(result) <= 8
    assert_same_action(circuit, result)


def test_the_comparators_of_a_piecewise_rotation_are_found():
    circuit = holding(lib.PiecewiseLinearPauliRotationsGate(3, [0, 5], [0.1, 0.2], [0, 0.3]))
    result = rewrite(circuit)
    assert t_count(result) > 0 and "IntComp" not in gate_names(result)
    assert_same_action(circuit, result)


def test_a_gate_with_nothing_to_save_stays_whole():
    rotations = QuantumCircuit(2, name="rotations")
    rotations.ry(0.2, 0)
    rotations.cx(0, 1)
    circuit = holding(rotations.to_gate(label="mine"), n_qubits=3)
    circuit.ccx(0, 1, 2)
    first = rewrite(circuit).data[0].operation
    assert (first.name, first.label) == ("rotations", "mine")


def test_a_gate_whose_oracle_cannot_be_rewritten_stays_whole():
    circuit = holding(mixed().to_gate(label="mine"))
    circuit.data[0].operation.definition.data.pop(3)
    (step,) = rewrite(circuit, max_ancillas=0).data
    assert step.operation.label == "mine"


def test_measurements_inside_an_instruction_keep_their_bits():
    inner = QuantumCircuit(3, 2)
    inner.ccx(0, 1, 2)
    inner.measure([2, 0], [0, 1])
    circuit = QuantumCircuit(3, 2)
    circuit.append(inner.to_instruction(), [1, 2, 0], [1, 0])
    result = rewrite(circuit)
    measured = [step for step in result.data if step.name == "measure"]
    pairs = {(step.qubits[0], step.clbits[0]) for step in measured}
    assert pairs == {(circuit.qubits[0], circuit.clbits[1]), (circuit.qubits[1], circuit.clbits[0])}
    assert t_count(result) == 7


def branching(coin):
    """A circuit with control flow, and what it does on qubits 0 to 3 when qubit 4 reads `coin`."""
    circuit, flat = QuantumCircuit(5, 1), QuantumCircuit(5)
    if coin:
        circuit.x(4)
        flat.x(4)
    circuit.measure(4, 0)
    with circuit.if_test((circuit.clbits[0], 1)) as otherwise:
        circuit.mcx([3, 1, 2], 0)
    with otherwise:
        circuit.append(lib.PhaseOracleGate("~(a & b & c)"), [2, 0, 1])
    flat.mcx([3, 1, 2], 0) if coin else flat.append(lib.PhaseOracleGate("~(a & b & c)"), [2, 0, 1])
    with circuit.for_loop(range(2)) as i:
        circuit.rx(i * 0.3, 0)
        circuit.mcx([0, 1, 2], 3)
        with circuit.if_test((circuit.clbits[0], 1)):
            circuit.break_loop()
    for i in range(1 if coin else 2):
        flat.rx(i * 0.3, 0)
        flat.mcx([0, 1, 2], 3)
    with circuit.switch(circuit.cregs[0]) as case:
        with case(0):
            circuit.cswap(1, 3, 0)
        with case(case.DEFAULT):
            circuit.h(1)
    flat.h(1) if coin else flat.cswap(1, 3, 0)
    return circuit, flat


@pytest.mark.parametrize("measure", [False, True])
@pytest.mark.parametrize("coin", [0, 1])
def test_oracles_are_found_in_branches_and_loops(coin, measure):
    circuit, flat = branching(coin)
    result = rewrite(circuit, measure=measure)
    assert not {"mcx", "cswap", "Phase Oracle"} & set(gate_names(result))
    state = random_state(5, clean=[4])
    expected = padded(Statevector(state).evolve(flat).data, result.num_qubits)
    for final in final_states(result, state):
        assert np.isclose(abs(np.vdot(expected, final)), 1)


def test_the_exit_of_a_loop_spans_the_new_bits_too():
    result = rewrite(branching(0)[0], measure=True)
    (loop,) = [step.operation for step in result.data if step.name == "for_loop"]
    exit_ = loop.blocks[0].data[-1].operation.blocks[0].data[-1].operation
    assert (exit_.name, exit_.num_qubits) == ("break_loop", loop.num_qubits)
    assert exit_.num_clbits == loop.num_clbits == 2


def test_variables_survive_in_a_while_loop_and_a_box():
    circuit = QuantumCircuit(4, 1)
    again = circuit.add_var("again", True)
    with circuit.while_loop(again, label="loop"):
        with circuit.box():
            circuit.mcx([0, 1, 2], 3)
        circuit.store(again, expr.logic_not(again))
    result = rewrite(circuit, measure=True)
    assert t_count(result) <= 8 and "mcx" not in gate_names(result)
    assert result.data[-1].operation.label == "loop"
    assert "while (again)" in qasm3.dumps(result)


def test_a_clean_qubit_is_not_taken_for_clean_inside_a_loop():
    circuit, flat = QuantumCircuit(3), QuantumCircuit(3)
    with circuit.for_loop(range(2)):
        circuit.ccx(0, 1, 2)
        circuit.ry(0.5, 2)
    circuit.ccx(1, 0, 2)
    for _ in range(2):
        flat.ccx(0, 1, 2)
        flat.ry(0.5, 2)
    flat.ccx(1, 0, 2)
    result = rewrite(circuit, clean_qubits=[2])
    state = random_state(3, clean=[2])
    expected = padded(Statevector(state).evolve(flat).data, result.num_qubits)
    assert np.allclose(final_states(result, state, 1)[0], expected)
