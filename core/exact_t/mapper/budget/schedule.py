"""Circuits made of smaller ones, priced without being written out."""

from collections.abc import Sequence
from dataclasses import dataclass

from exact_t.circuit.gates import Circuit


@dataclass(frozen=True)
class Step:
    """A schedule, or its inverse, with its qubit i on `qubits[i]`."""

    schedule: "Schedule"
    qubits: Sequence[int]
    inverted: bool = False

    def inverse(self) -> "Step":
        """Return the step that undoes this one, which must not measure."""
        return Step(self.schedule, self.qubits, not self.inverted)


@dataclass(frozen=True)
class Schedule:
    """A circuit, or steps in order."""

    content: Circuit | tuple[Step, ...]
    t_count: int
    n_gates: int

    @staticmethod
    def of_circuit(circuit: Circuit) -> "Schedule":
        """Wrap a circuit."""
        return Schedule(circuit, circuit.t_count, len(circuit.gates))

    @staticmethod
    def of_steps(steps: Sequence[Step]) -> "Schedule":
        """Put steps in order."""
        t_count = sum(step.schedule.t_count for step in steps)
        return Schedule(tuple(steps), t_count, sum(step.schedule.n_gates for step in steps))

    def written_out(self, n_qubits: int) -> Circuit:
        """Return the gates."""
        circuit = Circuit(n_qubits)
        pending = [Step(self, range(n_qubits))]
        while pending:
            step = pending.pop()
            content = step.schedule.content
            if isinstance(content, Circuit):
                circuit.extend(content.inverse() if step.inverted else content, step.qubits)
                continue
            for inner in content if step.inverted else reversed(content):
                qubits = [step.qubits[qubit] for qubit in inner.qubits]
                pending.append(Step(inner.schedule, qubits, inner.inverted != step.inverted))
        return circuit
