"""From a rewritten body back to a Qiskit circuit."""

from collections.abc import Sequence
from math import pi
from typing import NamedTuple, cast

from qiskit.circuit import (
    AncillaRegister,
    CircuitInstruction,
    ClassicalRegister,
    IfElseOp,
    Measure,
    QuantumCircuit,
    Qubit,
    Reset,
    library,
)

from exact_t.circuit.gates import NONE, Circuit, gate_qubits
from exact_t_qiskit.reading import Body, Placed

ANCILLA_REGISTER = "exact_t_ancilla"
OUTCOME_REGISTER = "exact_t_outcome"

_GATES = {
    "x": library.XGate(),
    "z": library.ZGate(),
    "h": library.HGate(),
    "s": library.SGate(),
    "sdg": library.SdgGate(),
    "t": library.TGate(),
    "tdg": library.TdgGate(),
    "cx": library.CXGate(),
    "cz": library.CZGate(),
    "measure": Measure(),
    "reset": Reset(),
}


class _Extra(NamedTuple):
    """The bits that a circuit or a block gains."""

    ancillas: Sequence[Qubit]
    outcome: ClassicalRegister | None

    @property
    def clbits(self) -> list:
        return [] if self.outcome is None else list(self.outcome)


def write_circuit(body: Body) -> QuantumCircuit:
    """Return the circuit, with a register for the ancillas and one for measured outcomes."""
    circuit = body.circuit.copy_empty_like()
    ancillas, outcome = (), None
    if n_ancillas := body.rewritten.n_ancillas:
        ancillas = AncillaRegister(n_ancillas, _free_name(ANCILLA_REGISTER, circuit))
        circuit.add_register(ancillas)
    if body.measures:
        outcome = ClassicalRegister(1, _free_name(OUTCOME_REGISTER, circuit))
        circuit.add_register(outcome)
    _append_body(circuit, body, _Extra(list(ancillas), outcome))
    return circuit


def _free_name(name: str, circuit: QuantumCircuit) -> str:
    taken = {register.name for register in (*circuit.qregs, *circuit.cregs)}
    while name in taken:
        name += "_"
    return name


def _append_body(circuit: QuantumCircuit, body: Body, extra: _Extra) -> None:
    qubits, clbits = list(circuit.qubits), list(circuit.clbits)
    circuit.global_phase += body.rewritten.phase * pi / 4
    for step in body.rewritten.steps:
        if isinstance(step, Circuit):
            _append_gates(circuit, step, qubits, extra)
            continue
        placed = cast(Placed, step.original)
        if placed.is_phase:
            circuit.global_phase += placed.operation.params[0]
            continue
        instruction = CircuitInstruction(
            placed.operation, [qubits[i] for i in placed.qubits], [clbits[i] for i in placed.clbits]
        )
        if placed.leaves_loop or any(inner.changed for inner in placed.bodies):
            instruction = _widened(instruction, placed, extra)
        circuit._append(instruction)


def _widened(instruction: CircuitInstruction, placed: Placed, extra: _Extra) -> CircuitInstruction:
    """Give control flow the new bits that it uses. The exit of a loop must span all the loop's."""
    if not placed.leaves_loop:
        n_ancillas = max(body.rewritten.n_ancillas for body in placed.bodies)
        measures = any(body.measures for body in placed.bodies)
        extra = _Extra(extra.ancillas[:n_ancillas], extra.outcome if measures else None)
    qubits, clbits = [*instruction.qubits, *extra.ancillas], [*instruction.clbits, *extra.clbits]
    operation = placed.operation
    if placed.bodies:
        operation = operation.replace_blocks([_block(body, extra) for body in placed.bodies])
    else:
        operation = type(operation)(len(qubits), len(clbits), label=operation.label)
    return CircuitInstruction(operation, qubits, clbits)


def _block(body: Body, extra: _Extra) -> QuantumCircuit:
    block = body.circuit.copy_empty_like()
    block.add_bits(extra.ancillas)
    if extra.outcome is not None:
        block.add_register(extra.outcome)
    _append_body(block, body, extra)
    return block


def _append_gates(
    circuit: QuantumCircuit, gates: Circuit, qubits: list[Qubit], extra: _Extra
) -> None:
    for gate in gates.gates:
        name, _, _, condition = gate
        operation = _GATES[name]
        places = tuple([qubits[i] for i in gate_qubits(gate)])
        clbits = extra.clbits if name == "measure" or condition != NONE else ()
        if condition != NONE:
            # One gate under a whole register is the only condition that OpenQASM 2 has.
            branch = QuantumCircuit(list(places), extra.outcome)
            branch._append(CircuitInstruction(operation, places))
            operation = IfElseOp((extra.outcome, 1), branch)
        circuit._append(CircuitInstruction(operation, places, clbits))
