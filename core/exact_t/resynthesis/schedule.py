"""Which passes run on a network, and for how long. Effort bounds visits to gates, not seconds."""

import random
from dataclasses import dataclass

from exact_t.logic.xag import Xag
from exact_t.mapper.pricing import mapped_t
from exact_t.options import Options
from exact_t.resynthesis.balancing import balance, reader_counts
from exact_t.resynthesis.prices import Prices, prices_for
from exact_t.resynthesis.refactoring import refactor
from exact_t.resynthesis.resubstitution import Walk, resubstitute
from exact_t.resynthesis.rewriting import rewrite

MAX_SMALL_GATES = 200  # Up to here, default effort does without numba.
MAX_FAST_GATES = 400

DESCENT = Walk(n_sweeps=2, n_moves=2, n_tries=6, heat=0)


@dataclass(frozen=True)
class _Plan:
    """Rounds of a walk each, until `patience` of them in a row have saved nothing."""

    walk: Walk
    n_rounds: int
    patience: int
    use_numba: bool


def improve(xag: Xag, options: Options, rng: random.Random) -> Xag:
    """Return the cheapest XAG met on the way from this one, which it may be itself."""
    prices = prices_for(options)
    best = _Best(xag, options)
    if options.effort == "fast":
        if len(xag.gates) <= MAX_FAST_GATES:
            best.offer(rewrite(balance(xag), prices))
        return best.xag
    if max(reader_counts(xag)) <= 1:  # A tree of n ANDs has nothing to share.
        return xag
    plan = _plan(len(xag.gates), options)

    def polish(part: Xag, prices: Prices) -> Xag:
        seed = rng.getrandbits(30)
        return resubstitute(rewrite(part, prices), prices, DESCENT, seed, plan.use_numba)

    xag, n_idle = refactor(xag, prices, polish), 0
    for _ in range(plan.n_rounds):
        xag = rewrite(balance(xag), prices)
        xag = resubstitute(xag, prices, plan.walk, rng.getrandbits(30), plan.use_numba)
        n_idle = 0 if best.offer(xag) else n_idle + 1
        if n_idle == plan.patience:
            break
    return best.xag


def _plan(n_gates: int, options: Options) -> _Plan:
    if options.effort == "high":
        n_sweeps = min(max(150_000 // n_gates, 4), 400)
        return _Plan(Walk(n_sweeps, 2, 6, 60), 12, 3, True)
    if n_gates <= MAX_SMALL_GATES:
        return _Plan(DESCENT, 4, 1, False)
    n_sweeps = min(max(30_000 // n_gates, 3), 12)
    return _Plan(Walk(n_sweeps, 2, 6, 50), 3 if n_gates < 10_000 else 1, 1, True)


class _Best:
    """The XAG with the fewest T gates so far, and among those with the fewest gates."""

    def __init__(self, xag: Xag, options: Options) -> None:
        self._options = options
        self.xag, self._cost = xag, cost_of(xag, options)

    def offer(self, xag: Xag) -> bool:
        """Keep the XAG if it is better, and say whether it saves T gates."""
        cost = cost_of(xag, self._options)
        saves = cost[0] < self._cost[0]
        if cost < self._cost:
            self.xag, self._cost = xag, cost
        return saves


def cost_of(xag: Xag, options: Options) -> tuple[int, int]:
    """Return the T count of an XAG once it is mapped, and its number of gates."""
    return mapped_t(xag, options.oracle, options.measure), len(xag.gates)
