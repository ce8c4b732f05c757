"""Each strategy proposes a plan for a span, and the cheapest that passes its check is taken."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from exact_t.errors import ExactTError
from exact_t.reversible.calls.oracles import Oracles
from exact_t.reversible.networks.runs import RunLifter
from exact_t.reversible.plans.reworking import gate_plans
from exact_t.reversible.plans.spans import Plan, Span, from_stretches, stretches
from exact_t.reversible.rotations.cancelling import without_inverse_pairs
from exact_t.reversible.values.hadamards import straightened


class Strategist:
    """Plans for spans. A span that comes again is not planned again."""

    def __init__(self, oracles: Oracles) -> None:
        self._oracles = oracles
        self._options = oracles.options
        self._plans: dict[Span, Plan] = {}
        self._lifter = RunLifter(oracles)

    def plan(self, span: Span) -> Plan:
        """Return the best checked plan. Raise BudgetError if the span has no room for any."""
        if (plan := self._plans.get(span)) is None:
            plan = self._plans[span] = self._best(span)
        return plan

    def _best(self, span: Span) -> Plan:
        plans = gate_plans(span, self._options, list(self._lifted_plans(span)))
        for plan in sorted(plans, key=lambda plan: plan.cost):
            if not plan.in_place:
                circuits = [without_inverse_pairs(circuit) for circuit in stretches(span, plan)]
                plan = from_stretches(span, circuits, plan.method)
            if self._oracles.checker.accepts(span, plan):
                return plan
        raise ExactTError(f"a network of {len(span.operations)} gates could not be proven")

    def _lifted_plans(self, span: Span) -> Iterator[Plan]:
        if span.n_products < 2 or (span.n_products > self._lifter.most_products and not span.kept):
            return
        forms = [
            tuple(straightened(span.operations, span.start.turned, only_adjacent))
            for only_adjacent in (False, True)
        ]
        for form in dict.fromkeys(forms):
            operations = tuple(self._lifter.with_runs_lifted(replace(span, operations=form)))
            if Counter(operations) == Counter(form):
                continue
            lifted = replace(span, operations=operations)
            # The solver has seen each oracle, so only gates beside one can bring more.
            solve = lifted.n_products > 0 and not span.kept
            for plan in gate_plans(lifted, self._options, solve=solve):
                yield from_stretches(span, stretches(lifted, plan), "lifted to functions")
