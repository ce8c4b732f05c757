"""The searches that find the stored answers. Each is fixed by its seed, and bounded in steps.

The methods that build on a tower use the stored answers for smaller fields.
"""

from collections.abc import Callable, Sequence
from functools import cache
from random import Random

from exact_t.errors import ExactTError
from exact_t.solver.fields.gluing import glue
from exact_t.solver.fields.multiplication import (
    field_parities,
    field_products,
    series_price,
    tower_products,
)
from exact_t.solver.fields.pieces import Piece
from exact_t.solver.fields.records import Kind, pack_products
from exact_t.solver.fields.towers import tower_pieces
from exact_t.solver.fields.triples import standard_block
from exact_t.solver.problem import Mode
from exact_t.solver.schemes import vary_products
from exact_t.solver.schemes_to_parities import plain_parities, relative_parities
from exact_t.solver.todd import search_lane
from exact_t.solver.todd_points import odd_parities


def discover(degree: int, kind: Kind, method: str, seed: int) -> tuple[int, ...]:
    """Return the words that a method finds from a seed: none, if it finds no answer."""
    words = METHODS[method](degree, kind, seed)
    if kind == "products" or not words:
        return tuple(words)
    n_free = 2 * degree if kind == "relative" else 0
    start = [p for p in odd_parities(words) if p >> n_free]
    # The other methods end at or near their best, but a bare scheme leaves the work to FastTODD.
    return search_lane([start], n_free, "high" if method == "flips" else "default", seed)


def _by_orbits(degree: int, kind: Kind, seed: int) -> Sequence[int]:
    from exact_t.solver.fields.orbits import MAX_DEGREE, symmetric_parities

    if kind == "products" or degree > MAX_DEGREE:
        raise ExactTError(f"'orbits' finds parities, not products, for n up to {MAX_DEGREE}")
    return symmetric_parities(degree, kind, seed) or []


def _by_tower(degree: int, kind: Kind, seed: int) -> Sequence[int]:
    random = Random(seed)
    if kind == "products":
        return pack_products(tower_products(degree, random), degree)
    mode: Mode = "relative" if kind == "relative" else "dirty"

    @cache
    def price(piece_degree: int, terms: int) -> float:
        # How much the pieces will share is not known beforehand, so try several guesses.
        return series_price(mode, piece_degree, terms) * random.uniform(1 - terms / 8, 1)

    pieces = tower_pieces(degree, price, random)
    solutions = [field_parities(piece.degree, mode) for piece in pieces]
    if mode == "dirty":
        return glue(pieces, solutions, random)
    return [p for part in map(Piece.carry_parities, pieces, solutions) for p in part]


def _by_flips(degree: int, kind: Kind, seed: int) -> Sequence[int]:
    block = standard_block(degree)
    if kind == "products":
        start = tower_products(degree, Random(seed))
        return pack_products(vary_products(block, start, "high", seed), degree)
    products = vary_products(block, field_products(degree), "fast", seed)
    return (relative_parities if kind == "relative" else plain_parities)(products, block.n_in)


METHODS: dict[str, Callable[[int, Kind, int], Sequence[int]]] = {
    "orbits": _by_orbits,
    "tower": _by_tower,
    "flips": _by_flips,
}
