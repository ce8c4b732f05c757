"""From rewritten steps back to a tket circuit."""

from collections.abc import Iterator, Sequence
from typing import cast

from pytket.circuit import BarrierOp, Bit, Circuit, Conditional, Op, OpType, Qubit, UnitID

from exact_t.circuit import gates
from exact_t.reversible.rewrite import Rewritten
from exact_t_tket.reading import Placed, split_conditions

_OPS = {
    name: Op.create(kind)
    for name, kind in {
        "x": OpType.X,
        "z": OpType.Z,
        "h": OpType.H,
        "s": OpType.S,
        "sdg": OpType.Sdg,
        "t": OpType.T,
        "tdg": OpType.Tdg,
        "cx": OpType.CX,
        "cz": OpType.CZ,
        "measure": OpType.Measure,
        "reset": OpType.Reset,
    }.items()
}


def write_circuit(source: Circuit, rewritten: Rewritten) -> Circuit:
    """Return the rewritten circuit, or the source itself if nothing in it was rewritten."""
    bodies = [rewritten, *_bodies(rewritten)]
    if not any(body.changed for body in bodies):
        return source
    circuit = _empty_like(source)
    register = _last_name("z_ancilla", source)
    ancillas = [Qubit(register, i) for i in range(rewritten.n_ancillas)]
    for ancilla in ancillas:
        circuit.add_qubit(ancilla)
    outcome = Bit(_last_name("z_outcome", source), 0)
    if any(body.n_clbits for body in bodies):
        circuit.add_bit(outcome)
    for step in _steps(rewritten, [*source.qubits, *ancillas], outcome):
        _append(circuit, step)
    return circuit


def _bodies(rewritten: Rewritten) -> list[Rewritten]:
    kept = [step.original for step in rewritten.steps if not isinstance(step, gates.Circuit)]
    return [step.body for step in cast(list[Placed], kept) if step.body is not None]


def _empty_like(source: Circuit) -> Circuit:
    circuit = Circuit() if source.name is None else Circuit(name=source.name)
    for qubit in source.qubits:
        circuit.add_qubit(qubit)
    for bit in source.bits:
        circuit.add_bit(bit)
    for qubit in source.created_qubits:
        circuit.qubit_create(qubit)
    for qubit in source.discarded_qubits:
        circuit.qubit_discard(qubit)
    return circuit.add_phase(source.phase)


def _last_name(name: str, circuit: Circuit) -> str:
    """Units sort by name, and ours must come after the user's."""
    last = max((unit.reg_name for unit in (*circuit.qubits, *circuit.bits)), default="")
    return name if name > last else f"{last}_{name}"


def _steps(rewritten: Rewritten, qubits: Sequence[Qubit], outcome: Bit) -> Iterator[Placed]:
    if rewritten.phase % 8:
        yield Placed(Op.create(OpType.Phase, rewritten.phase / 4), [])
    for step in rewritten.steps:
        if isinstance(step, gates.Circuit):
            yield from (_gate(gate, qubits, outcome) for gate in step.gates)
        elif (placed := cast(Placed, step.original)).body is None:
            yield placed
        else:
            yield from (_under(placed, inner) for inner in _steps(placed.body, qubits, outcome))


def _gate(gate: gates.Gate, qubits: Sequence[Qubit], outcome: Bit) -> Placed:
    name, a, b, condition = gate
    args: list[UnitID] = [qubits[a]]
    if b != gates.NONE:
        args.append(outcome if name == "measure" else qubits[b])
    if condition == gates.NONE:
        return Placed(_OPS[name], args)
    return Placed(Conditional(_OPS[name], 1, 1), [outcome, *args])


def _under(conditional: Placed, step: Placed) -> Placed:
    """Put a step under the same conditions as `conditional`."""
    conditions, op = split_conditions(conditional.op)[0], step.op
    for condition in reversed(conditions):
        op = Conditional(op, condition.width, condition.value)
    bits = conditional.args[: sum(condition.width for condition in conditions)]
    return Placed(op, [*bits, *step.args])


def _append(circuit: Circuit, step: Placed) -> None:
    op = step.op
    if isinstance(op, BarrierOp):
        circuit.add_barrier(step.args, op.data)
    elif op.type == OpType.Phase and step.opgroup is None:
        circuit.add_phase(op.params[0])
    elif step.opgroup is None:
        circuit.add_gate(op, step.args)
    else:
        circuit.add_gate(op, step.args, opgroup=step.opgroup)
