"""Gathering related gates into networks, past the unrelated gates that lie between them."""

from collections.abc import Sequence

from exact_t.reversible.operations import Opaque, Operation, Qubits

_HOST_WIRE = -1  # Every opaque operation is on this wire too, so that they keep their order.


def wires(operations: Sequence[Operation]) -> Qubits:
    """Return what orders these operations among others."""
    if len(operations) == 1:
        qubits = operations[0].qubits
        return (*qubits, _HOST_WIRE) if isinstance(operations[0], Opaque) else qubits
    return tuple(dict.fromkeys([qubit for operation in operations for qubit in operation.qubits]))


def networks(gates: Sequence[Qubits], inside: Sequence[bool]) -> list[list[int]]:
    """Split gates, given by their wires, into groups that can run one after the other.

    A group is one gate that is not `inside`, or a connected network of gates that are.

    >>> networks([(0, 1), (2,), (1, 2), (0,), (3,)], [True, False, True, False, True])
    [[1], [0, 2], [4], [3]]
    """
    levels = _earliest(gates, inside, [0] * len(gates))
    levels = _earliest(gates, inside, _drawn_to_successors(gates, inside, levels))
    by_level: dict[int, list[int]] = {}
    for index, level in enumerate(levels):
        by_level.setdefault(level, []).append(index)
    groups: list[list[int]] = []
    for level, members in sorted(by_level.items()):
        groups += _components(gates, members) if level % 2 else [[index] for index in members]
    return groups


def trimmed(
    gates: Sequence[Qubits], group: Sequence[int], anchors: Sequence[bool]
) -> tuple[list[int], list[int], list[int]]:
    """Split a group into what precedes all anchors, what lies between anchors, and the rest."""
    after = _reached(gates, group, anchors)
    before = _reached(gates, group[::-1], anchors)
    return (
        [index for index in group if index not in after],
        [index for index in group if index in after and index in before],
        [index for index in group if index in after and index not in before],
    )


def _reached(gates: Sequence[Qubits], order: Sequence[int], anchors: Sequence[bool]) -> set[int]:
    touched: set[int] = set()
    reached = set()
    for index in order:
        if anchors[index] or not touched.isdisjoint(gates[index]):
            touched.update(gates[index])
            reached.add(index)
    return reached


def _earliest(gates: Sequence[Qubits], inside: Sequence[bool], least: Sequence[int]) -> list[int]:
    """Put each gate on the first level it can have: odd for those inside, even for the others."""
    latest: dict[int, int] = {}
    levels = []
    for qubits, odd, level in zip(gates, inside, least, strict=True):
        level = max([level, *[latest.get(qubit, 0) for qubit in qubits]])
        level += (level ^ odd) & 1
        levels.append(level)
        for qubit in qubits:
            latest[qubit] = level
    return levels


def _drawn_to_successors(
    gates: Sequence[Qubits], inside: Sequence[bool], levels: Sequence[int]
) -> list[int]:
    """Delay each gate inside to the next one on its wires, if the gates outside can give way."""
    end = max(levels, default=0) // 2 * 2 + 2
    following: dict[int, int] = {}
    wanted = [0] * len(gates)
    for index in reversed(range(len(gates))):
        successors = [following.get(qubit, end) for qubit in gates[index]]
        level = min(successors, default=end)
        level -= (level ^ inside[index]) & 1
        if inside[index]:
            level = wanted[index] = level if level in successors else levels[index]
        for qubit in gates[index]:
            following[qubit] = level
    return wanted


def _components(gates: Sequence[Qubits], members: Sequence[int]) -> list[list[int]]:
    parent: dict[int, int] = {}

    def root(qubit: int) -> int:
        while (above := parent.setdefault(qubit, qubit)) != qubit:
            parent[qubit] = parent[above]
            qubit = above
        return qubit

    for index in members:
        for qubit in gates[index][1:]:
            parent[root(qubit)] = root(gates[index][0])
    components: dict[int | None, list[int]] = {}
    for index in members:
        components.setdefault(root(gates[index][0]) if gates[index] else None, []).append(index)
    return list(components.values())
