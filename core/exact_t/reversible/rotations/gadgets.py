"""Hadamard gadgets: with an ancilla and a measurement for each inner H, all T gates commute.

An H takes a qubit x to a new variable y, with the sign (−1)^xy. With each y on an ancilla from the
start, the circuit is one phase polynomial (Heyfron and Campbell). Each x is then measured out.
"""

from collections import Counter
from collections.abc import Iterable, Sequence

from exact_t.circuit.gates import Circuit, Gate
from exact_t.reversible.rotations.layers import append_diagonal
from exact_t.reversible.rotations.paulis import (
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

_MOST_QUBITS = 160


def with_gadgets(circuit: Circuit, max_gadgets: int | None, search: Search) -> Circuit:
    """Return the unitary as a circuit that measures, or itself if that takes too many ancillas."""
    n_qubits = circuit.n_qubits
    rotations, cliffords = as_rotations(circuit)
    tableau = Tableau(n_qubits)
    opening = _diagonalise(_best_start(rotations, n_qubits), tableau)
    result = Circuit(n_qubits, list(opening), phase=circuit.phase)
    body: list[Gate | dict[int, int]] = []
    for pauli, eighths, _ in rotations:
        body += _diagonalise([pauli], tableau)
        body.append(signed_parity(result, tableau.pushed(pauli), eighths))
    turns = [step for step in body if isinstance(step, tuple)]
    n_gadgets = sum(gate[0] == "h" for gate in turns)
    if n_qubits + n_gadgets > _MOST_QUBITS or (max_gadgets is not None and n_gadgets > max_gadgets):
        return circuit

    result.n_qubits += n_gadgets
    result.n_clbits = min(n_gadgets, 1)
    wanted, measurements = _gather(body, result.n_qubits)
    for ancilla in range(n_qubits, result.n_qubits):
        result.add("h", ancilla)
    odd = [parity for parity, eighths in wanted.items() if eighths & 1]
    append_diagonal(result, wanted, reduce_parities(odd, result.n_qubits, search))
    result.gates += measurements
    result.extend(Circuit(n_qubits, opening + turns).inverse())
    result.gates += cliffords
    return result


def _diagonalise(paulis: Iterable[Pauli], tableau: Tableau) -> list[Gate]:
    """Make each Pauli diagonal in turn, with one H if it is not."""
    gates: list[Gate] = []
    for pauli in paulis:
        for gate in diagonalising_gates(tableau.pushed(pauli)):
            tableau.apply(gate)
            gates.append(gate)
    return gates


def _best_start(rotations: Sequence[Rotation], n_qubits: int) -> list[Pauli]:
    """Return what to make diagonal first, for the fewest inner H (Vandaele and others, 2024)."""
    tableau = Tableau(n_qubits)
    _diagonalise([rotation.pauli for rotation in reversed(rotations)], tableau)
    return tableau.zs


def _gather(body: Sequence[Gate | dict[int, int]], width: int) -> tuple[Counter[int], list[Gate]]:
    """Move all phases to the front. Return them, and the CNOTs and gadgets that are left."""
    later: Counter[int] = Counter()
    parts: list[list[Gate]] = []
    ancilla = width
    for step in reversed(body):
        if isinstance(step, dict):
            later.update(step)
            continue
        name, a, b, _ = step
        if name == "s":
            later[1 << a] += 2
        elif name == "cx":
            later = Counter({p ^ (p >> b & 1) << a: eighths for p, eighths in later.items()})
            parts.append([step])
        else:
            ancilla -= 1
            parts.append(_gadget(a, ancilla, later))
            x, y = 1 << a, 1 << ancilla
            later = Counter({p ^ x ^ y if p & x else p: eighths for p, eighths in later.items()})
            later.update({x: 2, y: 2, x | y: -2})
    return later, [gate for part in reversed(parts) for gate in part]


def _gadget(qubit: int, ancilla: int, later: Counter[int]) -> list[Gate]:
    """Measure the qubit out, and move the ancilla into its place.

    Outcome 1 leaves y complemented, also in the later phases that were applied ahead of time.
    """
    gadget = Circuit(0)
    gadget.add("h", qubit)
    gadget.add("measure", qubit, 0)
    gadget.add("x", qubit, condition=0)
    gadget.add("cx", ancilla, qubit)
    gadget.add("cx", qubit, ancilla)
    repair = diagonal_correction({p: -2 * k for p, k in later.items() if p >> qubit & 1}, [])
    for parity, eighths in repair.phases.items():
        gadget.rotate(parity.bit_length() - 1, eighths, condition=0)
    for a, b in repair.czs:
        gadget.add("cz", a, b, condition=0)
    gadget.add("x", qubit, condition=0)
    return gadget.gates
