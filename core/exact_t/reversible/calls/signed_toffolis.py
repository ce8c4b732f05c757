"""Toffolis on a few qubits at 4 T each, where the signs that they leave cancel.

With 4 T, a Toffoli comes with the sign (−1)^abc of its own three qubits. The signs of a network
add up to one function of its input, and a CZ anywhere in the network adds another for no T. On
three qubits any two signs differ by CZs, so only an odd Toffoli takes 7 T.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement

from exact_t import gf2
from exact_t.circuit.gates import Circuit
from exact_t.logic.truth_tables import all_ones, variable_tables
from exact_t.reversible.operations import Controls, Flip, Sign, closed, is_plain
from exact_t.reversible.toffolis.emission import append_plain, controls_closed, emit_gates
from exact_t.reversible.toffolis.templates import signed_toffoli
from exact_t.reversible.values.tracing import Start


def signed_network(gates: Sequence[Flip], n_qubits: int) -> Circuit:
    """Return gates of up to two controls as an exact circuit, with the fewest 7-T Toffolis.

    >>> signed_network([Flip(2, closed(0, 1)), Flip(0, closed(1, 2))], 3).t_count
    8
    """
    signs, repairs = _signs_and_repairs(gates, n_qubits)
    signed, chosen = next(_cancelling(signs, list(repairs)))
    cliffords = [repairs[table] for table in chosen]
    circuit = Circuit(n_qubits)
    for place, gate in enumerate(gates):
        for sign in [sign for before, sign in cliffords if before == place]:
            append_plain(circuit, sign)
        if place in signed:
            with controls_closed(circuit, gate):
                circuit.extend(signed_toffoli(), gate.qubits)
        else:
            circuit.extend(next(emit_gates([gate], Start(), measure=False)))
    return circuit


def _signs_and_repairs(
    gates: Sequence[Flip], n_qubits: int
) -> tuple[dict[int, int], dict[int, tuple[int, Sign]]]:
    """Return each Toffoli's sign by its place, and each repair by its sign, as truth tables."""
    ones, tables = all_ones(n_qubits), list(variable_tables(n_qubits))

    def where(controls: Controls) -> int:
        table = ones
        for qubit, value in controls:
            table &= tables[qubit] if value else ~tables[qubit]
        return table

    pairs = combinations_with_replacement(range(n_qubits), 2)
    cliffords = [Sign(()), *[Sign(closed(*dict.fromkeys(pair))) for pair in pairs]]
    signs: dict[int, int] = {}
    repairs: dict[int, tuple[int, Sign]] = {}
    for place, gate in enumerate(gates):
        if not is_plain(gate):
            signs[place] = where(gate.controls) & tables[gate.target]
            for clifford in cliffords:
                repairs.setdefault(where(clifford.controls), (place, clifford))
        tables[gate.target] ^= where(gate.controls)
    return signs, repairs


def _cancelling(
    signs: dict[int, int], repairs: Sequence[int]
) -> Iterator[tuple[tuple[int, ...], list[int]]]:
    """Yield sets of Toffolis, the largest first, with the repairs that cancel their signs."""
    span = gf2.Span(repairs)
    for size in reversed(range(len(signs) + 1)):
        for places in combinations(signs, size):
            total = gf2.combine([signs[place] for place in places], (1 << size) - 1)
            if (choice := span.coordinates(total)) is not None:
                yield places, [span.basis[i] for i in gf2.bits(choice)]
