"""Plans that start from a span's own gates: in place, then with rotations merged and solved."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from exact_t.circuit.gates import Circuit
from exact_t.options import Options
from exact_t.reversible.plans.in_place import in_place_plans
from exact_t.reversible.plans.spans import Plan, Span, from_stretches, stretches
from exact_t.reversible.rotations.gadgets import with_gadgets
from exact_t.reversible.rotations.layers import most_relations, reduce_layers
from exact_t.reversible.rotations.merging import merge_rotations
from exact_t.solver.search import Search

_MOST_T_TIMES_QUBITS = {"fast": 0, "default": 100_000, "high": 1_000_000}

# Sparser circuits seldom gain from the solver, which takes longer to load than all else takes.
_FEWEST_RELATIONS = {"fast": 0, "default": 9, "high": 1}

# The factors by which each step was seen to cut a T count at most, with a margin.
_MOST_BY_MERGING, _MOST_BY_SOLVING, _MOST_BY_SPARSE_GADGETS = 8, 2.1, 1.4


def gate_plans(
    span: Span, options: Options, rivals: Sequence[Plan] = (), solve: bool = True
) -> list[Plan]:
    """Return the `rivals`, and plans that may beat them. Raise BudgetError if there is no room."""
    plans, merged = list(rivals), []
    for plan, is_unitary in in_place_plans(span, options):
        plans.append(plan)
        if rivals and plan.t_count > _MOST_BY_MERGING * _fewest_t(rivals):
            break
        if is_unitary and plan.t_count > 7:
            circuits = merge_rotations(stretches(span, plan), span.opaque)
            merged.append(from_stretches(span, circuits, "merged rotations"))
    plans += merged
    if merged and solve:
        # A held product hides relations from the solver, so the narrowest plan is solved too.
        cheapest = min(merged, key=lambda plan: plan.cost)
        narrowest = min(merged, key=lambda plan: (plan.n_ancillas, plan.cost))
        for plan in [cheapest] if narrowest is cheapest else [cheapest, narrowest]:
            plans += _solved_plans(span, plan, _fewest_t(plans), options)
    return plans


def _fewest_t(plans: Sequence[Plan]) -> int:
    return min(plan.t_count for plan in plans)


def _solved_plans(span: Span, plan: Plan, to_beat: int, options: Options) -> Iterator[Plan]:
    """Yield what the solver makes of a unitary plan, where it stands a chance."""
    size = plan.t_count * (span.room.n_qubits + plan.n_ancillas)
    if (
        not 8 <= plan.t_count <= _MOST_BY_SOLVING * to_beat
        or size > _MOST_T_TIMES_QUBITS[options.effort]
    ):
        return
    search = Search("fast" if options.effort == "default" else "default", options.seed)

    def forwards(circuit: Circuit) -> Circuit:
        return reduce_layers(circuit, search)

    def backwards(circuit: Circuit) -> Circuit:
        return reduce_layers(circuit.inverse(), search).inverse()

    unitary = [circuit for circuit in stretches(span, plan) if not circuit.n_clbits]
    is_dense = max(map(most_relations, unitary), default=0) >= _FEWEST_RELATIONS[options.effort]
    if is_dense:
        yield from (
            _reworked(span, plan, sweep, "solved layers") for sweep in (forwards, backwards)
        )
    is_close = len(unitary) > len(span.kept) and plan.t_count < _MOST_BY_SPARSE_GADGETS * to_beat
    if options.measure and (is_dense or is_close):
        budget = span.room.max_ancillas
        n_left = None if budget is None else budget - plan.n_ancillas
        gadgets = partial(with_gadgets, max_gadgets=n_left, search=search)
        yield _reworked(span, plan, gadgets, "Hadamard gadgets")


def _reworked(span: Span, plan: Plan, rework: Callable[[Circuit], Circuit], method: str) -> Plan:
    """Rework each unitary stretch of a plan, wherever that saves T gates."""
    circuits = [
        circuit if circuit.n_clbits else min(circuit, rework(circuit), key=lambda c: c.t_count)
        for circuit in stretches(span, plan)
    ]
    return from_stretches(span, circuits, method)
