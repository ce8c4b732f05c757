"""Comparisons of circuits, by tket's own unitaries."""

import numpy as np
from pytket.circuit import Circuit, Conditional, OpType

from exact_t_tket import ExactTPass

CLIFFORD_T = {"X", "Z", "H", "S", "Sdg", "T", "Tdg", "CX", "CZ"}
MEASURED = CLIFFORD_T | {"Measure", "Reset"}


def holding(op, qubits=None, n_qubits=None):
    qubits = list(range(op.n_qubits)) if qubits is None else qubits
    return Circuit(n_qubits or len(qubits)).add_gate(op, qubits)


def rewrite(circuit, **options):
    result = circuit.copy()
    ExactTPass(**options).apply(result)
    return result


def bits(number, width):
    """A number as tket's boxes write it."""
    return tuple(bool(number >> i & 1) for i in reversed(range(width)))


def gate_names(circuit):
    """Every name, also under conditions."""
    names = []
    for step in circuit:
        op = step.op
        while isinstance(op, Conditional):
            op = op.op
        names.append(op.type.name)
    return names


def t_count(circuit):
    return sum(name in ("T", "Tdg") for name in gate_names(circuit))


def padded(state, n_qubits):
    """The state, with further qubits in 0."""
    return np.kron(state, np.eye(1, 2**n_qubits // len(state))[0])


def random_state(n_qubits, clean=()):
    state = np.random.default_rng(n_qubits).normal(size=(2**n_qubits, 2)) @ [1, 1j]
    state[np.arange(2**n_qubits) & sum(1 << n_qubits - 1 - qubit for qubit in clean) != 0] = 0
    return state / np.linalg.norm(state)


def final_state(circuit, state, seed=0):
    """Run one shot. tket's simulator takes no measurement, so it supplies each op's matrix."""
    assert not circuit.has_implicit_wireswaps
    rng, values = np.random.default_rng(seed), dict.fromkeys(circuit.bits, 0)
    axes = {qubit: i for i, qubit in enumerate(circuit.qubits)}
    tensor = padded(state, len(axes)).reshape([2] * len(axes)) * np.exp(1j * np.pi * circuit.phase)
    for step in circuit:
        op, args, is_on = step.op, step.args, True
        while isinstance(op, Conditional):
            is_on &= sum(values[bit] << i for i, bit in enumerate(args[: op.width])) == op.value
            op, args = op.op, args[op.width :]
        if not is_on or op.type == OpType.Barrier:
            continue
        places = [axes[unit] for unit in args if unit in axes]
        if op.type in (OpType.Measure, OpType.Reset):
            halves = np.moveaxis(tensor, places[0], 0)
            outcome = int(rng.random() < np.linalg.norm(halves[1]) ** 2)
            matrix = np.zeros((2, 2))
            matrix[outcome * (op.type == OpType.Measure), outcome] = 1
            matrix /= np.linalg.norm(halves[outcome])
            values.update(dict.fromkeys(args[1:], outcome))
        else:
            matrix = Circuit(len(places)).add_gate(op, range(len(places))).get_unitary()
        front = np.moveaxis(tensor, places, range(len(places)))
        product = (matrix @ front.reshape(len(matrix), -1)).reshape(front.shape)
        tensor = np.moveaxis(product, range(len(places)), places)
    return tensor.ravel()


def assert_same_action(reference, result, clean=()):
    """Compare on a random state, which tells any two unitaries apart, global phase included.

    After a measurement, the phase of a whole shot has no meaning.
    """
    assert result.qubits[: reference.n_qubits] == reference.qubits
    state = random_state(reference.n_qubits, clean)
    expected = padded(reference.get_unitary() @ state, result.n_qubits)
    if "Measure" in gate_names(result):
        for seed in range(3):
            assert abs(np.vdot(expected, final_state(result, state, seed))) > 1 - 1e-9
    else:
        assert np.allclose(final_state(result, state), expected, atol=1e-9, rtol=0)
