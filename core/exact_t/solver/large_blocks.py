"""T parities for blocks that are too large to decode: few products first, then FastTODD."""

from collections.abc import Sequence
from functools import lru_cache

from exact_t.solver.fields.multiplication import field_parities
from exact_t.solver.fields.recognition import recognise_block
from exact_t.solver.problem import Block, Mode, Product
from exact_t.solver.schemes import fewest_products, low_rank_products, vary_products
from exact_t.solver.schemes_to_parities import (
    clean_parities,
    dirty_parities,
    plain_parities,
    relative_parities,
)
from exact_t.solver.search import Search
from exact_t.solver.todd import reduce_best
from exact_t.solver.todd_points import chain, cheapest_shift

_FURTHER_SCHEMES = {"fast": 0, "default": 2, "high": 12}


def solve_large_block(
    block: Block, mode: Mode, search: Search, start: Sequence[Product] | None = None
) -> tuple[int, ...]:
    """Return the parities that get a T gate. `start` is a scheme for the block, if one is known.

    >>> from exact_t.solver.fields.triples import standard_block
    >>> len(solve_large_block(standard_block(4), "dirty", Search()))
    39
    """
    if piece := recognise_block(block):
        return tuple(sorted(piece.carry_parities(field_parities(piece.degree, mode))))
    return _search(block, mode, search, tuple(start or ()) or None)


def field_degree(block: Block) -> int | None:
    """Return n if the block is a multiplication in GF(2^n) with n > 1, which needs no search."""
    piece = recognise_block(block)
    return piece.degree if piece else None


@lru_cache(maxsize=256)
def _search(
    block: Block, mode: Mode, search: Search, start: Sequence[Product] | None
) -> tuple[int, ...]:
    fewest = fewest_products(block, search, start)
    schemes = [fewest, low_rank_products(block), *([start] if start else [])]
    for i in range(_FURTHER_SCHEMES[search.effort]):
        schemes.append(vary_products(block, fewest, "fast", search.seed + i + 1))
    n_in = block.n_in
    dirty = [dirty_parities(products, n_in) for products in schemes]
    plain = [plain_parities(products, n_in) for products in schemes]
    if mode == "dirty":
        return tuple(sorted(chain([reduce_best(dirty + plain, 0, search)])))
    if mode == "relative":
        starts = [relative_parities(products, n_in) for products in schemes]
        return reduce_best(starts + [cheapest_shift(d, n_in) for d in dirty], n_in, search)
    best = _search(block, "dirty", search, start)
    starts = [s for s in clean_parities(block, schemes) if s not in plain]
    return min(best, reduce_best(starts, 0, search), key=len) if starts else best
