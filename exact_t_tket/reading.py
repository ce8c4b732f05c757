"""From tket's commands to host-neutral instructions."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple, cast

from pytket.circuit import (
    CircBox,
    Circuit,
    Conditional,
    ConjugationBox,
    CustomGate,
    MultiplexorBox,
    Op,
    OpType,
    QControlBox,
    UnitID,
)

from exact_t.reversible.hosts.nesting import (
    Nested,
    Part,
    control_parts,
    holds_oracle,
    nest,
    rewrite_parts,
)
from exact_t.reversible.operations import Instruction, Opaque, Qubits, Query
from exact_t.reversible.rewrite import Rewriter, Rewritten
from exact_t_tket.host_prices import host_t_count
from exact_t_tket.library_ops import recognise

# A barrier is not here, so that nothing is merged or cancelled across one.
_DIAGONAL = {
    *(OpType.noop, OpType.Z, OpType.S, OpType.Sdg, OpType.T, OpType.Tdg, OpType.Rz, OpType.U1),
    *(OpType.CZ, OpType.CS, OpType.CSdg, OpType.CRz, OpType.CU1, OpType.CnRz),
    *(OpType.ZZPhase, OpType.ZZMax, OpType.PhaseGadget, OpType.DiagonalBox, OpType.Measure),
}
_TARGET_LAST = {
    *(OpType.CX, OpType.CY, OpType.CH, OpType.CV, OpType.CVdg, OpType.CSX, OpType.CSXdg),
    *(OpType.CRx, OpType.CRy, OpType.CU3, OpType.CnRx, OpType.CnRy),
    *(OpType.MultiplexedRotationBox, OpType.MultiplexedU2Box),
}
_REASONS = {
    OpType.DiagonalBox: "its entries are not all ±1",
}


class Placed(NamedTuple):
    """An op on units. A conditional one has its rewritten `body`."""

    op: Op
    args: Sequence[UnitID]
    opgroup: str | None = None
    body: Rewritten | None = None


class Reader:
    """Reads the commands of one circuit, whose qubits it numbers in order."""

    def __init__(self, rewriter: Rewriter, qubits: Sequence[UnitID]) -> None:
        self._rewriter = rewriter
        self._indices = {qubit: i for i, qubit in enumerate(qubits)}
        self._prices: dict[object, int | None] = {}

    def rewrite(self, circuit: Circuit, clean: Qubits) -> Rewritten:
        """Rewrite a circuit that has no implicit swaps."""
        parts = [self._read(Placed(step.op, step.args, step.opgroup)) for step in circuit]
        return rewrite_parts(self._rewriter, parts, len(self._indices), clean)

    def _read(self, step: Placed) -> Part:
        op = step.op
        qubits = tuple([self._indices[unit] for unit in step.args if unit in self._indices])
        if op.type == OpType.Conditional:
            return self._conditional(step, qubits)
        label = step.opgroup or op.type.name
        operations = recognise(op, qubits)
        if operations and _holds_oracle_box(op):
            return Instruction(
                operations, cast(Query, operations[0]).function.name, step, always=True
            )
        if operations and not (step.opgroup and op.is_gate() and len(qubits) <= 2):
            return Instruction(operations, label, step, self._price(op))

        zeroed = qubits if op.type == OpType.Reset else ()
        opaque = Opaque(qubits, _diagonal_qubits(op, qubits), zeroed=zeroed)
        whole = Instruction((opaque,), label, step, reason=_REASONS.get(op.type, ""))
        parts = self._parts(step)
        return whole if parts is None else nest(whole, parts, step.opgroup is not None)

    def _price(self, op: Op) -> Callable[[], int | None] | None:
        return None if _under_controls(op).is_gate() else partial(self._box_price, op)

    def _box_price(self, box: Op) -> int | None:
        strategy = getattr(_under_controls(box), "get_strat", str)()
        key = (box.type, strategy, recognise(box, tuple(range(box.n_qubits))))
        if key not in self._prices:
            self._prices[key] = host_t_count(box)
        return self._prices[key]

    def _conditional(self, step: Placed, qubits: Qubits) -> Part:
        """Rewrite what stands under the condition as a circuit of its own."""
        conditions, op = split_conditions(step.op)
        args = step.args[sum(condition.width for condition in conditions) :]
        # A box that has bits might write to its own condition.
        if len(args) == len(qubits) and holds_oracle(part := self._read(Placed(op, args))):
            body = rewrite_parts(self._rewriter, [part], len(self._indices))
            if body.changed:
                opaque = Opaque(qubits, (), body.n_ancillas)
                branch = Instruction((opaque,), "Conditional", step._replace(body=body))
                return Nested(branch, (branch,), altered=True)
        return Instruction((Opaque(qubits),), "Conditional", step)

    def _parts(self, step: Placed) -> list[Part] | None:
        """Open a box that is made of other ops."""
        op, args = step.op, step.args
        if isinstance(op, CircBox | CustomGate):
            return [self._read(inner) for inner in _contents(op.get_circuit(), args)]
        if isinstance(op, ConjugationBox):
            compute, uncompute = op.get_compute(), op.get_uncompute()
            stages = (compute, op.get_action(), compute.dagger if uncompute is None else uncompute)
            return [self._read(Placed(stage, args)) for stage in stages]
        if isinstance(op, QControlBox):
            return self._controlled(op.get_op(), op.get_control_state_bits(), args)
        if isinstance(op, MultiplexorBox):
            branches = op.get_bitstring_op_pair_list()
            boxes = [QControlBox(branch, len(values), values) for values, branch in branches]
            return [self._read(Placed(box, args)) for box in boxes]
        return None

    def _controlled(self, op: Op, values: list[bool], args: Sequence[UnitID]) -> list[Part] | None:
        controls, targets = args[: len(values)], args[len(values) :]

        def control(part: Part) -> Part:
            inner = cast(Placed, part.original)
            if inner.op.type == OpType.Barrier:
                return part
            box = QControlBox(inner.op, len(values), values)
            return self._read(Placed(box, [*controls, *inner.args]))

        parts = self._parts(Placed(op, targets))
        return None if parts is None else control_parts(parts, control)


def split_conditions(op: Op) -> tuple[list[Conditional], Op]:
    """Return the conditions around an op, outermost first, and the op itself."""
    conditions = []
    while isinstance(op, Conditional):
        conditions.append(op)
        op = op.op
    return conditions, op


def with_explicit_swaps(circuit: Circuit) -> Circuit:
    """Return the circuit, or a copy in which its implicit permutation is SWAP gates."""
    if circuit.has_implicit_wireswaps:
        circuit = circuit.copy()
        circuit.replace_implicit_wire_swaps()
    return circuit


def _contents(circuit: Circuit, args: Sequence[UnitID]) -> list[Placed]:
    """The ops of a box on the box's arguments. Its op groups are its own, and stay behind."""
    places = dict(zip([*circuit.qubits, *circuit.bits], args, strict=False))
    steps = [
        Placed(step.op, [places.get(unit, unit) for unit in step.args])
        for step in with_explicit_swaps(circuit)
    ]
    if circuit.phase != 0:
        steps.append(Placed(Op.create(OpType.Phase, circuit.phase), []))
    return steps


def _under_controls(op: Op) -> Op:
    while isinstance(op, QControlBox):
        op = op.get_op()
    return op


def _holds_oracle_box(recognised: Op) -> bool:
    return _under_controls(recognised).type == OpType.CustomGate


def _diagonal_qubits(op: Op, qubits: Qubits) -> Qubits:
    if isinstance(op, QControlBox):
        n = op.get_n_controls()
        return qubits[:n] + _diagonal_qubits(op.get_op(), qubits[n:])
    if op.type in _DIAGONAL:
        return qubits
    return qubits[:-1] if op.type in _TARGET_LAST else ()
