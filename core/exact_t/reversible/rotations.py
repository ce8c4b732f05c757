"""A unitary circuit as π/4 rotations about Paulis, and the merging of equal ones.

With its Cliffords moved to the end, a T gate is ω^((1 − P)/2) for some Pauli P. Two on one Pauli
are a Clifford, if all rotations between them commute with it (Zhang and Chen's TMerge).
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from exact_t import gf2
from exact_t.circuit.gates import NONE, Circuit, Gate
from exact_t.reversible.operations import Opaque

EIGHTHS = {"t": 1, "tdg": -1}

_CLIFFORDS = frozenset(["x", "z", "h", "s", "sdg", "cx", "cz"])
# These stand in the gate list for the end of a circuit, and for the opaque operation after it.
_END, _READ, _WRITE = "end", "read", "write"

_LOOK_BACK = 2000  # Rotations further apart are not merged, which keeps the time linear.
_CHUNK_QUBITS = 1024


class Pauli(NamedTuple):
    """The operator i^quarters · X^x · Z^z, where x and z are masks of qubits."""

    x: int
    z: int
    quarters: int = 0

    def times(self, other: "Pauli", quarters: int = 0) -> "Pauli":
        """Return the product, times i^quarters."""
        quarters += self.quarters + other.quarters + 2 * (self.z & other.x).bit_count()
        return Pauli(self.x ^ other.x, self.z ^ other.z, quarters & 3)

    def anticommutes(self, other: "Pauli") -> int:
        """Return 1 if the two anticommute, and 0 if they commute."""
        return (self.x & other.z ^ self.z & other.x).bit_count() & 1


IDENTITY = Pauli(0, 0)


class Tableau:
    """What X and Z on each qubit are, when pulled back through the Cliffords applied so far."""

    def __init__(self, n_qubits: int) -> None:
        self.xs = [Pauli(1 << qubit, 0) for qubit in range(n_qubits)]
        self.zs = [Pauli(0, 1 << qubit) for qubit in range(n_qubits)]

    def apply(self, gate: Gate) -> None:
        """Append a Clifford."""
        name, a, b, _ = gate
        xs, zs = self.xs, self.zs
        if name == "cx":
            xs[a], zs[b] = xs[a].times(xs[b]), zs[b].times(zs[a])
        elif name == "h":
            xs[a], zs[a] = zs[a], xs[a]
        elif name == "cz":
            xs[a], xs[b] = xs[a].times(zs[b]), xs[b].times(zs[a])
        elif name == "x":
            zs[a] = zs[a].times(IDENTITY, 2)
        elif name == "z":
            xs[a] = xs[a].times(IDENTITY, 2)
        else:
            xs[a] = xs[a].times(zs[a], 3 if name == "s" else 1)

    def pushed(self, pauli: Pauli) -> Pauli:
        """Return the Pauli that pulls back to this one."""
        x = sum([pauli.anticommutes(row) << qubit for qubit, row in enumerate(self.zs)])
        z = sum([pauli.anticommutes(row) << qubit for qubit, row in enumerate(self.xs)])
        pulled = IDENTITY
        for row in [self.xs[q] for q in gf2.bits(x)] + [self.zs[q] for q in gf2.bits(z)]:
            pulled = pulled.times(row)
        return Pauli(x, z, pauli.quarters - pulled.quarters & 3)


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
    name, a, b, _ = gate
    if name in (_END, _READ):
        return [tableau.zs[a]] if name == _READ else []
    qubits = (a, b) if name in ("cx", "cz") else (a,)
    return [rows[qubit] for qubit in qubits for rows in (tableau.xs, tableau.zs)]


def _commutes_since(pauli: Pauli, rotations: list[Pauli], first: int) -> bool:
    if len(rotations) - first > _LOOK_BACK:
        return False
    x, z, _ = pauli
    for index in range(first, len(rotations)):
        other = rotations[index]
        if (x & other[1] ^ z & other[0]).bit_count() & 1:
            return False
    return True
