"""Cutting a circuit into spans, and putting each one's plan in its place.

A span is a network of gates. Where two networks work out the same product, as compute and
uncompute do, they and all that lies between them are one span.
"""

from collections.abc import Hashable, Iterator, Sequence
from itertools import accumulate

from exact_t.circuit.gates import Circuit
from exact_t.errors import BudgetError
from exact_t.reversible.items import Item
from exact_t.reversible.ledger import Ledger
from exact_t.reversible.networks.gathering import networks, trimmed, wires
from exact_t.reversible.networks.strategist import Strategist
from exact_t.reversible.operations import Built, Opaque, Operation, relabelled
from exact_t.reversible.plans.spans import Plan, Span, own_t_count
from exact_t.reversible.pool import Pool
from exact_t.reversible.toffolis.emission import append_plain
from exact_t.reversible.toffolis.lowering import Room, lower, n_to_borrow
from exact_t.reversible.values.hadamards import lasting_hadamards
from exact_t.reversible.values.tracing import Knowledge, Start, Step, trace

# What is left of the circuit: circuits, and the indices of the instructions that stay.
Steps = Iterator[int | Circuit]


class SpanWriter:
    """Replaces the networks of a circuit whose calls are built."""

    def __init__(self, strategist: Strategist, pool: Pool, ledger: Ledger, start: Start) -> None:
        self._strategist = strategist
        self._pool = pool
        self._ledger = ledger
        ancillas = [(pool.n_qubits + i, 0) for i in range(pool.size)]
        self._start = Start((*ancillas, *start.constants), start.turned)
        self._knowledge = Knowledge(self._start)
        self._n_traced = pool.n_qubits + pool.size

    def write(self, items: Sequence[Item]) -> Steps:
        """Yield the circuit's steps."""
        items, intervals = _in_network_order(items)
        operations = [operation for item in items for operation in item.operations]
        offsets = [0, *accumulate(len(item.operations) for item in items)]
        steps = list(trace(operations, self._start))
        done = known = 0
        for first, end in _linked(intervals, offsets, operations, steps):
            yield from _unchanged(items[done:first])
            for index in range(known, offsets[first]):
                self._knowledge.advance(operations[index], steps[index])
            yield from self._span(items[first:end])
            done, known = end, offsets[first]
        yield from _unchanged(items[done:])

    def _span(self, items: Sequence[Item]) -> Steps:
        operations = [operation for item in items for operation in item.operations]
        qubits = sorted({q for op in operations if not isinstance(op, Opaque) for q in op.qubits})
        busy = {qubit for operation in operations for qubit in operation.qubits}
        spare = self._spare(busy)
        start, budget = self._knowledge.start(qubits), self._pool.room(spare)
        qubits += self._pool.idle({*qubits, *spare}, n_to_borrow(operations, budget))
        place = {qubit: i for i, qubit in enumerate(qubits)}
        local = tuple([_local(operation, place) for operation in operations])
        span = _classical(Span(local, start, Room(len(qubits), budget)))
        try:
            plan = self._strategist.plan(span)
        except BudgetError as error:
            self._refuse(items, span, error)
            return
        qubits += self._pool.take(spare, plan.n_ancillas)
        owners = [item.owner for item in items if item.is_anchor]
        account = self._ledger.charge(owners, plan.t_count, plan.n_ancillas, plan.method)
        account.t_before += sum(own_t_count(item.operations) for item in items if item.may_stay)
        yield from _placed(items, plan, qubits)

    def _spare(self, busy: set[int]) -> list[int]:
        """Return the clean qubits that the span does not touch."""
        newest = range(self._n_traced, self._pool.n_qubits + self._pool.size)
        return [*newest, *[qubit for qubit in self._knowledge.clean() if qubit not in busy]]

    def _refuse(self, items: Sequence[Item], span: Span, error: BudgetError) -> None:
        owners = [item.owner for item in items for _ in item.operations]
        refused = {}
        for owner, operation in zip(owners, span.operations, strict=True):
            try:
                lower([operation], span.room, frozenset())
            except BudgetError as own_error:
                refused[owner] = str(own_error)
        if not refused:
            raise error
        self._ledger.refused |= refused


def _in_network_order(items: Sequence[Item]) -> tuple[list[Item], list[tuple[int, int]]]:
    """Reorder the items, and return where each network then starts and ends."""
    gates = [wires(item.operations) for item in items]
    inside = [not any(isinstance(op, Opaque) for op in item.operations) for item in items]
    anchors = [item.is_anchor for item in items]
    order: list[int] = []
    intervals = []
    for group in networks(gates, inside):
        before, hull, after = trimmed(gates, group, anchors)
        if hull:
            intervals.append((len(order) + len(before), len(order) + len(before) + len(hull)))
        order += before + hull + after
    return [items[index] for index in order], intervals


def _linked(
    intervals: Sequence[tuple[int, int]],
    offsets: Sequence[int],
    operations: Sequence[Operation],
    steps: Sequence[Step],
) -> list[tuple[int, int]]:
    """Join each network with the earlier ones that it shares a product with."""
    spans: list[tuple[int, int]] = []
    seen: dict[Hashable, int] = {}
    done = 0
    for first, end in intervals:
        between = operations[offsets[done] : offsets[first]]
        if any(isinstance(op, Opaque) and op.n_ancillas for op in between):
            seen.clear()
        keys = [step.key for step in steps[offsets[first] : offsets[end]] if step.key is not None]
        reach = min([seen.setdefault(key, first) for key in keys], default=first)
        while spans and spans[-1][1] > reach:
            first = spans.pop()[0]
        spans.append((first, end))
        done = end
    return spans


def _local(operation: Operation, place: dict[int, int]) -> Operation:
    """Renumber an operation's qubits. An opaque one keeps only those that gates of the span use."""
    if isinstance(operation, Opaque):
        own = (operation.qubits, operation.diagonal, operation.zeroed)
        qubits, diagonal, zeroed = (tuple([q for q in part if q in place]) for part in own)
        operation = Opaque(qubits, diagonal, zeroed=zeroed)
    return relabelled(operation, place.__getitem__)


def _classical(span: Span) -> Span:
    """Make opaque each H that does not cancel. What is left can be checked on basis states."""
    lasting, unknown = lasting_hadamards(span.operations, span.start.turned)
    operations = [Opaque(op.qubits) if i in lasting else op for i, op in enumerate(span.operations)]
    constants = [(qubit, bit) for qubit, bit in span.start.constants if qubit not in unknown]
    turned = [qubit for qubit in span.start.turned if qubit not in unknown]
    return Span(tuple(operations), Start(tuple(constants), tuple(turned)), span.room)


def _placed(items: Sequence[Item], plan: Plan, qubits: Sequence[int]) -> Steps:
    parts = [(item, place) for item in items for place in range(len(item.operations))]
    kept = {step for step in plan.steps if isinstance(step, int)}
    for step in plan.steps:
        if isinstance(step, Circuit):
            circuit = Circuit(0)
            circuit.extend(step, qubits)
            yield circuit
            continue
        item, place = parts[step]
        siblings = range(step - place, step - place + len(item.operations))
        if not item.may_stay or not kept.issuperset(siblings):
            yield from _unchanged([Item(item.owner, (item.operations[place],))])
        elif not place:
            yield item.owner


def _unchanged(items: Sequence[Item]) -> Steps:
    for item in items:
        if item.may_stay:
            yield item.owner
            continue
        circuit = Circuit(0)
        for operation in item.operations:
            if isinstance(operation, Built):
                circuit.extend(operation.circuit, operation.qubits)
            else:
                append_plain(circuit, operation)
        yield circuit
