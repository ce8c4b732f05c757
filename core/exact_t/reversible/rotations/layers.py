"""Rotations that commute are one phase polynomial, for which the solver finds fewer T gates.

The rotations are sorted into the fewest layers that commute. Each layer is solved together with
all that earlier layers could pass on to it, so no Hadamard splits a problem without need.
"""

from collections import Counter
from collections.abc import Sequence

from exact_t import gf2
from exact_t.circuit.gates import Circuit
from exact_t.circuit.phases import append_phases
from exact_t.reversible.rotations.paulis import (
    IDENTITY,
    Pauli,
    Rotation,
    Tableau,
    as_rotations,
    diagonalising_gates,
    signed_parity,
)
from exact_t.solver.corrections import diagonal_correction
from exact_t.solver.search import Search
from exact_t.solver.todd import reduce_parities


def commuting_layers(rotations: Sequence[Rotation], n_qubits: int) -> list[list[Rotation]]:
    """Put each rotation into the first layer after all that it does not commute with."""
    with_x = gf2.transpose([rotation.pauli.x for rotation in rotations], n_qubits)
    with_z = gf2.transpose([rotation.pauli.z for rotation in rotations], n_qubits)
    layers: list[int] = []
    for index, (pauli, _, _) in enumerate(rotations):
        blockers = gf2.combine(with_x, pauli.z) ^ gf2.combine(with_z, pauli.x)
        depth = len(layers)
        while depth and not layers[depth - 1] & blockers:
            depth -= 1
        if depth == len(layers):
            layers.append(0)
        layers[depth] |= 1 << index
    return [[rotations[index] for index in gf2.bits(layer)] for layer in layers]


def most_relations(circuit: Circuit) -> int:
    """Count the linear relations in the layer that has most. The solver's moves need them."""
    n = circuit.n_qubits
    layers = commuting_layers(as_rotations(circuit)[0], n)
    spare = [len(layer) - gf2.rank([r.pauli.x << n | r.pauli.z for r in layer]) for layer in layers]
    return max(spare, default=0)


def reduce_layers(circuit: Circuit, search: Search) -> Circuit:
    """Return the same unitary, with each layer solved."""
    n_qubits = circuit.n_qubits
    rotations, cliffords = as_rotations(circuit)
    layers = commuting_layers(rotations, n_qubits)
    result, tableau = Circuit(n_qubits, phase=circuit.phase), Tableau(n_qubits)
    passed_on: list[Rotation] = []
    done = 0
    for layer, following in zip(layers, [*layers[1:], None], strict=False):
        solved, phase = _solve(passed_on + layer, n_qubits, search)
        result.phase = (result.phase + phase) % 8
        passed_on = [rotation for rotation in solved if _can_wait(rotation, following)]
        due = [rotation for rotation in solved if not _can_wait(rotation, following)]
        for gate in cliffords[done : layer[len(layer) // 2].place]:
            tableau.apply(gate)
            result.gates.append(gate)
            done += 1
        _append_commuting(result, [Rotation(tableau.pushed(r.pauli), r.eighths) for r in due])
    result.gates += cliffords[done:]
    return result


def _can_wait(rotation: Rotation, following: list[Rotation] | None) -> bool:
    if following is None or not rotation.eighths & 1:
        return False
    return not any(rotation.pauli.anticommutes(other.pauli) for other in following)


def _solve(rotations: list[Rotation], n_qubits: int, search: Search) -> tuple[list[Rotation], int]:
    """Return commuting rotations that do the same with fewer T, and the global phase they lack."""
    basis, wanted, phase = _as_parities(rotations, n_qubits)
    parities = reduce_parities(
        [p for p, eighths in wanted.items() if eighths & 1], len(basis), search
    )
    if len(parities) >= len(rotations):
        return rotations, 0
    diagonal = diagonal_correction(wanted, parities)
    phases = Counter(diagonal.phases)
    for a, b in diagonal.czs:  # 4ab = 2a + 2b − 2(a ⊕ b)
        phases.update({1 << a: 2, 1 << b: 2, 1 << a | 1 << b: -2})
    return [Rotation(_product(basis, p), k % 8) for p, k in phases.items() if k % 8], phase


def _as_parities(
    rotations: Sequence[Rotation], n_qubits: int
) -> tuple[list[Pauli], Counter[int], int]:
    """Return independent Paulis, the eighths on each product of them, and a global phase."""
    span = gf2.Span()
    basis: list[Pauli] = []
    wanted: Counter[int] = Counter()
    phase = 0
    for pauli, eighths, _ in rotations:
        parity = span.include(pauli.x << n_qubits | pauli.z)
        if len(span) > len(basis):
            basis.append(pauli)
        if _product(basis, parity) != pauli:
            phase, eighths = phase + eighths, -eighths
        wanted[parity] += eighths
    return basis, wanted, phase


def _product(basis: Sequence[Pauli], choice: int) -> Pauli:
    product = IDENTITY
    for index in gf2.bits(choice):
        product = product.times(basis[index])
    return product


def _append_commuting(circuit: Circuit, rotations: Sequence[Rotation]) -> None:
    turn, tableau = Circuit(circuit.n_qubits), Tableau(circuit.n_qubits)
    for rotation in sorted(rotations, key=lambda rotation: rotation.pauli.x.bit_count()):
        for gate in diagonalising_gates(tableau.pushed(rotation.pauli)):
            tableau.apply(gate)
            turn.gates.append(gate)
    wanted: Counter[int] = Counter()
    for pauli, eighths, _ in rotations:
        wanted.update(signed_parity(circuit, tableau.pushed(pauli), eighths))
    circuit.extend(turn)
    append_diagonal(circuit, wanted, [p for p, eighths in wanted.items() if p and eighths & 1])
    circuit.extend(turn.inverse())


def append_diagonal(circuit: Circuit, wanted: dict[int, int], parities: Sequence[int]) -> None:
    """Append the wanted phases, with T gates on these parities only."""
    diagonal = diagonal_correction(wanted, parities)
    append_phases(circuit, diagonal.phases)
    for a, b in diagonal.czs:
        circuit.add("cz", a, b)
