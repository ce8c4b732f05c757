"""A circuit step by step, with the value of each qubit and what is known from it."""

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from exact_t.reversible.operations import (
    Operation,
    Qubits,
)
from exact_t.reversible.values.hadamards import views
from exact_t.reversible.values.numbering import Values


class Start(NamedTuple):
    """What is known of a circuit's qubits: some are 0 or 1, and then some have had an H."""

    constants: tuple[tuple[int, int], ...] = ()
    turned: Qubits = ()


class Step(NamedTuple):
    """An operation in the view of `hadamards`, with the values of its qubits before and after.

    Steps that work out the same product or function of the same values have one `key`.
    """

    operation: Operation | None
    turned: Qubits = ()
    before: tuple[int, ...] = ()
    after: tuple[int, ...] = ()
    key: Hashable = None


def trace(operations: Sequence[Operation], start: Start) -> Iterator[Step]:
    """Yield the step of each operation.

    >>> from exact_t.reversible.operations import Elementary, Flip, closed
    >>> toffoli = Flip(2, closed(0, 1))
    >>> first, _, last = trace([toffoli, Elementary("t", 2), toffoli], Start(((2, 0),)))
    >>> first.key == last.key, last.after[2]
    (True, 0)
    """
    values = Values(dict(start.constants))
    value = values.__getitem__
    for operation, turned, settled in views(operations, start.turned):
        if operation is None:
            yield Step(None, turned)
            continue
        if settled:
            values.forget(settled)
        qubits = operation.qubits
        before = tuple(map(value, qubits))
        key = values.apply(operation)
        yield Step(operation, turned, before, tuple(map(value, qubits)), key)


class Knowledge:
    """Which qubits are constant or turned, after each step of a trace."""

    def __init__(self, start: Start) -> None:
        self._constants = dict(start.constants)
        self._turned = set(start.turned)

    def advance(self, operation: Operation, step: Step) -> None:
        """Move past an operation."""
        self._turned.difference_update(operation.qubits)
        self._turned.update(step.turned)
        if step.operation is not None:
            for qubit, value in zip(step.operation.qubits, step.after, strict=True):
                if value < 2:
                    self._constants[qubit] = value
                else:
                    self._constants.pop(qubit, None)

    def start(self, qubits: Sequence[int]) -> Start:
        """Return what is known of these qubits, each named by its place among them."""
        known = [(i, self._constants[q]) for i, q in enumerate(qubits) if q in self._constants]
        return Start(tuple(known), tuple([i for i, q in enumerate(qubits) if q in self._turned]))

    def clean(self) -> Iterator[int]:
        """Yield the qubits that are 0."""
        return (q for q, bit in self._constants.items() if not bit and q not in self._turned)
