"""The best answers known for the standard block of any degree: stored, or built from a tower."""

from functools import cache, partial
from random import Random

from exact_t.solver.fields.pieces import Piece
from exact_t.solver.fields.records import Kind, stored_words, unpack_products
from exact_t.solver.fields.towers import n_multiplications, tower_pieces
from exact_t.solver.problem import Mode, Product
from exact_t.solver.todd_points import chain, odd_parities


@cache
def field_products(degree: int) -> tuple[Product, ...]:
    """Return few products whose sum is the standard block.

    >>> [len(field_products(n)) for n in (2, 4, 8, 16)]
    [3, 9, 24, 60]
    """
    if degree == 1:
        return ((1, 2, 1),)
    if words := stored_words(degree, "products"):
        return tuple(unpack_products(words, degree))
    return tuple(tower_products(degree, Random(0)))


@cache
def field_parities(degree: int, mode: Mode) -> tuple[int, ...]:
    """Return few parities that solve the standard block in a mode."""
    if degree == 1:
        return tuple(range(1 if mode == "dirty" else 4, 8))
    if words := stored_words(degree, mode):
        return words
    if mode == "clean":
        return field_parities(degree, "dirty")
    pieces = cheapest_pieces(degree, mode, Random(0))
    parts = [piece.carry_parities(field_parities(piece.degree, mode)) for piece in pieces]
    return tuple(chain(parts) if mode == "dirty" else odd_parities(p for s in parts for p in s))


def tower_products(degree: int, random: Random) -> list[Product]:
    """Return the products of a tower of the best schemes for smaller fields."""
    return [
        product
        for piece in cheapest_pieces(degree, "products", random)
        for product in piece.carry_products(field_products(piece.degree), 2 * degree)
    ]


def cheapest_pieces(degree: int, kind: Kind, random: Random) -> list[Piece]:
    """Split the standard block into the smaller fields whose answers cost least together."""
    return tower_pieces(degree, partial(series_price, kind), random)


def series_price(kind: Kind, degree: int, terms: int) -> int:
    """Return what the first terms of a product of series over GF(2^degree) add to an answer."""
    if kind == "products":
        return len(field_products(degree)) * n_multiplications(terms)
    # A link of a chain saves two of the even number of points.
    size = len(field_parities(degree, kind)) - (kind != "relative")
    return size * n_multiplications(terms)
