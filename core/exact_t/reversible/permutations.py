"""Permutations in place: by short Toffoli networks, or by computing and erasing."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from exact_t import gf2
from exact_t.circuit.gates import Circuit
from exact_t.errors import BudgetError
from exact_t.logic.function import BooleanFunction
from exact_t.reversible.lowering import Room
from exact_t.reversible.operations import (
    Controls,
    Flip,
    Operation,
    Permutation,
    closed,
    controlled,
    inverse_table,
    relabelled,
)
from exact_t.reversible.oracles import Oracles, Piece, cheapest, less
from exact_t.reversible.plans import Span, stretches
from exact_t.reversible.reworking import gate_plans
from exact_t.reversible.values import Start

Table = tuple[int | None, ...]

MOST_BITS_TO_SEARCH = 4
_MOST_BITS_TO_TRANSPOSE = 10


def permutation_piece(
    oracles: Oracles, permutation: Permutation, budget: int | None, n_idle: int = 0
) -> Piece:
    """Return a checked circuit on the permutation's qubits. Raise BudgetError if none fits."""
    local = relabelled(permutation, permutation.qubits.index)
    key = local, n_idle
    return oracles.remembered(key, budget, lambda: _build(oracles, permutation, budget, n_idle))


def permutation_pair(oracles: Oracles, permutation: Permutation, budget: int | None) -> Piece:
    """Return the permutation with its old state as garbage, and the circuit that undoes it."""
    table = _whole_table(permutation)
    n, moved = len(permutation.qubits), _moved_bits(table)
    if not moved:
        raise BudgetError("the identity needs no pair")
    pair = oracles.pair(_restricted(table, moved), less(budget, len(moved)))
    compute, undo = Circuit(pair.circuit.n_qubits), Circuit(pair.circuit.n_qubits)
    compute.extend(pair.circuit)
    _append_swaps(compute, moved, n)
    _append_swaps(undo, moved, n)
    undo.extend(pair.undo or Circuit(0))
    return Piece(compute, len(moved) + pair.n_ancillas, pair.method, undo=undo)


def _build(oracles: Oracles, permutation: Permutation, budget: int | None, n_idle: int) -> Piece:
    table = _whole_table(permutation)
    n, moved = len(permutation.qubits), _moved_bits(table)
    if not moved:
        return Piece(Circuit(n), 0, "identity")
    builders: list[Callable[[], Piece]] = [partial(_compute_and_erase, oracles, table, budget)]
    changes = _changes(table, moved)
    if changes is not None:
        builders.append(partial(_as_oracle, oracles, changes, moved, budget, n_idle))

    def network(gates: Sequence[Operation], method: str) -> Piece:
        n_controls = len(permutation.controls)
        controls: Controls = tuple(enumerate(value for _, value in permutation.controls))
        shifted = [relabelled(gate, lambda qubit: qubit + n_controls) for gate in gates]
        under_controls = [_under(gate, controls) for gate in shifted]
        return _network_piece(oracles, under_controls, Room(n + n_idle, budget), n, method)

    complete = _completed(permutation.table)
    if len(permutation.register) <= MOST_BITS_TO_SEARCH:
        from exact_t.reversible.toffoli_search import fewest_toffolis

        if (shortest := fewest_toffolis(complete)) is not None:
            builders.append(partial(network, shortest, "fewest Toffolis"))
    try:
        piece = cheapest(*builders)
    except BudgetError:
        if len(permutation.register) > _MOST_BITS_TO_TRANSPOSE:
            raise
        piece = network(_row_by_row(complete), "row by row")
    oracles.checker.in_place(
        BooleanFunction.from_table(table, n, n), piece.circuit, piece.n_borrowed
    )
    return piece


def _under(gate: Operation, controls: Controls) -> Operation:
    return (controlled([gate], controls) or (gate,))[0]


def _network_piece(
    oracles: Oracles, gates: Sequence[Operation], room: Room, n_own: int, method: str
) -> Piece:
    span = Span(tuple(gates), Start(), room)
    plan = min(gate_plans(span, oracles.options), key=lambda plan: plan.cost)
    n_borrowed = room.n_qubits - n_own
    ancillas = range(n_own, n_own + plan.n_ancillas)
    circuit = Circuit(room.n_qubits + plan.n_ancillas)
    order = [*range(n_own), *range(ancillas.stop, circuit.n_qubits), *ancillas]
    circuit.extend(stretches(span, plan)[0], order)
    return Piece(circuit, plan.n_ancillas, method, n_borrowed)


def _compute_and_erase(oracles: Oracles, table: Table, budget: int | None) -> Piece:
    """|x⟩|0⟩ → |x⟩|p(x)⟩ → |p(x)⟩|x⟩ → |p(x)⟩|0⟩, on the bits that move."""
    n, moved = len(table).bit_length() - 1, _moved_bits(table)
    budget = less(budget, len(moved))
    compute = oracles.oracle(_restricted(table, moved), "clean", budget)
    erase = oracles.eraser(_restricted(inverse_table(table), moved), budget)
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


def _whole_table(permutation: Permutation) -> Table:
    """Return the table on all of the permutation's qubits: its controls, then its register."""
    k = len(permutation.controls)
    wanted = sum(value << i for i, (_, value) in enumerate(permutation.controls))
    rows: list[int | None] = list(range(len(permutation.table) << k))
    rows[wanted :: 1 << k] = [None if y is None else y << k | wanted for y in permutation.table]
    return tuple(rows)


def _moved_bits(table: Table) -> list[int]:
    moved = 0
    for x, y in enumerate(table):
        moved |= 0 if y is None else x ^ y
    return list(gf2.bits(moved))


def _gathered(x: int, bits: Sequence[int]) -> int:
    return sum([(x >> bit & 1) << i for i, bit in enumerate(bits)])


def _restricted(table: Table, bits: Sequence[int]) -> BooleanFunction:
    rows = [None if y is None else _gathered(y, bits) for y in table]
    return BooleanFunction.from_table(rows, len(table).bit_length() - 1, len(bits))


def _changes(table: Table, moved: Sequence[int]) -> Table | None:
    """Return what is added to the moved bits, if it depends on the others alone."""
    fixed = [bit for bit in range(len(table).bit_length() - 1) if bit not in moved]
    changes: dict[int, int] = {}
    for x, y in enumerate(table):
        if y is not None:
            change = _gathered(x ^ y, moved)
            if changes.setdefault(_gathered(x, fixed), change) != change:
                return None
    return tuple([changes.get(x) for x in range(1 << len(fixed))])


def _completed(table: Table) -> list[int]:
    """Close each open chain of a partial permutation into a cycle."""
    rows = list(table)
    for first in sorted(set(range(len(table))).difference(table)):
        last = first
        while (following := table[last]) is not None:
            last = following
        rows[last] = first
    return [row or 0 for row in rows]


def _row_by_row(table: Sequence[int]) -> list[Flip]:
    """Mend each row in turn, with gates that leave the earlier ones (Miller, Maslov and Dueck)."""
    rows, gates = list(table), []
    for x in range(len(rows)):
        for bit in [*gf2.bits(x & ~rows[x]), *gf2.bits(rows[x] & ~x)]:
            mask = rows[x] & ~(1 << bit)
            for spare in gf2.bits(mask):
                mask ^= 1 << spare if mask ^ 1 << spare >= x else 0
            rows = [y ^ (y & mask == mask) << bit for y in rows]
            gates.append(Flip(bit, closed(*gf2.bits(mask))))
    return gates[::-1]
