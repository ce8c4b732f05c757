"""Which passes run on a network, and for how long. Effort bounds visits to gates, not seconds."""

import random
from typing import NamedTuple

from exact_t.logic.xag import Xag
from exact_t.mapper.pricing import mapped_t
from exact_t.options import Effort, Options
from exact_t.resynthesis.balancing import balance
from exact_t.resynthesis.bounds import is_tight
from exact_t.resynthesis.dependent_products import drop_dependent_products
from exact_t.resynthesis.prices import Prices, prices_for
from exact_t.resynthesis.refactoring import refactor
from exact_t.resynthesis.rewriting import rewrite
from exact_t.resynthesis.walk.resubstitution import Walk, resubstitute

MAX_SMALL_GATES = 200  # Up to here, default effort does without numba.
MAX_FAST_GATES = 400
MAX_REWRITTEN_GATES = 10_000  # Past this, the time is better spent on the walk.
DEFAULT_VISITS = 20_000  # in a round
HIGH_VISITS = 150_000


class Cost(NamedTuple):
    """What XAGs are ranked by."""

    t_count: int
    n_gates: int


class _Plan(NamedTuple):
    """Rounds of a walk each, until `patience` of them in a row have saved nothing."""

    walk: Walk
    n_rounds: int
    patience: int
    use_numba: bool


def cost_of(xag: Xag, options: Options) -> Cost:
    """Return the cost of an XAG once it is mapped."""
    return Cost(mapped_t(xag, options.oracle, options.measure), len(xag.gates))


def improve(xag: Xag, options: Options, rng: random.Random) -> tuple[Xag, Cost]:
    """Return the cheapest XAG met on the way from this one, which it may be itself."""
    best, least, prices = xag, cost_of(xag, options), prices_for(options)
    if is_tight(xag):
        return best, least
    if options.effort == "fast":
        xag = rewrite(balance(xag), prices)
        return (xag, cost) if (cost := cost_of(xag, options)) < least else (best, least)
    plan = _plan(len(xag.gates), options.effort)

    def polish(part: Xag, prices: Prices) -> Xag:
        part = rewrite(drop_dependent_products(part, prices), prices)
        if not plan.use_numba and len(part.gates) > MAX_SMALL_GATES:
            return part
        return resubstitute(part, prices, Walk(2, 9), rng.getrandbits(30), plan.use_numba)

    xag, n_idle = refactor(xag, prices, polish), 0
    for _ in range(plan.n_rounds):
        xag = balance(drop_dependent_products(xag, prices))
        if len(xag.gates) <= MAX_REWRITTEN_GATES:
            xag = rewrite(xag, prices)
        xag = resubstitute(xag, prices, plan.walk, rng.getrandbits(30), plan.use_numba)
        cost = cost_of(xag, options)
        n_idle = 0 if cost.t_count < least.t_count else n_idle + 1
        if cost < least:
            best, least = xag, cost
        if n_idle == plan.patience or is_tight(xag):
            break
    return best, least


def _plan(n_gates: int, effort: Effort) -> _Plan:
    if effort == "high":
        return _Plan(Walk(min(max(HIGH_VISITS // n_gates, 4), 200), 14), 12, 3, True)
    if n_gates <= MAX_SMALL_GATES:
        return _Plan(Walk(2, 9), min(3, MAX_SMALL_GATES // n_gates), 1, False)
    n_sweeps = min(max(DEFAULT_VISITS // n_gates, 3), 12)
    return _Plan(Walk(n_sweeps, 13), max(1, min(3, DEFAULT_VISITS // n_gates)), 1, True)
