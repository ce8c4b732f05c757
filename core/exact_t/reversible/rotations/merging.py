"""Merging equal rotations.

Two T gates about one Pauli are a Clifford, if all rotations between them commute with it (Zhang
and Chen's TMerge).
"""

from collections.abc import Sequence
from dataclasses import replace

from exact_t.circuit.gates import NONE, Circuit, Gate, gate_qubits
from exact_t.reversible.operations import Opaque
from exact_t.reversible.rotations.paulis import EIGHTHS, IDENTITY, Pauli, Tableau

_CLIFFORDS = frozenset(["x", "z", "h", "s", "sdg", "cx", "cz"])
# These stand in the gate list for the end of a circuit, and for the opaque operation after it.
_END, _READ, _WRITE = "end", "read", "write"

_LOOK_BACK = 2000  # Rotations further apart are not merged, which keeps the time linear.
_CHUNK_QUBITS = 1024


def merge_rotations(circuits: Sequence[Circuit], between: Sequence[Opaque]) -> list[Circuit]:
    """Merge equal rotations in circuits that have opaque operations between them.

    No other gate moves, and the whole acts as before, global phase included.

    >>> first, second = Circuit(2), Circuit(2)
    >>> first.add("t", 0)
    >>> second.add("t", 0)
    >>> merged = merge_rotations([first, second], [Opaque((0, 1), diagonal=(0,))])
    >>> [[gate[0] for gate in circuit.gates] for circuit in merged]
    [[], ['s']]
    """
    whole = Circuit(0)
    for circuit, operation in zip(circuits, [*between, Opaque(())], strict=True):
        whole.extend(circuit)
        whole.add(_END, 0)
        for qubit in operation.qubits:
            whole.add(_READ if qubit in operation.diagonal else _WRITE, qubit)
    merged = Circuit(0, phase=whole.phase)
    first = 0
    while first < len(whole.gates):
        chunk, qubits = _next_chunk(whole, first)
        merged.extend(_merge(chunk), qubits)
        first += len(chunk.gates)
    parts: list[list[Gate]] = [[]]
    for gate in merged.gates:
        if gate[0] == _END:
            parts.append([])
        elif gate[0] not in (_READ, _WRITE):
            parts[-1].append(gate)
    result = [
        replace(old, gates=gates, phase=0) for old, gates in zip(circuits, parts, strict=False)
    ]
    result[0].phase = merged.phase
    return result


def _next_chunk(circuit: Circuit, first: int) -> tuple[Circuit, list[int]]:
    """Return the gates from `first` on that fit on few qubits, renumbered, and those qubits."""
    local: dict[int, int] = {}
    gates = []
    for index in range(first, len(circuit.gates)):
        name, a, b, condition = circuit.gates[index]
        a = local.setdefault(a, len(local))
        gates.append(
            (name, a, local.setdefault(b, len(local)) if name in ("cx", "cz") else b, condition)
        )
        if len(local) >= _CHUNK_QUBITS:
            break
    return Circuit(len(local), gates), list(local)


def _merge(circuit: Circuit) -> Circuit:
    tableau = Tableau(circuit.n_qubits)
    result = Circuit(circuit.n_qubits)
    rotations: list[Pauli] = []
    unmerged: dict[tuple[int, int], list[tuple[int, int]]] = {}  # Place among rotations and gates.
    dropped = set()
    for gate in circuit.gates:
        if gate[0] not in EIGHTHS:
            if gate[0] in _CLIFFORDS and gate[3] == NONE:
                tableau.apply(gate)
            else:
                rotations += _obstacles(gate, tableau)
            result.gates.append(gate)
            continue
        pauli = tableau.zs[gate[1]]
        earlier = unmerged.setdefault(pauli[:2], [])
        if not earlier or not _commutes_since(pauli, rotations, earlier[-1][0]):
            earlier.append((len(rotations), len(result.gates)))
            rotations.append(pauli)
            result.gates.append(gate)
            continue
        rotation, place = earlier.pop()
        eighths = EIGHTHS[result.gates[place][0]]
        if rotations[rotation] != pauli:
            result.phase += eighths
            eighths = -eighths
        rotations[rotation] = IDENTITY
        dropped.add(place)
        if total := eighths + EIGHTHS[gate[0]]:
            result.rotate(gate[1], total)
            tableau.apply(result.gates[-1])
    result.gates = [gate for place, gate in enumerate(result.gates) if place not in dropped]
    return result


def _obstacles(gate: Gate, tableau: Tableau) -> list[Pauli]:
    """Return the Paulis that a rotation must commute with, to pass a gate that is no Clifford."""
    name, a, _, _ = gate
    if name in (_END, _READ):
        return [tableau.zs[a]] if name == _READ else []
    return [rows[qubit] for qubit in gate_qubits(gate) for rows in (tableau.xs, tableau.zs)]


def _commutes_since(pauli: Pauli, rotations: list[Pauli], first: int) -> bool:
    if len(rotations) - first > _LOOK_BACK:
        return False
    x, z, _ = pauli
    for index in range(first, len(rotations)):
        other = rotations[index]
        if (x & other[1] ^ z & other[0]).bit_count() & 1:
            return False
    return True
