"""A unitary circuit as π/4 rotations about Paulis, followed by Cliffords.

With its Cliffords moved to the end, a T gate is ω^((1 − P)/2) for some Pauli P.
"""

from typing import NamedTuple

from exact_t import gf2
from exact_t.circuit.gates import Circuit, Gate

EIGHTHS = {"t": 1, "tdg": -1}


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


class Rotation(NamedTuple):
    """ω^(eighths·(1 − pauli)/2), which stood after the first `place` Cliffords."""

    pauli: Pauli
    eighths: int
    place: int = 0


def as_rotations(circuit: Circuit) -> tuple[list[Rotation], list[Gate]]:
    """Return a unitary circuit as rotations, followed by Cliffords."""
    tableau = Tableau(circuit.n_qubits)
    rotations: list[Rotation] = []
    cliffords: list[Gate] = []
    for gate in circuit.gates:
        if gate[0] in EIGHTHS:
            rotations.append(Rotation(tableau.zs[gate[1]], EIGHTHS[gate[0]], len(cliffords)))
        else:
            tableau.apply(gate)
            cliffords.append(gate)
    return rotations, cliffords


def diagonalising_gates(pauli: Pauli) -> list[Gate]:
    """Return Cliffords that turn the Pauli into Z's, and keep those diagonal that commute with it.

    Only the last is an H.
    """
    turn = Circuit(0)
    if pauli.x:
        pivot = gf2.lowest_bit(pauli.x)
        for qubit in gf2.bits(pauli.x ^ 1 << pivot):
            turn.add("cx", pivot, qubit)
        if gf2.dot(pauli.x, pauli.z):
            turn.add("s", pivot)
        turn.add("h", pivot)
    return turn.gates


def signed_parity(circuit: Circuit, pauli: Pauli, eighths: int) -> dict[int, int]:
    """Return a rotation about ±Z^z as a phase on its parity. The sign goes to the circuit."""
    if pauli.quarters:
        circuit.phase = (circuit.phase + eighths) % 8
    return {pauli.z: -eighths if pauli.quarters else eighths}
