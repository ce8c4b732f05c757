"""Seeing through Hadamards: between two H on its target, a Toffoli is a CCZ, and the reverse.

A qubit is *turned* while an H on it is put off, in the hope that the next H cancels it.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from exact_t.reversible.operations import (
    Elementary,
    Flip,
    Operation,
    Qubits,
    Query,
    Sign,
    control_qubits,
)


class View(NamedTuple):
    """An operation as it acts under the H gates that are put off. Those themselves are None."""

    operation: Operation | None
    turned: Qubits = ()  # Those of its qubits that are turned when it is done.
    settled: Qubits = ()  # The qubits whose H can be put off no longer, and comes first.


def views(
    operations: Sequence[Operation], turned: Iterable[int] = (), only_adjacent: bool = False
) -> Iterator[View]:
    """Yield a view of each operation. With `only_adjacent`, H gates cancel and do no more."""
    now = set(turned)
    hopeless = _hopeless_hadamards(operations, only_adjacent)
    for index, operation in enumerate(operations):
        if _is_hadamard(operation) and (operation.qubits[0] in now or index not in hopeless):
            now.symmetric_difference_update(operation.qubits)
            yield View(None, tuple(now.intersection(operation.qubits)))
        elif not now or now.isdisjoint(operation.qubits):
            yield View(operation)
        else:
            met = tuple([qubit for qubit in operation.qubits if qubit in now])
            if not only_adjacent and len(met) == 1 and met[0] in _turnable(operation):
                yield View(_turn(operation, met[0]), met)
            else:
                now.difference_update(met)
                yield View(operation, settled=met)


def lasting_hadamards(
    operations: Sequence[Operation], turned: Sequence[int]
) -> tuple[set[int], set[int]]:
    """Return the indices of the H gates that no view can cancel, and such qubits of `turned`."""
    lasting, from_start = set(), set()
    latest: dict[int, int] = {}
    for index, view in enumerate(views(operations, turned)):
        for qubit in view.settled:
            if qubit in latest:
                lasting.add(latest[qubit])
            else:
                from_start.add(qubit)
        if view.operation is None:
            latest[operations[index].qubits[0]] = index
        elif _is_hadamard(view.operation):
            lasting.add(index)
    return lasting, from_start


def straightened(
    operations: Sequence[Operation], turned: Sequence[int], only_adjacent: bool
) -> list[Operation]:
    """Return the same circuit, with H gates only at its ends and where they do not cancel.

    >>> from exact_t.reversible.operations import closed
    >>> h = Elementary("h", 2)
    >>> straightened([h, Flip(2, closed(0, 1)), h], (), False) == [Sign(closed(0, 1, 2))]
    True
    """
    result: list[Operation] = [Elementary("h", qubit) for qubit in turned]
    now = set(turned)
    for operation, view in zip(operations, views(operations, turned, only_adjacent), strict=True):
        now.difference_update(operation.qubits)
        now.update(view.turned)
        result += [Elementary("h", qubit) for qubit in view.settled]
        if view.operation is not None:
            result.append(view.operation)
    return result + [Elementary("h", qubit) for qubit in sorted(now)]


def _is_hadamard(operation: Operation) -> bool:
    return isinstance(operation, Elementary) and operation.name == "h"


def _turnable(operation: Operation) -> Qubits:
    """Return the qubits of which one may be turned, and leave the operation classical."""
    if isinstance(operation, Flip):
        return (operation.target,)
    if isinstance(operation, Sign):
        return tuple([qubit for qubit, value in operation.controls if value])
    if isinstance(operation, Query) and operation.contract == "xor" and len(operation.outputs) == 1:
        return operation.outputs
    return ()


def _turn(operation: Operation, qubit: int) -> Operation:
    if isinstance(operation, Flip):
        return Sign((*operation.controls, (qubit, 1)))
    if isinstance(operation, Query):
        return Query(
            operation.function,
            "phase",
            operation.inputs,
            controls=(*operation.controls, (qubit, 1)),
        )
    controls = operation.controls if isinstance(operation, Sign) else ()
    place = control_qubits(controls).index(qubit)
    return Flip(qubit, controls[:place] + controls[place + 1 :])


def _hopeless_hadamards(operations: Sequence[Operation], only_adjacent: bool) -> set[int]:
    """Find each H whose qubit is read before the next H. Two H in a row count as none."""
    hopeless: set[int] = set()
    if not any(map(_is_hadamard, operations)):
        return hopeless
    read: set[int] = set()
    adjacent: dict[int, int] = {}  # For a qubit whose next gate is an H, the index of that.
    for index in reversed(range(len(operations))):
        operation = operations[index]
        if not _is_hadamard(operation):
            harmless = () if only_adjacent else _turnable(operation)
            for qubit in operation.qubits:
                adjacent.pop(qubit, None)
                if qubit not in harmless:
                    read.add(qubit)
            continue
        (qubit,) = operation.qubits
        if qubit not in adjacent:
            adjacent[qubit] = index
            if qubit in read:
                hopeless.add(index)
                read.remove(qubit)
        elif (twin := adjacent.pop(qubit)) in hopeless:
            hopeless.remove(twin)
            read.add(qubit)
    return hopeless
