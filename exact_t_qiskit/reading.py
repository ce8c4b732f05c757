"""From Qiskit's instructions to host-neutral ones."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple, cast

from qiskit import circuit as qiskit
from qiskit.circuit import ControlFlowOp, Operation, QuantumCircuit, library

from exact_t.reversible.hosts.nesting import Part, control_parts, nest, rewrite_parts
from exact_t.reversible.operations import Instruction, Opaque, Qubits, control_qubits
from exact_t.reversible.rewrite import Rewriter, Rewritten
from exact_t_qiskit.host_prices import HostPrices
from exact_t_qiskit.library_gates import recognise
from exact_t_qiskit.modifiers import Modified, gate_class, is_qiskits, unwrap
from exact_t_qiskit.oracle_gate import OracleGate

# A barrier is not here, so that nothing is merged or cancelled across one.
_DIAGONAL = (
    qiskit.Measure,
    library.IGate,
    library.ZGate,
    library.SGate,
    library.SdgGate,
    library.TGate,
    library.TdgGate,
    library.RZGate,
    library.RZZGate,
    library.PhaseGate,
    library.U1Gate,
    library.DiagonalGate,
    library.UCRZGate,
)
_TARGET_FIRST = (library.UCRXGate, library.UCRYGate)
_RELATIVE = (library.RCCXGate, library.RC3XGate)
# Those of Qiskit's own types that can hold an oracle. Other definitions are not worth building.
_CONTAINERS = (
    qiskit.Gate,
    qiskit.Instruction,
    qiskit.ControlledGate,
    library.LinearAmplitudeFunctionGate,
    library.PiecewiseChebyshevGate,
    library.PiecewiseLinearPauliRotationsGate,
    library.PiecewisePolynomialPauliRotationsGate,
)
_REASONS = {
    **dict.fromkeys(_RELATIVE, "it carries relative phases, so it is not classical"),
    **dict.fromkeys((library.BitFlipOracleGate, library.PhaseOracleGate), "unknown syntax"),
    library.DiagonalGate: "its entries are not all ±1",
    library.WeightedSumGate: "its weights are not whole numbers of at least 0",
}


class Placed(NamedTuple):
    """An operation on bits that are given by index. Control flow has its rewritten `bodies`."""

    operation: Operation
    qubits: Qubits
    clbits: tuple[int, ...] = ()
    bodies: tuple["Body", ...] = ()
    is_phase: bool = False  # It stands for the global phase of a definition.

    @property
    def leaves_loop(self) -> bool:
        """Whether it is, or holds, a `break` or a `continue` of the loop around it."""
        if isinstance(self.operation, qiskit.ForLoopOp | qiskit.WhileLoopOp):
            return False
        is_exit = isinstance(self.operation, qiskit.BreakLoopOp | qiskit.ContinueLoopOp)
        return is_exit or any(body.leaves_loop for body in self.bodies)


@dataclass(frozen=True)
class Body:
    """A circuit and its rewriting. The last three fields take in its control flow."""

    circuit: QuantumCircuit
    rewritten: Rewritten
    changed: bool
    measures: bool
    leaves_loop: bool


def rewrite_body(circuit: QuantumCircuit, rewriter: Rewriter, clean: Qubits = ()) -> Body:
    """Rewrite a circuit, and the bodies of its control flow."""
    return _Reader(rewriter).body(circuit, clean)


class _Reader:
    def __init__(self, rewriter: Rewriter) -> None:
        self._rewriter = rewriter
        self._prices = HostPrices(rewriter.options.max_ancillas)

    def body(self, circuit: QuantumCircuit, clean: Qubits = ()) -> Body:
        n = circuit.num_qubits
        steps = _contents(circuit, tuple(range(n)), tuple(range(circuit.num_clbits)))
        steps = [self._with_bodies(step) for step in steps]
        rewritten = rewrite_parts(self._rewriter, [self._read(s, n) for s in steps], n, clean)
        inner = [body for step in steps for body in step.bodies]
        return Body(
            circuit,
            rewritten,
            changed=rewritten.changed or any(body.changed for body in inner),
            measures=rewritten.n_clbits > 0 or any(body.measures for body in inner),
            leaves_loop=any(step.leaves_loop for step in steps),
        )

    def _with_bodies(self, step: Placed) -> Placed:
        if not isinstance(step.operation, ControlFlowOp):
            return step
        return step._replace(bodies=tuple(map(self.body, step.operation.blocks)))

    def _read(self, step: Placed, n_qubits: int) -> Part:
        gate, qubits = step.operation, step.qubits
        if step.bodies or step.leaves_loop:
            # Nothing may be half done on any qubit when the loop is left.
            touched = tuple(range(n_qubits)) if step.leaves_loop else qubits
            n_ancillas = max((body.rewritten.n_ancillas for body in step.bodies), default=0)
            return Instruction((Opaque(touched, (), n_ancillas),), gate.name, step)

        modified = unwrap(gate)
        kind, label = gate_class(modified.base), _label(gate, modified)
        operations = recognise(modified, qubits)
        is_standard = _is_standard(modified.base)
        has_label = getattr(gate, "label", None) is not None
        if operations and kind is OracleGate:
            return Instruction(operations, label, step, always=True)
        if operations and not (has_label and is_standard and len(qubits) <= 2):
            price = partial(self._prices.t_count, gate, n_qubits - len(qubits))
            return Instruction(operations, label, step, None if is_standard else price)

        zeroed = qubits if kind is qiskit.Reset else ()
        opaque = Opaque(qubits, _diagonal_qubits(modified, qubits), zeroed=zeroed)
        whole = Instruction((opaque,), label, step, reason=_REASONS.get(kind, ""))
        parts = self._parts(step, modified, n_qubits)
        return whole if parts is None else nest(whole, parts, has_label)

    def _parts(self, step: Placed, modified: Modified, n_qubits: int) -> list[Part] | None:
        """Look inside a gate, and hand its modifiers to what is there."""
        base = modified.base
        if gate_class(base) not in _CONTAINERS and is_qiskits(base):
            return None
        definition = getattr(base, "definition", None)
        if not isinstance(definition, QuantumCircuit) or definition.num_vars:
            return None
        controls, targets = modified.split(step.qubits)
        steps = _contents(definition, targets, step.clbits)
        if not all(_can_inline(inner.operation, base is not step.operation) for inner in steps):
            return None
        if (phase := definition.global_phase) != 0:
            steps.append(Placed(library.GlobalPhaseGate(phase), (), is_phase=True))
        if modified.power < 0:
            steps = [inner._replace(operation=_inverse(inner.operation)) for inner in steps[::-1]]

        def control(part: Part) -> Part:
            inner = cast(Placed, part.original)
            gate = _controlled(inner.operation, modified)
            return self._read(Placed(gate, control_qubits(controls) + inner.qubits), n_qubits)

        parts = [self._read(inner, n_qubits) for inner in steps * abs(modified.power)]
        return control_parts(parts, control) if controls else parts


def _contents(circuit: QuantumCircuit, qubits: Qubits, clbits: tuple[int, ...]) -> list[Placed]:
    places = dict(zip([*circuit.qubits, *circuit.clbits], qubits + clbits, strict=True))
    return [
        Placed(
            step.operation,
            tuple([places[qubit] for qubit in step.qubits]),
            tuple([places[clbit] for clbit in step.clbits]),
        )
        for step in circuit.data
    ]


def _can_inline(operation: Operation, is_modified: bool) -> bool:
    if is_modified:
        return isinstance(operation, qiskit.Gate | qiskit.AnnotatedOperation)
    return not isinstance(operation, ControlFlowOp | qiskit.Store)


def _is_standard(operation: Operation) -> bool:
    return gate_class(operation).__module__.startswith("qiskit.circuit.library.standard_gates")


def _inverse(gate: Operation) -> Operation:
    if _is_standard(gate):
        return gate.inverse(annotated=True)
    return qiskit.AnnotatedOperation(gate, qiskit.InverseModifier())


def _controlled(gate: Operation, modified: Modified) -> Operation:
    n_controls, state = len(modified.values), modified.ctrl_state
    if _is_standard(gate):
        return gate.control(n_controls, ctrl_state=state, annotated=True)
    return qiskit.AnnotatedOperation(gate, qiskit.ControlModifier(n_controls, state))


def _label(gate: Operation, modified: Modified) -> str:
    if label := getattr(gate, "label", None):
        return label
    if isinstance(base := modified.base, OracleGate):
        return base.function.name
    return base.name if isinstance(gate, qiskit.AnnotatedOperation) else gate.name


def _diagonal_qubits(modified: Modified, qubits: Qubits) -> Qubits:
    controls, targets = modified.split(qubits)
    kind = gate_class(modified.base)
    if kind in _DIAGONAL:
        return qubits
    if kind in _TARGET_FIRST:
        return control_qubits(controls) + targets[1:]
    return qubits[:-1] if kind in _RELATIVE else control_qubits(controls)
