"""Circuits for a span that follow its gates: in place, then with rotations merged and solved."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

from exact_t.circuit.gates import Circuit
from exact_t.options import Options
from exact_t.reversible.gadgets import with_gadgets
from exact_t.reversible.holding import hold_products
from exact_t.reversible.layers import most_relations, reduce_layers
from exact_t.reversible.lowering import Room, Tagged, lower, n_controls, n_scratch
from exact_t.reversible.operations import Built, Elementary, Opaque, Operation, is_plain
from exact_t.reversible.rotations import EIGHTHS, merge_rotations
from exact_t.reversible.toffolis import append_plain, emit
from exact_t.reversible.values import Start, trace
from exact_t.solver.search import Search

# Up to this many operations every variant is tried, and up to this many T the layers are solved.
_MOST_FOR_VARIANTS = {"fast": 100, "default": 2_000, "high": 20_000}
_MOST_TO_SOLVE = {"fast": 0, "default": 1_500, "high": 6_000}

# Sparser circuits seldom gain from the solver, which takes longer to load than all else takes.
_FEWEST_RELATIONS = {"fast": 0, "default": 9, "high": 1}


@dataclass(frozen=True)
class Span:
    """Operations that are rewritten together, on qubits numbered from 0."""

    operations: tuple[Operation, ...]
    start: Start
    room: Room

    @cached_property
    def kept(self) -> list[int]:
        """The indices of the opaque operations, which no plan replaces."""
        return [index for index, operation in enumerate(self.operations) if _is_kept(operation)]


@dataclass(frozen=True)
class Plan:
    """A span's replacement: circuits, and the indices of the operations that stay."""

    steps: tuple[int | Circuit, ...]
    t_count: int
    n_ancillas: int
    method: str
    in_place: bool = False

    @property
    def cost(self) -> tuple[int, bool, int, int]:
        """T gates come first. The user's Cliffords are touched only to save some."""
        n_gates = sum([len(step.gates) for step in self.steps if isinstance(step, Circuit)])
        return self.t_count, not self.in_place, self.n_ancillas, n_gates


def gate_plans(span: Span, options: Options, rivals: Sequence[Plan] = ()) -> list[Plan]:
    """Return the `rivals` and more plans for the span. Raise BudgetError if it has no room."""
    plans, merged = list(rivals), []
    for plan, is_unitary in in_place_plans(span, options):
        plans.append(plan)
        if is_unitary and plan.t_count > 7:
            merged.append(reworked(span, plan, merge_rotations, "merged rotations"))
    plans += merged
    if merged:
        best = min(merged, key=lambda plan: plan.cost)
        # The solver seldom halves a T count, so it is not started where it would have to.
        if best.t_count < 1.9 * min(plan.t_count for plan in plans):
            plans += _solved_plans(span, best, options)
    return plans


def in_place_plans(span: Span, options: Options) -> Iterator[tuple[Plan, bool]]:
    """Yield plans that leave each gate in its place, and whether each is unitary."""
    is_small = len(span.operations) <= _MOST_FOR_VARIANTS[options.effort]
    wanted = max(map(n_scratch, span.operations), default=0)
    n_built = _n_ancillas(span, [op for op in span.operations if isinstance(op, Built)])
    n_full = len(span.room.ancillas(wanted))
    padding = max([n_scratch(op) for op in span.operations if not n_controls(op)], default=0)

    def plan(n_lowering: int, measure: bool, hold: bool, triples: frozenset[int]) -> Tagged:
        tagged = lower(span.operations, Room(span.room.n_qubits, n_lowering), triples)
        n_busy = max(n_lowering, n_built)
        return hold_products(tagged, span.start, span.room, n_busy, measure) if hold else tagged

    none: frozenset[int] = frozenset()
    variants = []
    if options.measure and span.room.max_ancillas != 0:
        variants += [(n_full, True, True, _unshared(span)), (n_full, True, True, none)]
        if n_full == span.room.max_ancillas and n_full > max(1, padding):
            variants.append((n_full - 1, True, True, none))
    elif options.measure and span.start.constants:
        variants.append((0, True, False, none))
    variants += [(n_full, False, True, none), (n_full, False, False, none)]
    variants.append((min(n_full, max(1, padding)), False, False, none))
    seen = []
    for variant in list(dict.fromkeys(variants))[: None if is_small else 1]:
        tagged, measure = plan(*variant), variant[1]
        if (tagged, measure) not in seen:
            seen.append((tagged, measure))
            yield _in_place(span, tagged, measure, span.room.n_qubits + variant[0] - 1), not measure


def stretches(span: Span, plan: Plan) -> list[Circuit]:
    """Return the plan as one circuit before each opaque operation, and one after the last."""
    width = span.room.n_qubits + plan.n_ancillas
    circuits = [Circuit(width)]
    for step in plan.steps:
        if isinstance(step, Circuit):
            circuits[-1].extend(step)
        elif _is_kept(span.operations[step]):
            circuits.append(Circuit(width))
        else:
            append_plain(circuits[-1], span.operations[step])
    return circuits


def from_stretches(span: Span, circuits: Sequence[Circuit], method: str) -> Plan:
    """Return the plan that has these circuits around the span's opaque operations."""
    steps: list[int | Circuit] = [circuits[0]]
    for index, circuit in zip(span.kept, circuits[1:], strict=True):
        steps += [index, circuit]
    n_ancillas = max(circuit.n_qubits for circuit in circuits) - span.room.n_qubits
    return Plan(tuple(steps), sum(circuit.t_count for circuit in circuits), n_ancillas, method)


def reworked(span: Span, plan: Plan, rework: Callable[[Circuit], Circuit], method: str) -> Plan:
    """Rework each unitary stretch of a plan, wherever that saves T gates."""
    circuits = [
        circuit if circuit.n_clbits else min(circuit, rework(circuit), key=lambda c: c.t_count)
        for circuit in stretches(span, plan)
    ]
    return from_stretches(span, circuits, method)


def is_worth_solving(circuits: Sequence[Circuit], options: Options) -> bool:
    """Say whether the circuits are small and dense enough for the solver, at this effort."""
    if not 8 <= sum(circuit.t_count for circuit in circuits) <= _MOST_TO_SOLVE[options.effort]:
        return False
    fewest = _FEWEST_RELATIONS[options.effort]
    return any(not c.n_clbits and most_relations(c) >= fewest for c in circuits)


def _solved_plans(span: Span, plan: Plan, options: Options) -> Iterator[Plan]:
    if not is_worth_solving(stretches(span, plan), options):
        return
    search = Search("fast" if options.effort == "default" else "default", options.seed)

    def forwards(circuit: Circuit) -> Circuit:
        return reduce_layers(circuit, search)

    def backwards(circuit: Circuit) -> Circuit:
        return reduce_layers(circuit.inverse(), search).inverse()

    for sweep in (forwards, backwards):
        yield reworked(span, plan, sweep, "solved layers")
    if options.measure:
        budget = span.room.max_ancillas
        n_left = None if budget is None else budget - plan.n_ancillas
        gadgets = partial(with_gadgets, max_gadgets=n_left, search=search)
        yield reworked(span, plan, gadgets, "Hadamard gadgets")


def _in_place(span: Span, tagged: Tagged, measure: bool, scratch: int) -> Plan:
    operations = [operation for _, operation in tagged]
    steps: list[int | Circuit] = [
        index if is_plain(operation) or _is_kept(operation) else Circuit(0)
        for index, operation in enumerate(span.operations)
    ]
    for (tag, _), circuit in zip(
        tagged, emit(operations, span.start, measure, scratch), strict=True
    ):
        if isinstance(step := steps[tag], Circuit):
            step.extend(circuit)
    t_count = own_t_count(span.operations)
    t_count += sum([step.t_count for step in steps if isinstance(step, Circuit)])
    n_ancillas = _n_ancillas(span, operations)
    if any(n_controls(operation) == 3 for operation in operations):
        n_ancillas = max(n_ancillas, scratch + 1 - span.room.n_qubits)
    plan = Plan(tuple(steps), t_count, n_ancillas, "Toffolis", in_place=True)
    return replace(plan, method="measured ANDs") if measure else plan


def own_t_count(operations: Sequence[Operation]) -> int:
    """Count the operations that are T gates already."""
    return sum([isinstance(op, Elementary) and op.name in EIGHTHS for op in operations])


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


def _is_kept(operation: Operation) -> bool:
    return type(operation) is Opaque
