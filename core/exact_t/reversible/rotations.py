"""A unitary circuit as π/4 rotations about Paulis, and the merging of equal ones.

With its Cliffords moved to the end, a T gate is ω^((1 − P)/2) for some Pauli P. Two on one Pauli
are a Clifford, if all rotations between them commute with it (Zhang and Chen's TMerge).
"""

from typing import NamedTuple

from exact_t import gf2
from exact_t.circuit.gates import Circuit, Gate

EIGHTHS = {"t": 1, "tdg": -1}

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


def merge_rotations(circuit: Circuit) -> Circuit:
    """Return the same unitary with equal rotations merged. No other gate moves.

    >>> circuit = Circuit(2)
    >>> for gate in [("t", 0), ("h", 1), ("cx", 0, 1), ("tdg", 0)]:
    ...     circuit.add(*gate)
    >>> [gate[0] for gate in merge_rotations(circuit).gates]
    ['h', 'cx']
    """
    merged = Circuit(circuit.n_qubits, phase=circuit.phase)
    first = 0
    while first < len(circuit.gates):
        chunk, qubits = _next_chunk(circuit, first)
        merged.extend(_merge(chunk), qubits)
        first += len(chunk.gates)
    return merged


def _next_chunk(circuit: Circuit, first: int) -> tuple[Circuit, list[int]]:
    """Return the gates from `first` on that fit on few qubits, renumbered, and those qubits."""
    local: dict[int, int] = {}
    gates = []
    for index in range(first, len(circuit.gates)):
        name, a, b, condition = circuit.gates[index]
        a = local.setdefault(a, len(local))
        gates.append((name, a, b if b < 0 else local.setdefault(b, len(local)), condition))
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
            tableau.apply(gate)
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


def _commutes_since(pauli: Pauli, rotations: list[Pauli], first: int) -> bool:
    if len(rotations) - first > _LOOK_BACK:
        return False
    x, z, _ = pauli
    for index in range(first, len(rotations)):
        other = rotations[index]
        if (x & other[1] ^ z & other[0]).bit_count() & 1:
            return False
    return True
