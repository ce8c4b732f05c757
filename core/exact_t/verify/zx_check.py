"""PyZX's opinion of a small unitary circuit, from the tensor of its ZX diagram."""

from itertools import product
from typing import Any

from exact_t.circuit.gates import NONE, Circuit
from exact_t.verify.gate_rules import EIGHTHS
from exact_t.verify.specification import ZERO, Specification

MAX_LEGS = 13  # outputs, and inputs that do not start at 0
MAX_GATES = 400

_NAMES = {"x": "NOT", "h": "HAD", "cx": "CNOT", "cz": "CZ"}


def suits_pyzx(spec: Specification, circuit: Circuit) -> bool:
    """Say whether the tensor is small enough to be worked out in a fraction of a second."""
    small = (
        circuit.n_qubits + len(_open_qubits(spec)) <= MAX_LEGS and spec.function.n_in <= MAX_LEGS
    )
    if not small or not 0 < len(circuit.gates) <= MAX_GATES:
        return False
    return not circuit.measurements and all(gate[3] == NONE for gate in circuit.gates)


def pyzx_accepts(spec: Specification, circuit: Circuit) -> bool:
    """Compare the tensor, scalar kept, with the specification, in floating point."""
    import numpy as np

    n_qubits, opened, f = circuit.n_qubits, _open_qubits(spec), spec.function
    tensor = _tensor(circuit, opened)
    amplitudes = []
    for x, y in product(range(1 << f.n_in), product((0, 1), repeat=len(spec.free))):
        if (outputs := f(x)) is None:
            continue
        signals, offsets = (x | outputs << f.n_in) << 1, dict(zip(spec.free, y, strict=True))
        index: list[int | slice] = [slice(None)] * n_qubits
        for qubit, signal in spec.ends(circuit):
            index[qubit] = signals >> signal & 1 ^ offsets.get(qubit, 0)
        index += [signals >> spec.start[qubit] & 1 ^ offsets.get(qubit, 0) for qubit in opened]
        found = tensor[tuple(index)] * (-1) ** (signals >> spec.sign & 1)
        amplitudes.append(np.linalg.norm(found) if spec.phase == "any" else found)
    expected = np.exp(-0.25j * np.pi * circuit.phase) if spec.phase == "exact" else amplitudes[0]
    return bool(np.allclose(amplitudes, expected) and np.isclose(abs(expected), 1))


def _open_qubits(spec: Specification) -> list[int]:
    return sorted({*spec.free, *[q for q, signal in enumerate(spec.start) if signal != ZERO]})


def _tensor(circuit: Circuit, opened: list[int]) -> Any:
    """Return the tensor, with an index for each output and then for each open input."""
    from fractions import Fraction

    import pyzx

    diagram = pyzx.Circuit(circuit.n_qubits)
    for name, a, b, _ in circuit.gates:
        if name in EIGHTHS:
            diagram.add_gate("ZPhase", a, Fraction(EIGHTHS[name], 4))
        else:
            diagram.add_gate(_NAMES[name], *((a,) if b == NONE else (a, b)))
    graph = diagram.to_graph()
    graph.apply_state("".join("/" if q in opened else "0" for q in range(circuit.n_qubits)))
    return graph.to_tensor(preserve_scalar=True, strategy="naive")
