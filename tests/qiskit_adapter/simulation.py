"""Comparisons of circuits, by Qiskit's own simulators."""

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit import ControlFlowOp
from qiskit.quantum_info import Statevector, random_statevector
from qiskit.transpiler import PassManager
from qiskit.transpiler.passes import HighLevelSynthesis
from qiskit_aer import AerSimulator

from exact_t_qiskit import ExactTSynthesis

CLIFFORD_T = {"x", "z", "h", "s", "sdg", "t", "tdg", "cx", "cz"}
MEASURED = CLIFFORD_T | {"measure", "reset", "if_else"}
_AER_BASIS = ["u", "ccx", "swap", "if_else", "for_loop", "while_loop", "switch_case", "break_loop"]


def holding(gate, qubits=None, n_qubits=None):
    circuit = QuantumCircuit(n_qubits or gate.num_qubits)
    circuit.append(gate, range(gate.num_qubits) if qubits is None else qubits)
    return circuit


def rewrite(circuit, **options):
    return PassManager([ExactTSynthesis(**options)]).run(circuit)


def gate_names(circuit):
    """Every name, also inside control flow."""
    names = []
    for step in circuit.data:
        names.append(step.name)
        if isinstance(step.operation, ControlFlowOp):
            names += [name for block in step.operation.blocks for name in gate_names(block)]
    return names


def t_count(circuit):
    return sum(name in ("t", "tdg") for name in gate_names(circuit))


def padded(state, n_qubits):
    """The state, with further qubits in 0."""
    return np.pad(np.asarray(state), (0, 2**n_qubits - len(state)))


def random_state(n_qubits, clean=()):
    state = random_statevector(2**n_qubits, seed=n_qubits).data
    state[np.arange(2**n_qubits) & sum(1 << qubit for qubit in clean) != 0] = 0
    return state / np.linalg.norm(state)


def final_states(circuit, state, n_shots=4):
    """The state at the end of each of some shots."""
    run = QuantumCircuit(circuit.qubits, circuit.clbits, *circuit.cregs)
    run.set_statevector(padded(state, circuit.num_qubits))
    unroll = HighLevelSynthesis(basis_gates=[*MEASURED, *_AER_BASIS], qubits_initially_zero=False)
    run.compose(unroll(circuit), inplace=True)
    run.save_statevector(pershot=True)
    simulator = AerSimulator(method="statevector", max_parallel_threads=1, fusion_enable=False)
    result = simulator.run(run, shots=n_shots, seed_simulator=1).result()
    return [np.asarray(state) for state in result.data()["statevector"]]


def assert_same_action(reference, result, clean=()):
    """Compare on a random state, which tells any two unitaries apart, global phase included.

    After a measurement, the phase of a whole shot has no meaning.
    """
    state = random_state(reference.num_qubits, clean)
    expected = padded(Statevector(state).evolve(reference).data, result.num_qubits)
    if "measure" in gate_names(result):
        for final in final_states(result, state):
            assert abs(np.vdot(expected, final)) > 1 - 1e-9
    else:
        final = Statevector(padded(state, result.num_qubits)).evolve(result)
        assert np.allclose(final.data, expected, atol=1e-9, rtol=0)
