"""Building the functions and permutations that a circuit calls, alone or as pairs.

Calls that work out the same function of the same values share one computation: the first computes
it with garbage, and the last undoes that.
"""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from exact_t.circuit.gates import Circuit
from exact_t.errors import BudgetError
from exact_t.reversible.calls.controls import without_controls
from exact_t.reversible.calls.matching import Call, is_call, match_calls
from exact_t.reversible.calls.oracles import Oracles
from exact_t.reversible.calls.permutations import permutation_pair, permutation_piece
from exact_t.reversible.calls.pieces import Piece, budget_left
from exact_t.reversible.items import Item
from exact_t.reversible.ledger import Ledger
from exact_t.reversible.operations import (
    Addition,
    Built,
    Flip,
    Opaque,
    Operation,
    Permutation,
    Qubits,
    Query,
    Sign,
    closed,
)
from exact_t.reversible.pool import Pool
from exact_t.reversible.values.tracing import Knowledge, Start, trace

_MOST_TO_BORROW = 64
_MOST_SQUEEZE = 3


@dataclass(frozen=True)
class _OpenPair:
    """A computation that is waiting for the last of its calls."""

    last: Call
    undo: Circuit
    holders: Qubits  # The ancillas that hold the outputs, unless the first call's own do.
    garbage: Qubits


class CallBuilder:
    """Replaces each call by built circuits, in one walk through the items."""

    def __init__(self, oracles: Oracles, pool: Pool, ledger: Ledger, start: Start) -> None:
        self._oracles = oracles
        self._pool = pool
        self._ledger = ledger
        self._start = start
        self._knowledge = Knowledge(start)
        self._held: set[int] = set()
        self._open: dict[Hashable, _OpenPair] = {}
        self.found_pairs = False

    def build(self, items: Sequence[Item], pairs: bool) -> Iterator[Item]:
        """Yield the items, with their calls built."""
        items = [item._replace(operations=without_controls(item.operations)) for item in items]
        steps = trace([op for item in items for op in item.operations], self._start)
        traced = [[next(steps) for _ in item.operations] for item in items]
        calls, waiting = match_calls(items, traced)
        for index, (item, own_steps) in enumerate(zip(items, traced, strict=True)):
            has_call = any(map(is_call, item.operations))
            if not has_call:
                yield item
            for place, (operation, step) in enumerate(zip(item.operations, own_steps, strict=True)):
                if has_call:
                    key, call = calls.get((index, place), (None, None))
                    later = waiting[key] if pairs and key is not None else []
                    if later:
                        later.pop()
                    for built in self._build_or_refuse(item.owner, operation, call, key, later):
                        yield Item(item.owner, (built,))
                self._knowledge.advance(operation, step)

    def _build_or_refuse(
        self,
        owner: int,
        operation: Operation,
        call: Call | None,
        key: Hashable,
        later: list[Call],
    ) -> list[Operation]:
        try:
            if isinstance(operation, Addition) and is_call(operation):
                return self._addition(owner, operation)
            if call is None:
                return [operation]
            if key in self._open:
                return self._resume(call, key)
            if later:
                with suppress(BudgetError):
                    if opened := self._open_pair(call, key, later):
                        return opened
            return [self._place(owner, call.operation, self._alone(call))]
        except BudgetError as error:
            self._ledger.refused[owner] = str(error)
            return [Opaque(operation.qubits)]

    def _alone(self, call: Call) -> Piece:
        operation = call.operation
        spare = self._spare(operation.qubits)
        budget = self._pool.room(spare)
        n_idle = len(self._pool.idle({*operation.qubits, *spare}, _MOST_TO_BORROW))
        if isinstance(operation, Permutation):
            return permutation_piece(self._oracles, operation, budget, n_idle)
        if call.empties:
            return self._oracles.eraser(operation.function, budget, n_idle)
        contract = "clean" if call.fills else operation.contract
        return self._oracles.oracle(operation.function, contract, budget, n_idle)

    def _place(self, owner: int, operation: Query | Permutation, piece: Piece) -> Built:
        ancillas = self._pool.take(self._spare(operation.qubits), piece.n_ancillas)
        extra = ancillas + self._pool.idle({*operation.qubits, *ancillas}, piece.n_borrowed)
        self._ledger.charge([owner], piece.t_count, piece.n_ancillas, piece.method)
        return Built(
            (*operation.qubits, *extra), (*_read(operation), *extra), circuit=piece.circuit
        )

    def _open_pair(self, call: Call, key: Hashable, later: list[Call]) -> list[Operation]:
        """Compute for this call and some later ones, whose list is reversed, if that pays."""
        operation = call.operation
        spare = self._free_ancillas()
        budget = self._pool.room(spare)
        if isinstance(operation, Permutation):
            sharing, n_holders = [call, later[-1]], 0
            piece = permutation_pair(self._oracles, operation, budget)
        else:
            in_place = call.fills and later[-1].empties and len(later) == 1
            sharing, n_holders = [call, *later[::-1]], 0 if in_place else operation.function.n_out
            piece = self._oracles.pair(operation.function, budget_left(budget, n_holders))
        if not self._pays(piece, sharing):
            return []
        self.found_pairs = True
        taken = self._pool.take(spare, n_holders + piece.n_ancillas)
        self._held.update(taken)
        self._ledger.charge([c.owner for c in sharing], piece.t_count, len(taken), piece.method)
        opened = _OpenPair(
            sharing[-1], piece.undo or Circuit(0), taken[:n_holders], taken[n_holders:]
        )
        self._open[key] = opened
        qubits = _pair_qubits(operation, opened)
        return [Built(qubits, _read(operation), circuit=piece.circuit), *_use(operation, opened)]

    def _pays(self, pair: Piece, sharing: Sequence[Call]) -> bool:
        # A `compute` oracle costs no more than any other unitary one that has outputs.
        has_outputs = all(isinstance(c.operation, Query) and c.operation.outputs for c in sharing)
        if has_outputs and not self._oracles.options.measure and self._pool.max_ancillas is None:
            return pair.t_count > 0
        try:
            return pair.t_count < sum(self._alone(call).t_count for call in sharing)
        except BudgetError:
            return True

    def _resume(self, call: Call, key: Hashable) -> list[Operation]:
        opened, operation = self._open[key], call.operation
        if call is not opened.last:
            return _use(operation, opened)
        del self._open[key]
        zeroed = opened.holders + opened.garbage
        self._held.difference_update(zeroed)
        if isinstance(operation, Query) and call.leaves_zero and not opened.holders:
            zeroed += operation.outputs
        qubits = _pair_qubits(operation, opened)
        undo = Built(qubits, _read(operation), zeroed=zeroed, circuit=opened.undo)
        return [*_use(operation, opened), undo]

    def _addition(self, owner: int, addition: Addition) -> list[Operation]:
        """Compute the addend, add it, and undo it. One ancilla is kept back for the adder."""
        f = addition.function
        if f is None:
            return [addition]
        spare = self._spare(addition.qubits)
        budget = budget_left(self._pool.room(spare), f.n_out)
        if addition.summands and budget is not None:
            # Squeezing the value into far less room is slow, and dearer than the summands.
            budget_left(budget, self._oracles.pair(f, None).n_ancillas // _MOST_SQUEEZE)
        pieces = []
        with suppress(BudgetError):
            pieces.append(self._oracles.pair(f, budget))
        if not pieces or self._oracles.options.measure:
            compute = self._oracles.oracle(f, "clean", budget)
            erase = self._oracles.eraser(f, budget)
            n_ancillas = max(compute.n_ancillas, erase.n_ancillas)
            pieces.append(Piece(compute.circuit, n_ancillas, compute.method, undo=erase.circuit))
        piece = min(pieces, key=lambda piece: piece.cost)
        taken = self._pool.take(spare, f.n_out + piece.n_ancillas)
        self._ledger.charge([owner], piece.t_count, len(taken), piece.method)
        qubits = addition.inputs + taken
        return [
            Built(qubits, addition.inputs, circuit=piece.circuit),
            replace(addition, inputs=taken[: f.n_out], function=None, summands=()),
            Built(qubits, addition.inputs, zeroed=taken, circuit=piece.undo or Circuit(0)),
        ]

    def _free_ancillas(self) -> list[int]:
        first = self._pool.n_qubits
        return [q for q in range(first, first + self._pool.size) if q not in self._held]

    def _spare(self, busy: Qubits) -> list[int]:
        """Return the clean qubits at hand for one operation: the user's too."""
        taken = set(busy)
        return self._free_ancillas() + [q for q in self._knowledge.clean() if q not in taken]


def _read(operation: Query | Permutation) -> Qubits:
    if isinstance(operation, Query):
        return operation.inputs
    return tuple([qubit for qubit, _ in operation.controls])


def _pair_qubits(operation: Query | Permutation, opened: _OpenPair) -> Qubits:
    own = _read(operation) + opened.holders if opened.holders else operation.qubits
    return own + opened.garbage


def _use(operation: Query | Permutation, opened: _OpenPair) -> list[Operation]:
    """Return the Cliffords that serve a call from the ancillas that hold its outputs."""
    if not isinstance(operation, Query) or not opened.holders:
        return []
    if operation.contract == "phase":
        return [Sign(closed(*opened.holders))]
    return [
        Flip(y, closed(held)) for y, held in zip(operation.outputs, opened.holders, strict=True)
    ]
