"""Phase polynomials and linear maps as gates."""

from collections.abc import Iterator, Mapping, Sequence

from exact_t import gf2
from exact_t.circuit.gates import Circuit

_MOST_TO_REORDER = 256


def append_phases(circuit: Circuit, phases: Mapping[int, int]) -> None:
    """Append the phase ω^eighths on each parity of qubits: one T for each odd entry.

    >>> circuit = Circuit(2)
    >>> append_phases(circuit, {0b11: 1, 0b01: 6})
    >>> [gate[0] for gate in circuit.gates]
    ['sdg', 'cx', 't', 'cx']
    """
    by_pivot: dict[int, list[int]] = {}
    for parity, eighths in phases.items():
        if parity and eighths % 8:
            by_pivot.setdefault(gf2.lowest_bit(parity), []).append(parity)
    for pivot, parities in by_pivot.items():
        held = 1 << pivot
        for parity in _short_tour(held, parities):
            append_parity(circuit, held ^ parity, pivot)
            circuit.rotate(pivot, phases[parity])
            held = parity
        append_parity(circuit, held ^ 1 << pivot, pivot)


def append_parity(circuit: Circuit, parity: int, target: int) -> None:
    """Add a parity of other qubits to the target."""
    for qubit in gf2.bits(parity):
        circuit.add("cx", qubit, target)


def isolate_directions(directions: Sequence[int], n_qubits: int) -> tuple[Circuit, list[int]]:
    """Return CNOTs, and the one qubit to which they turn each of some independent directions.

    Between these CNOTs and their inverse, an X on that qubit is an X on all of its direction.
    """
    frame, pivots, taken = Circuit(n_qubits), [], 0
    rest = list(directions)
    for i in range(len(rest)):
        pivot = gf2.lowest_bit(rest[i] & ~taken)
        others = rest[i] ^ 1 << pivot
        for qubit in gf2.bits(others):
            frame.add("cx", pivot, qubit)
        rest = [direction ^ others if direction >> pivot & 1 else direction for direction in rest]
        pivots.append(pivot)
        taken |= 1 << pivot
    return frame, pivots


def _short_tour(start: int, parities: list[int]) -> Iterator[int]:
    if len(parities) > _MOST_TO_REORDER:
        yield from parities
        return
    rest = list(parities)
    while rest:
        distances = [(parity ^ start).bit_count() for parity in rest]
        start = rest.pop(distances.index(min(distances)))
        yield start
