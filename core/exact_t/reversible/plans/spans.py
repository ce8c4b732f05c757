"""A span of operations that are rewritten together, and a plan for it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from exact_t.circuit.gates import Circuit
from exact_t.reversible.operations import Elementary, Opaque, Operation, needs_rewriting
from exact_t.reversible.rotations.paulis import EIGHTHS
from exact_t.reversible.toffolis.emission import append_plain
from exact_t.reversible.toffolis.lowering import Room
from exact_t.reversible.values.tracing import Start


@dataclass(frozen=True)
class Span:
    """Operations that are rewritten together, on qubits numbered from 0."""

    operations: tuple[Operation, ...]
    start: Start
    room: Room

    @cached_property
    def kept(self) -> list[int]:
        """The indices of the opaque operations, which no plan replaces."""
        return [index for index, operation in enumerate(self.operations) if is_kept(operation)]

    @property
    def opaque(self) -> list[Opaque]:
        """The opaque operations."""
        return [op for op in self.operations if isinstance(op, Opaque) and is_kept(op)]

    @cached_property
    def n_products(self) -> int:
        """The number of operations that take T gates and are yet to be rewritten."""
        return sum(map(needs_rewriting, self.operations))

    def start_with(self, n_ancillas: int) -> Start:
        """Return what is known at the start, of this many ancillas too."""
        zeros = [(ancilla, 0) for ancilla in self.room.ancillas(n_ancillas)]
        return Start((*self.start.constants, *zeros), self.start.turned)


@dataclass(frozen=True)
class Plan:
    """A span's replacement: circuits, and the indices of the operations that stay."""

    steps: tuple[int | Circuit, ...]
    t_count: int
    n_ancillas: int
    method: str
    in_place: bool = False

    @property
    def cost(self) -> tuple[int, bool, int, int]:
        """T gates come first. The user's Cliffords are touched only to save some."""
        n_gates = sum([len(step.gates) for step in self.steps if isinstance(step, Circuit)])
        return self.t_count, not self.in_place, self.n_ancillas, n_gates


def stretches(span: Span, plan: Plan) -> list[Circuit]:
    """Return the plan as one circuit before each opaque operation, and one after the last."""
    width = span.room.n_qubits + plan.n_ancillas
    circuits = [Circuit(width)]
    for step in plan.steps:
        if isinstance(step, Circuit):
            circuits[-1].extend(step)
        elif is_kept(span.operations[step]):
            circuits.append(Circuit(width))
        else:
            append_plain(circuits[-1], span.operations[step])
    return circuits


def from_stretches(span: Span, circuits: Sequence[Circuit], method: str) -> Plan:
    """Return the plan that has these circuits around the span's opaque operations."""
    steps: list[int | Circuit] = [circuits[0]]
    for index, circuit in zip(span.kept, circuits[1:], strict=True):
        steps += [index, circuit]
    n_ancillas = max(circuit.n_qubits for circuit in circuits) - span.room.n_qubits
    return Plan(tuple(steps), sum(circuit.t_count for circuit in circuits), n_ancillas, method)


def own_t_count(operations: Sequence[Operation]) -> int:
    """Count the operations that are T gates already."""
    return sum([isinstance(op, Elementary) and op.name in EIGHTHS for op in operations])


def is_kept(operation: Operation) -> bool:
    """Say whether the operation is opaque, and no circuit that the pass has built."""
    return type(operation) is Opaque
