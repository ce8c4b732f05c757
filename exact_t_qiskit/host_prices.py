"""What Qiskit's own Clifford+T pipeline pays for a gate."""

from functools import cache
from math import pi

from qiskit.circuit import ControlledGate, Operation, QuantumCircuit, library
from qiskit.exceptions import QiskitError
from qiskit.transpiler import (
    StagedPassManager,
    generate_preset_clifford_t_pass_manager,
)

from exact_t_qiskit.library_gates import recognise
from exact_t_qiskit.modifiers import gate_class, unwrap

# Qiskit takes exponential time on these, so it is not asked above so many qubits.
_MAX_QUBITS = {
    library.BitFlipOracleGate: 9,
    library.PhaseOracleGate: 8,
    library.DiagonalGate: 6,
    library.UnitaryGate: 2,
}
_MAX_GREEDY_COMPARATOR = 7
# A plain `control()` puts each gate of a definition under control: 59,000 gates for a comparator.
_MAX_CONTROLLED_GATE_BY_GATE = 8


class HostPrices:
    """Qiskit's T counts at level 2, given as many clean ancillas as we may take."""

    def __init__(self, max_ancillas: int | None) -> None:
        self._max_ancillas = max_ancillas
        self._known: dict[tuple, int | None] = {}

    def t_count(self, gate: Operation, n_others: int) -> int | None:
        """Price a recognised gate beside `n_others` qubits that Qiskit may borrow.

        None means that Qiskit needs finer rotations than T, or has no way at all.
        """
        modified, n = unwrap(gate), gate.num_qubits
        n_clean = n if self._max_ancillas is None else min(n, self._max_ancillas)
        n_dirty = min(n_others, n - n_clean)
        is_long = type(gate) is ControlledGate and n > _MAX_CONTROLLED_GATE_BY_GATE
        if is_long or _is_out_of_reach(modified.base, n_clean):
            return None
        key = (type(gate), modified.base.name, recognise(modified, tuple(range(n))), n_dirty)
        if key not in self._known:
            circuit = QuantumCircuit(n + n_dirty + n_clean)
            circuit.h(range(n + n_dirty))
            circuit.barrier()
            circuit.append(gate, range(n))
            self._known[key] = _transpiled_t_count(circuit)
        return self._known[key]


def _is_out_of_reach(base: Operation, n_clean: int) -> bool:
    kind, n = gate_class(base), base.num_qubits
    if kind is library.IntegerComparatorGate:
        return n_clean < n - 2 and n > _MAX_GREEDY_COMPARATOR
    if kind is library.WeightedSumGate:
        return n_clean < base.num_sum_qubits
    return n > _MAX_QUBITS.get(kind, n)


def _transpiled_t_count(circuit: QuantumCircuit) -> int | None:
    try:
        rotations = _rotation_pipeline().run(circuit)
    except QiskitError:
        return None
    eighths = [4 * float(step.params[0]) / pi for step in rotations.data if step.name == "rz"]
    if any(abs(angle - round(angle)) > 1e-9 for angle in eighths):
        return None
    counts = rotations.count_ops()
    return counts.get("t", 0) + counts.get("tdg", 0) + sum(round(angle) % 2 for angle in eighths)


@cache
def _rotation_pipeline() -> StagedPassManager:
    """The preset pipeline, up to where it would approximate rotations."""
    pipeline = generate_preset_clifford_t_pass_manager(2)
    pipeline.t_translation = pipeline.t_optimization = None
    return pipeline
