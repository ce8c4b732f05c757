"""A multiplication in a field as a sum of multiplications in smaller ones.

Over a subfield, an element is a polynomial with k coefficients. The product of two is fixed by its
residues at places whose degrees sum to 2k − 1. A place of degree e is a point of the subfield's
extension of degree e, and a residue there is one multiplication in that extension.
"""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import islice
from random import Random

from exact_t import gf2
from exact_t.solver.fields.arithmetic import Field, standard_field
from exact_t.solver.fields.pieces import Piece, pieces_summing_to
from exact_t.solver.fields.triples import standard_block

# The products that give the first 0, 1, 2 or 3 terms of a product of series, as masks of terms.
_TRUNCATED = ((), ((1, 1),), ((1, 1), (1, 2), (2, 1)), ((1, 1), (2, 2), (4, 4), (3, 3), (5, 5)))
_MAX_PLACE_BITS = 16

# The price of the first terms of a product of series over GF(2^degree): price(degree, terms).
Price = Callable[[int, int], float]
# For each place that is used, its degree and how many terms are taken there.
Plan = tuple[tuple[int, int], ...]


def n_multiplications(terms: int) -> int:
    """Return how many multiplications give the first terms of a product of series."""
    return len(_TRUNCATED[terms])


def tower_pieces(degree: int, price: Price, random: Random) -> list[Piece]:
    """Split the standard block at the least price. The choice among places is random."""
    divisors = [d for d in range(1, degree) if degree % d == 0]
    (_, plan), base = min((_cheapest_plan(degree, d, price), d) for d in divisors)
    coefficients = _coefficients(standard_field(degree), base, random)
    places = {e: random.sample(_places(base, e), len(_places(base, e))) for e, _ in plan}
    operands = []
    for place_degree, terms in plan:
        field = standard_field(base * place_degree)
        series = _series(field, base, places[place_degree].pop(), coefficients, terms)
        for left, right in _TRUNCATED[terms]:
            a, b = ([gf2.combine(s, mask) for s in series] for mask in (left, right))
            operands.append(_parities(field, a) + [p << degree for p in _parities(field, b)])
    pieces = pieces_summing_to(standard_block(degree), operands)
    assert pieces is not None, "the residues fix the product"
    return pieces


def _cheapest_plan(degree: int, base: int, price: Price) -> tuple[float, Plan]:
    """Solve the knapsack: at each place take up to 3 terms, until the degrees reach 2k − 1."""
    needed = 2 * degree // base - 1
    plans: dict[int, tuple[float, Plan]] = {0: (0, ())}
    for e in range(1, min(degree - 1, max(base, _MAX_PLACE_BITS)) // base + 1):
        prices = {terms: price(base * e, terms) for terms in (1, 2, 3)}
        for _ in _places(base, e)[: needed // e + 1]:
            for reached, (total, plan) in list(plans.items()):
                for terms, extra in prices.items():
                    key, longer = min(needed, reached + e * terms), (*plan, (e, terms))
                    if key not in plans or total + extra < plans[key][0]:
                        plans[key] = (total + extra, longer)
    return plans.get(needed, (float("inf"), ()))


@cache
def _places(base: int, place_degree: int) -> list[int | None]:
    """Return one point of each of the first places of this degree. None is infinity."""
    field = standard_field(base * place_degree)

    def points() -> Iterator[int]:
        for point in range(1 << field.degree):
            if all(other > point for other in field.conjugates(point)[base::base]):
                yield point

    return [*islice(points(), 32), *([None] if place_degree == 1 else [])]


def _coefficients(field: Field, base: int, random: Random) -> list[list[int]]:
    """Write each element of the dual basis as a polynomial over the subfield."""
    scalars = field.embed(standard_field(base))
    k = field.degree // base
    span = gf2.Span()
    while len(span) < field.degree:
        powers = field.powers(random.getrandbits(field.degree), k)
        span = gf2.Span(field.multiply(power, scalar) for power in powers for scalar in scalars)
    packed = map(span.include, field.dual_basis())
    return [[word >> i * base & (1 << base) - 1 for i in range(k)] for word in packed]


def _series(
    field: Field, base: int, point: int | None, polynomials: list[list[int]], terms: int
) -> list[list[int]]:
    """Return the first Taylor coefficients of each polynomial at the point."""
    scalars = field.embed(standard_field(base))
    times_point = field.matrix(point or 0)
    result = []
    for polynomial in polynomials:
        series = [0] * terms
        for coefficient in polynomial if point is None else reversed(polynomial):
            carried = [gf2.combine(scalars, coefficient), *series[:-1]]
            series = [gf2.combine(times_point, s) ^ c for s, c in zip(series, carried, strict=True)]
        result.append(series)
    return result


def _parities(field: Field, values: list[int]) -> list[int]:
    """Return Tr(xʲ·v) for each j, as parities of the inputs, where input i adds values[i] to v."""
    return [
        sum(field.trace(product) << i for i, product in enumerate(products))
        for products in zip(*map(field.matrix, values), strict=True)
    ]
