"""Permutations in place: by short Toffoli networks, or by computing and erasing."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from exact_t.circuit.gates import Circuit
from exact_t.errors import BudgetError
from exact_t.logic.function import BooleanFunction
from exact_t.reversible.calls.oracles import Oracles
from exact_t.reversible.calls.permutation_tables import (
    Table,
    added_to_moved_bits,
    completed,
    moved_bits,
    restricted,
    row_by_row,
    whole_table,
)
from exact_t.reversible.calls.pieces import Piece, budget_left, cheapest
from exact_t.reversible.calls.signed_toffolis import signed_network
from exact_t.reversible.operations import (
    Flip,
    Permutation,
    controlled,
    inverse_table,
    is_plain,
    relabelled,
)
from exact_t.reversible.plans.reworking import gate_plans
from exact_t.reversible.plans.spans import Span, stretches
from exact_t.reversible.toffolis.lowering import Room
from exact_t.reversible.values.tracing import Start

MOST_BITS_TO_SEARCH = 4
_MOST_BITS_ROW_BY_ROW = 10


def permutation_piece(
    oracles: Oracles, permutation: Permutation, budget: int | None, n_idle: int = 0
) -> Piece:
    """Return a checked circuit on the permutation's qubits. Raise BudgetError if none fits."""
    local = relabelled(permutation, permutation.qubits.index)
    key = local, n_idle
    return oracles.remembered(key, budget, lambda: _build(oracles, permutation, budget, n_idle))


def permutation_pair(oracles: Oracles, permutation: Permutation, budget: int | None) -> Piece:
    """Return the permutation with its old state as garbage, and the circuit that undoes it."""
    table = whole_table(permutation)
    n, moved = len(permutation.qubits), moved_bits(table)
    if not moved:
        raise BudgetError("the identity needs no pair")
    pair = oracles.pair(restricted(table, moved), budget_left(budget, len(moved)))
    compute, undo = Circuit(pair.circuit.n_qubits), Circuit(pair.circuit.n_qubits)
    compute.extend(pair.circuit)
    _append_swaps(compute, moved, n)
    _append_swaps(undo, moved, n)
    undo.extend(pair.undo or Circuit(0))
    return Piece(compute, len(moved) + pair.n_ancillas, pair.method, undo=undo)


def _build(oracles: Oracles, permutation: Permutation, budget: int | None, n_idle: int) -> Piece:
    table = whole_table(permutation)
    n, moved = len(permutation.qubits), moved_bits(table)
    if not moved:
        return Piece(Circuit(n), 0, "identity")
    network = partial(_network_piece, oracles, permutation, Room(n + n_idle, budget))
    builders: list[Callable[[], Piece]] = [partial(_compute_and_erase, oracles, table, budget)]
    if (changes := added_to_moved_bits(table, moved)) is not None:
        builders.append(partial(_as_oracle, oracles, changes, moved, budget, n_idle))
    if (shortest := _shortest_network(permutation)) is not None:
        builders.append(partial(network, shortest, "fewest Toffolis"))
        if not permutation.controls and all(len(gate.controls) <= 2 for gate in shortest):
            builders.append(lambda: Piece(signed_network(shortest, n), 0, "signed Toffolis"))
    piece = _cheapest_or_row_by_row(permutation, builders, network)
    oracles.checker.in_place(
        BooleanFunction.from_table(table, n, n), piece.circuit, piece.n_borrowed
    )
    return piece


def _shortest_network(permutation: Permutation) -> list[Flip] | None:
    if len(permutation.register) > MOST_BITS_TO_SEARCH:
        return None
    from exact_t.reversible.calls.toffoli_search import fewest_toffolis

    return fewest_toffolis(completed(permutation.table))


def _cheapest_or_row_by_row(
    permutation: Permutation,
    builders: Sequence[Callable[[], Piece]],
    network: Callable[[Sequence[Flip], str], Piece],
) -> Piece:
    """Going row by row is slow, and wins if few rows move or the oracles are short of room."""
    if len(permutation.register) > _MOST_BITS_ROW_BY_ROW:
        return cheapest(*builders)
    gates = row_by_row(completed(permutation.table))
    by_rows = partial(network, gates, "row by row")
    try:
        piece = cheapest(*builders)
    except BudgetError:
        return by_rows()
    if 4 * sum([not is_plain(gate) for gate in gates]) >= piece.t_count:
        return piece
    return cheapest(lambda: piece, by_rows)


def _network_piece(
    oracles: Oracles, permutation: Permutation, room: Room, gates: Sequence[Flip], method: str
) -> Piece:
    """Plan gates on the permutation's register, each under its controls."""
    controls = tuple(enumerate(value for _, value in permutation.controls))
    shifted = [relabelled(gate, lambda qubit: qubit + len(controls)) for gate in gates]
    under_controls = [part for gate in shifted for part in controlled([gate], controls) or ()]
    span, n_own = Span(tuple(under_controls), Start(), room), len(permutation.qubits)
    plan = min(gate_plans(span, oracles.options), key=lambda plan: plan.cost)
    n_borrowed = room.n_qubits - n_own
    ancillas = range(n_own, n_own + plan.n_ancillas)
    circuit = Circuit(room.n_qubits + plan.n_ancillas)
    order = [*range(n_own), *range(ancillas.stop, circuit.n_qubits), *ancillas]
    circuit.extend(stretches(span, plan)[0], order)
    return Piece(circuit, plan.n_ancillas, method, n_borrowed)


def _compute_and_erase(oracles: Oracles, table: Table, budget: int | None) -> Piece:
    """|x⟩|0⟩ → |x⟩|p(x)⟩ → |p(x)⟩|x⟩ → |p(x)⟩|0⟩, on the bits that move."""
    n, moved = len(table).bit_length() - 1, moved_bits(table)
    budget = budget_left(budget, len(moved))
    compute = oracles.oracle(restricted(table, moved), "clean", budget)
    erase = oracles.eraser(restricted(inverse_table(table), moved), budget)
    n_ancillas = len(moved) + max(compute.n_ancillas, erase.n_ancillas)
    circuit = Circuit(n + n_ancillas)
    circuit.extend(compute.circuit)
    _append_swaps(circuit, moved, n)
    circuit.extend(erase.circuit)
    return Piece(circuit, n_ancillas, "compute, swap and erase")


def _as_oracle(
    oracles: Oracles, changes: Table, moved: Sequence[int], budget: int | None, n_idle: int
) -> Piece:
    n_in = len(changes).bit_length() - 1
    f = BooleanFunction.from_table(changes, n_in, len(moved))
    piece = oracles.oracle(f, "xor", budget, n_idle)
    n = n_in + len(moved)
    circuit = Circuit(piece.circuit.n_qubits)
    fixed = [qubit for qubit in range(n) if qubit not in moved]
    circuit.extend(piece.circuit, [*fixed, *moved, *range(n, circuit.n_qubits)])
    return replace(piece, circuit=circuit)


def _append_swaps(circuit: Circuit, qubits: Sequence[int], first: int) -> None:
    for other, qubit in enumerate(qubits, first):
        for a, b in ((qubit, other), (other, qubit), (qubit, other)):
            circuit.add("cx", a, b)
