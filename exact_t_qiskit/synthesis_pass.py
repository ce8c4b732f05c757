"""The transpiler pass."""

from collections.abc import Iterable
from os import PathLike
from typing import TYPE_CHECKING, Literal

from qiskit.circuit import CircuitInstruction, QuantumCircuit, Qubit
from qiskit.converters import circuit_to_dag, dag_to_circuit
from qiskit.dagcircuit import DAGCircuit
from qiskit.transpiler import CouplingMap, Target, TransformationPass

from exact_t.errors import ExactTError
from exact_t.options import Effort
from exact_t.reversible.hosts.settings import Settings
from exact_t.reversible.report import Report
from exact_t_qiskit.reading import rewrite_body
from exact_t_qiskit.writing import write_circuit

if TYPE_CHECKING:
    from exact_t import Library


class ExactTSynthesis(TransformationPass):
    """Rewrite every classical oracle in a circuit as Clifford+T, with few T gates.

    The circuit acts as before on every input state, global phase included. Its qubits keep their
    places. Ancillas come after them, and start and end in 0. In a preset pipeline the pass
    belongs in `pre_init`, before high-level synthesis takes the oracles apart.

    Args:
        measure: Erase ancillas by measurement and `if_test`, which about halves the T count.
            This adds a one-bit register: `original_counts` takes it out of the counts.
        effort: `"fast"`, `"default"` or `"high"`.
        max_ancillas: The most qubits to add. With 0, the circuit's own are borrowed.
        seed: The seed of the searches.
        verify: Prove each rewriting right, where by default it gets a quick check.
        clean_qubits: The qubits, or their indices, that start in 0; or `"all"`. No other is
            assumed to.
        target: A `Target` or a `CouplingMap`, whose width is not exceeded.
        library: A `Library` of solved blocks, or the path of one.

    After a run, `report` and the property `exact_t_report` say what was found and what it costs.

    >>> from qiskit.transpiler import PassManager
    >>> circuit = QuantumCircuit(5)
    >>> _ = circuit.mcx([0, 1, 2, 3], 4)
    >>> synthesis = ExactTSynthesis(measure=True)
    >>> _ = PassManager([synthesis]).run(circuit)
    >>> synthesis.report.t_before, synthesis.report.t_after <= 12
    (23, True)
    """

    def __init__(
        self,
        measure: bool = False,
        effort: Effort = "default",
        max_ancillas: int | None = None,
        *,
        seed: int = 0,
        verify: bool = False,
        clean_qubits: Iterable[int | Qubit] | Literal["all"] = (),
        target: Target | CouplingMap | None = None,
        library: "Library | str | PathLike[str] | None" = None,
    ) -> None:
        super().__init__()
        options = {"measure": measure, "effort": effort, "seed": seed, "verify": verify}
        width = _width(target, measure)
        self._settings = Settings(max_ancillas, clean_qubits, width, library=library, **options)
        self.report: Report | None = None

    def run(self, dag: DAGCircuit) -> DAGCircuit:
        """Return the rewritten DAG, or the same one if there is nothing to do."""
        self.report = None
        is_physical = self.property_set["layout"] is not None
        rewriter = self._settings.rewriter(dag.num_qubits(), may_grow=not is_physical)
        body = rewrite_body(_in_written_order(dag), rewriter, self._settings.clean(dag.qubits))
        self.report = self.property_set["exact_t_report"] = rewriter.report
        if not body.changed:
            return dag
        result = circuit_to_dag(write_circuit(body), copy_operations=False)
        if result.num_qubits() > dag.num_qubits():
            self._declare_ancillas(result.qubits, dag.num_qubits())
        return result

    def _declare_ancillas(self, qubits: list[Qubit], n_before: int) -> None:
        """Make the ancillas inputs of the pipeline, as the layout of the result requires."""
        self.property_set["original_qubit_indices"] = {qubit: i for i, qubit in enumerate(qubits)}
        self.property_set["num_input_qubits"] = len(qubits)
        if (permutation := self.property_set["virtual_permutation_layout"]) is not None:
            for i in range(n_before, len(qubits)):
                permutation.add(qubits[i], i)


def _width(target: Target | CouplingMap | None, measure: bool) -> int | None:
    if target is None:
        return None
    if isinstance(target, CouplingMap):
        return target.size()
    if not isinstance(target, Target):
        raise ExactTError(f"target is a Target or a CouplingMap, not a {type(target).__name__}")
    if measure and "if_else" not in target.operation_names:
        raise ExactTError("measure=True needs 'if_else', which the target does not have")
    return target.num_qubits or None


def _in_written_order(dag: DAGCircuit) -> QuantumCircuit:
    """`dag_to_circuit` would sort by qubit, and tear apart what the user wrote together."""
    circuit = dag_to_circuit(dag.copy_empty_like())
    for node in dag.topological_op_nodes(key=lambda node: f"{node._node_id:012}"):
        circuit._append(CircuitInstruction(node.op, node.qargs, node.cargs))
    return circuit
