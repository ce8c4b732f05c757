"""The high-level-synthesis plugin, registered as `exact_t` for each gate that it knows."""

from typing import Any

from qiskit.circuit import Operation, QuantumCircuit
from qiskit.transpiler.passes.synthesis.plugin import HighLevelSynthesisPlugin


class ExactTPlugin(HighLevelSynthesisPlugin):
    """Synthesise one gate as unitary Clifford+T, on the ancillas that Qiskit offers.

    Its options are `effort`, `seed` and `verify`. It declines a gate that it cannot improve, so
    list another method after it: `HLSConfig(IntComp=["exact_t", "default"])`.
    """

    def run(
        self,
        high_level_object: Operation,
        coupling_map: object = None,
        target: object = None,
        qubits: object = None,
        **options: Any,
    ) -> QuantumCircuit | None:
        """Return a circuit on the gate's qubits, then clean ancillas, then dirty ones."""
        # Late: Qiskit loads every plugin in every transpilation.
        from exact_t.errors import BudgetError
        from exact_t.reversible.rewrite import Rewriter
        from exact_t_qiskit.reading import rewrite_body
        from exact_t_qiskit.writing import write_circuit

        n = high_level_object.num_qubits
        n_clean, n_dirty = (options.get(f"num_{kind}_ancillas", 0) for kind in ("clean", "dirty"))
        circuit = QuantumCircuit(n + n_clean + n_dirty)
        circuit.append(high_level_object, range(n))
        ours = {name: options[name] for name in ("effort", "seed", "verify") if name in options}
        try:
            clean = tuple(range(n, n + n_clean))
            body = rewrite_body(circuit, Rewriter(max_ancillas=0, **ours), clean)
        except BudgetError:
            return None
        return _trimmed(write_circuit(body), n) if body.changed else None


def _trimmed(circuit: QuantumCircuit, least: int) -> QuantumCircuit:
    """Drop the last qubits if they are idle, so that Qiskit may lend them elsewhere."""
    used = [circuit.find_bit(qubit).index for step in circuit.data for qubit in step.qubits]
    width = max(least, max(used, default=0) + 1)
    trimmed = QuantumCircuit(circuit.qubits[:width], global_phase=circuit.global_phase)
    for step in circuit.data:
        trimmed._append(step)
    return trimmed
