"""Refactoring: build large cones again from their decision diagrams."""

from collections.abc import Callable

from exact_t.logic.xag import Xag
from exact_t.resynthesis.cones import Cone, cut_out, fanout_free_cones, with_cones
from exact_t.resynthesis.diagrams import MAX_VARIABLES, rippled
from exact_t.resynthesis.prices import Prices, inner_prices, price_of

MIN_CONE_ANDS = 12  # Smaller cones fit a window.
MAX_GROWTH = 3  # A diagram spends up to three ANDs on a carry, where one will do.

Polish = Callable[[Xag, Prices], Xag]


def refactor(xag: Xag, prices: Prices, polish: Polish) -> Xag:
    """Replace fanout-free cones, and then the whole, by their polished diagrams if cheaper."""
    cones = {}
    for root, gates in fanout_free_cones(xag).items():
        if sum(xag.is_and[node] for node in gates) >= MIN_CONE_ANDS:
            leaves, old = _cone(xag, gates)
            if new := _cheaper(old, inner_prices(prices), polish):
                cones[root] = Cone(leaves, new)
    result = with_cones(xag, cones)
    if len(xag.outputs) > 1 and result.n_ands >= MIN_CONE_ANDS:
        return _cheaper(result, prices, polish) or result
    return result


def _cone(xag: Xag, gates: list[int]) -> Cone:
    """Cut out the gates, with the XORs below them that only hide how the leaves are related."""
    inside = set(gates)
    leaves = {side[node] >> 1 for node in gates for side in (xag.left, xag.right)} - inside
    for leaf in sorted(leaves, reverse=True):
        sources = {xag.left[leaf] >> 1, xag.right[leaf] >> 1}
        if leaf > xag.n_in and not xag.is_and[leaf] and sources & leaves:
            inside.add(leaf)
            leaves.remove(leaf)
            leaves |= sources
    return cut_out(xag, sorted(leaves), inside)


def _cheaper(old: Xag, prices: Prices, polish: Polish) -> Xag | None:
    # A tree has nothing to gain: its degree alone needs all its ANDs, or nearly.
    if old.n_in > MAX_VARIABLES or len(old.gates) < old.n_in:
        return None
    new = rippled(old)
    if new is None or new.n_ands > MAX_GROWTH * old.n_ands:
        return None
    new = polish(new, prices)
    price = price_of(new, prices)
    is_cheaper = price < price_of(old, prices) and price < price_of(polish(old, prices), prices)
    return new if is_cheaper else None
