"""Each strategy proposes plans, and one cost function picks among them."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from exact_t.circuit.costs import cost
from exact_t.circuit.gates import Circuit
from exact_t.logic.xag import Xag
from exact_t.mapper.cover import Cover, Sum
from exact_t.mapper.emission import Action, emit
from exact_t.mapper.lifting import with_cubic_signs, with_quartics
from exact_t.mapper.merging import merge_blocks
from exact_t.mapper.one_output_blocks import one_output_cover
from exact_t.mapper.pricing import cover_price
from exact_t.solver.search import Search

# Up to this price, plans that are nearly as cheap are emitted too: their debts may merge better.
_CHEAP_TO_EMIT = 400
_MOST_BLOCKS_TO_COVER_TWICE = 400


@dataclass(frozen=True)
class Plan:
    """A circuit that is not emitted yet, and its T count before debts merge."""

    price: int
    emit: Callable[[], Circuit]
    cover: Cover | None = None


class Choice(NamedTuple):
    """The best circuit that fits, if any, and whether a cheaper one was too wide."""

    circuit: Circuit | None
    cover: Cover | None
    too_wide: bool


@dataclass(frozen=True)
class Goal:
    """What a circuit has to do, and on how many qubits at most."""

    action: Action
    measure: bool
    search: Search
    max_qubits: int | None = None

    def admits(self, circuit: Circuit) -> bool:
        """Say whether a circuit is narrow enough."""
        return self.max_qubits is None or circuit.n_qubits <= self.max_qubits


def cover_plans(xag: Xag, goal: Goal) -> Iterator[Plan]:
    """Yield the plans of the covers of an XAG."""
    tight = goal.max_qubits is not None
    for cover in _covers(xag, goal):
        price = cover_price(cover, goal.action, goal.measure)
        yield Plan(
            price, partial(emit, cover, goal.action, goal.measure, goal.search, tight), cover
        )

    if tight and goal.measure and goal.action != "erase":  # Measuring can take one qubit more.
        yield from cover_plans(xag, replace(goal, measure=False))


def cheapest(plans: Iterable[Plan], goal: Goal) -> Choice:
    """Emit plans in order of price, until no other can be better."""
    best, cover, best_cost, too_wide = None, None, (0, 0), list[int]()
    for plan in sorted(plans, key=lambda plan: plan.price):
        reach = best_cost[0] * 3 // 2 if plan.price <= _CHEAP_TO_EMIT else best_cost[0] - 1
        if best and plan.price > reach:
            break
        circuit = plan.emit()
        if not goal.admits(circuit):
            too_wide.append(circuit.t_count)
        elif (own_cost := cost(circuit)) < best_cost or not best:
            best, cover, best_cost = circuit, plan.cover, own_cost
    return Choice(best, cover, any(not best or t_count < best_cost[0] for t_count in too_wide))


def _covers(xag: Xag, goal: Goal) -> Iterator[Cover]:
    action, measure = goal.action, goal.measure
    merge = partial(merge_blocks, action=action, measure=measure, search=goal.search)
    if action == "compute":
        # A block on a wire of its own takes fewer CNOTs; one on the outputs takes no ancilla.
        cover = one_output_cover(xag, last_level=False)
        narrow = goal.max_qubits is not None or len(cover.inner) <= _MOST_BLOCKS_TO_COVER_TWICE
        yield merge(cover)
        if narrow and (on_outputs := one_output_cover(xag)).last_level:
            yield merge(on_outputs)
        return
    cover = one_output_cover(xag, exclusive=measure or action == "clean")
    if action == "phase":
        signs = [part for part in cover.last_level if isinstance(part, Sum)]
        cover = replace(cover, signs=signs, last_level=[])
        cover = cover if measure else with_cubic_signs(cover)
    cover = merge(cover)
    yield with_quartics(cover, action == "phase") if measure and action != "erase" else cover
