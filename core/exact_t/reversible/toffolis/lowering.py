"""From additions and gates with many controls down to Toffolis."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from exact_t.reversible.operations import Addition, Flip, Operation, Sign, control_qubits
from exact_t.reversible.toffolis.adders import n_padding, ripple_adder
from exact_t.reversible.toffolis.multi_controlled import as_toffolis

# Operations, each with the index of the one that it comes from.
Tagged = list[tuple[int, Operation]]


@dataclass(frozen=True)
class Room:
    """A circuit's `n_qubits`, any of which can be borrowed, and how many ancillas may follow."""

    n_qubits: int
    max_ancillas: int | None

    def ancillas(self, count: int, skip: int = 0) -> range:
        """Return up to `count` ancillas, after the first `skip`."""
        end = skip + count if self.max_ancillas is None else min(skip + count, self.max_ancillas)
        return range(self.n_qubits + skip, self.n_qubits + end)


def n_controls(operation: Operation) -> int:
    """Count the controls of an X, or of a Z that is taken to be on its last qubit."""
    if isinstance(operation, Flip):
        return len(operation.controls)
    return len(operation.controls) - 1 if isinstance(operation, Sign) else 0


def n_scratch(operation: Operation) -> int:
    """Count the ancillas that the operation can put to use when it is lowered."""
    if isinstance(operation, Addition):
        return n_padding(operation) + len(operation.controls)
    return max(0, n_controls(operation) - 2)


def n_to_borrow(operations: Sequence[Operation], budget: int | None) -> int:
    """Count the idle qubits that lowering can put to use beside so many ancillas."""
    if budget is None:
        return 0
    if not budget:
        return max(map(n_scratch, operations))
    return max([0, *[n_padding(op) - budget for op in operations if isinstance(op, Addition)]])


def lower(operations: Sequence[Operation], room: Room, triples: frozenset[int]) -> Tagged:
    """Return the operations with at most two controls each.

    Those whose index is in `triples` may end in a gate with three. They then leave the last of
    their `n_scratch` ancillas free for it.
    """
    uses = Counter(
        qubit
        for operation in operations
        if isinstance(operation, Flip | Sign) and n_controls(operation) > 2
        for qubit in control_qubits(operation.controls)
    )
    result: Tagged = []
    for index, operation in enumerate(operations):
        if isinstance(operation, Addition):
            padding = room.ancillas(n_padding(operation))
            borrowed = list(islice(_idle(operation, room.n_qubits), n_padding(operation)))
            for gate in ripple_adder(operation, padding, borrowed):
                result += [(index, part) for part in _toffolis(gate, room, len(padding), False)]
        elif isinstance(operation, Flip | Sign) and n_controls(operation) > 2:
            # Gates share the products of their first controls, so the commonest come first.
            controls = sorted(operation.controls, key=lambda control: -uses[control[0]])
            gate_in_order = replace(operation, controls=tuple(controls))
            parts = _toffolis(gate_in_order, room, 0, index in triples)
            result += [(index, part) for part in parts]
        else:
            result.append((index, operation))
    return result


def _toffolis(gate: Flip | Sign, room: Room, n_busy: int, triple: bool) -> list[Flip | Sign]:
    wanted = n_controls(gate) - 2
    if wanted <= 0:
        return [gate]
    clean = room.ancillas(wanted, n_busy)
    borrowed = [] if clean else list(islice(_idle(gate, room.n_qubits + n_busy), wanted))
    return as_toffolis(gate, clean, borrowed, 3 if triple and len(clean) == wanted else 2)


def _idle(gate: Operation, n_qubits: int) -> Iterator[int]:
    busy = set(gate.qubits)
    return (qubit for qubit in reversed(range(n_qubits)) if qubit not in busy)
