"""Plans that leave each gate of a span in its place. They differ in how they spend ancillas."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from exact_t.circuit.gates import Circuit
from exact_t.options import Options
from exact_t.reversible.operations import Built, Operation, is_plain
from exact_t.reversible.plans.spans import Plan, Span, is_kept, own_t_count
from exact_t.reversible.toffolis.emission import emit_gates
from exact_t.reversible.toffolis.holding import hold_products
from exact_t.reversible.toffolis.lowering import Room, Tagged, lower, n_controls, n_scratch
from exact_t.reversible.values.tracing import trace

# A span with more products gets the first variant only.
_MOST_PRODUCTS = {"fast": 100, "default": 2_000, "high": 20_000}


class _Variant(NamedTuple):
    n_scratch: int  # The ancillas that lowering may use.
    measure: bool = False
    hold: bool = False
    triples: bool = False  # Whether gates with many controls end in the measured CCCZ.


def in_place_plans(span: Span, options: Options) -> Iterator[tuple[Plan, bool]]:
    """Yield each plan, and whether its Toffolis are unitary. Raise BudgetError if none fits."""
    variants = list(dict.fromkeys(_variants(span, options.measure)))
    seen = []
    for variant in variants[: None if span.n_products <= _MOST_PRODUCTS[options.effort] else 1]:
        tagged = _toffolis(span, variant)
        if (tagged, variant.measure) not in seen:
            seen.append((tagged, variant.measure))
            yield _plan(span, tagged, variant), not variant.measure


def _variants(span: Span, measure: bool) -> Iterator[_Variant]:
    most = len(span.room.ancillas(max(map(n_scratch, span.operations), default=0)))
    least = min(most, max([1, *[n_scratch(op) for op in span.operations if not n_controls(op)]]))
    if measure:
        yield _Variant(most, measure=True, hold=True, triples=True)
        yield _Variant(most, measure=True, hold=True)
        if least < most == span.room.max_ancillas:
            yield _Variant(most - 1, measure=True, hold=True)
    yield _Variant(most, hold=True)
    yield _Variant(most)
    yield _Variant(least)


def _toffolis(span: Span, variant: _Variant) -> Tagged:
    triples = _unshared(span) if variant.triples else frozenset()
    tagged = lower(span.operations, Room(span.room.n_qubits, variant.n_scratch), triples)
    if not variant.hold or span.room.max_ancillas == 0:
        return tagged
    built = [operation for operation in span.operations if isinstance(operation, Built)]
    n_busy = max(variant.n_scratch, _n_ancillas(span, built))
    return hold_products(tagged, span.start_with(n_busy), span.room, n_busy, variant.measure)


def _plan(span: Span, tagged: Tagged, variant: _Variant) -> Plan:
    operations = [operation for _, operation in tagged]
    n_ancillas = _n_ancillas(span, operations)
    if any(n_controls(operation) == 3 for operation in operations):
        n_ancillas = max(n_ancillas, variant.n_scratch)
    scratch = span.room.n_qubits + variant.n_scratch - 1
    circuits = emit_gates(operations, span.start_with(n_ancillas), variant.measure, scratch)
    steps: list[int | Circuit] = [
        index if is_plain(operation) or is_kept(operation) else Circuit(0)
        for index, operation in enumerate(span.operations)
    ]
    t_count, measures = own_t_count(span.operations), False
    for (tag, _), circuit in zip(tagged, circuits, strict=True):
        if isinstance(step := steps[tag], Circuit):
            step.extend(circuit)
            t_count, measures = t_count + circuit.t_count, measures or circuit.n_clbits > 0
    method = "measured ANDs" if measures else "Toffolis"
    return Plan(tuple(steps), t_count, n_ancillas, method, in_place=True)


def _unshared(span: Span) -> frozenset[int]:
    """Find the gates with many controls whose product no other gate needs."""
    if all(n_controls(operation) < 3 for operation in span.operations):
        return frozenset()
    keys = [step.key for step in trace(span.operations, span.start)]
    counts = Counter(keys)
    return frozenset(index for index, key in enumerate(keys) if counts[key] == 1)


def _n_ancillas(span: Span, operations: Sequence[Operation]) -> int:
    top = max([max(operation.qubits, default=0) for operation in operations], default=0)
    return max(0, top + 1 - span.room.n_qubits)
