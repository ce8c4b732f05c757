"""Dropping the Cliffords that undo each other once the T gates between them are gone."""

from dataclasses import replace

from exact_t.circuit.gates import NONE, Circuit, Gate

_UNDONE_BY = {"s": "sdg", "sdg": "s"} | {name: name for name in ("x", "z", "h", "cx", "cz")}
_DIAGONAL = frozenset(["z", "s", "sdg", "t", "tdg", "cz"])
_LOOK_BACK = 8


def without_inverse_pairs(circuit: Circuit) -> Circuit:
    """Return the circuit without pairs of inverse Cliffords that commute with all between them.

    >>> circuit = Circuit(3)
    >>> for gate in [("h", 2), ("cx", 0, 2), ("t", 0), ("cx", 1, 2), ("cx", 0, 2), ("cx", 1, 2)]:
    ...     circuit.add(*gate)
    >>> [gate[0] for gate in without_inverse_pairs(circuit).gates]
    ['h', 't']
    """
    kept: dict[int, Gate] = {}
    wires: dict[int, list[tuple[int, str]]] = {}  # The gates kept on a qubit, with their axes.
    for index, gate in enumerate(circuit.gates):
        axes = _axes(gate)
        undone = (_UNDONE_BY.get(gate[0]), gate[1], gate[2], NONE) if gate[3] == NONE else None
        twins = [_twin(wires.get(qubit, []), axis, undone, kept) for qubit, axis in axes]
        if twins[0] is not None and twins[0] == twins[-1]:
            del kept[twins[0]]
            for qubit, axis in axes:
                wire = wires[qubit]
                del wire[wire.index((twins[0], axis), -_LOOK_BACK)]
        else:
            kept[index] = gate
            for qubit, axis in axes:
                wires.setdefault(qubit, []).append((index, axis))
    return replace(circuit, gates=list(kept.values()))


def _axes(gate: Gate) -> list[tuple[int, str]]:
    """Name how the gate acts on each qubit. Gates commute if they agree wherever they meet."""
    name, a, b, _ = gate
    if name in ("cx", "cz"):
        return [(a, "z"), (b, name[1])]
    return [(a, "z" if name in _DIAGONAL else name)]


def _twin(
    wire: list[tuple[int, str]], axis: str, undone: object, kept: dict[int, Gate]
) -> int | None:
    for index, other in reversed(wire[-_LOOK_BACK:]):
        if other != axis:
            break
        if kept[index] == undone:
            return index
    return None
