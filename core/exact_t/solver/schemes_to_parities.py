"""T parities straight from a scheme, in each mode: where the search for fewer starts."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from exact_t import gf2
from exact_t.solver.debts import settled_debts
from exact_t.solver.one_output import solve_one_output
from exact_t.solver.problem import Block, Mode, Product
from exact_t.solver.signatures import Monomials, signature
from exact_t.solver.todd_points import chain, odd_parities

# Three parities of a block's qubits, whose product is a term of its phase: a CCZ.
Cube = tuple[int, int, int]

_MAX_TERMS_TO_SETTLE = 1500  # Finding what Cliffords settle takes the square of the terms.


def relative_parities(products: Iterable[Product], n_in: int) -> list[int]:
    """Spend 2r + 2 T on each r products that have the same targets.

    >>> len(relative_parities([(1, 2, 1), (4, 8, 1), (1, 4, 2)], 4))
    10
    """
    sums = defaultdict(list)
    for a, b, targets in products:
        sums[targets << n_in].append((a, b))
    return odd_parities(p for y, pairs in sums.items() for p in _sum_into(y, pairs, "relative"))


def dirty_parities(products: Iterable[Product], n_in: int) -> list[int]:
    """Spend 4r + 3 T on each r cubes that have a parity in common, less one T at each joint.

    >>> len(dirty_parities([(1, 2, 1), (1, 4, 2), (8, 16, 4)], 5))
    17
    """
    cubes = [(a, b, targets << n_in) for a, b, targets in products]
    return chain(_sum_into(y, pairs, "dirty") for y, pairs in _by_common_parity(cubes))


def plain_parities(products: Iterable[Product], n_in: int) -> list[int]:
    """Spend 7 T on each product, of which those on equal parities cancel."""
    return odd_parities(p for a, b, y in products for p in _span((a, b, y << n_in)))


def clean_parities(block: Block, schemes: Iterable[Sequence[Product]]) -> Iterator[list[int]]:
    """For each scheme, spend 4 T on a product, and 3 more if no Cliffords settle its debt.

    >>> products = [(1, 2, 1), (4, 8, 2)]
    >>> len(next(clean_parities(Block.from_products(4, 2, products), [products])))
    8
    """
    if sum(row.bit_count() for form in block.forms for row in form) > 2 * _MAX_TERMS_TO_SETTLE:
        return
    settled = settled_debts(block)
    for products in schemes:
        debts = [(a, b, a ^ b) for a, b, _ in products]
        unpaid = 0
        for choice in _settled_sums([signature(debt) for debt in debts], settled):
            unpaid = max(unpaid, unpaid ^ choice, key=int.bit_count)
        dropped = [p for i in gf2.bits(unpaid) for p in debts[i]]
        yield odd_parities([*plain_parities(products, block.n_in), *dropped])


def _sum_into(y: int, pairs: Sequence[tuple[int, int]], mode: Mode) -> list[int]:
    """Return parities for the phase y·Σab."""
    span = gf2.Span()
    products = [(span.include(a), span.include(b), 1) for a, b in pairs]
    block = Block.from_products(len(span), 1, products)
    if not any(block.forms[0]):
        return []
    return gf2.multiply(solve_one_output(block, mode).parities, [*span.basis, y])


def _by_common_parity(cubes: Sequence[Cube]) -> Iterator[tuple[int, list[tuple[int, int]]]]:
    """Group the cubes greedily. Any basis of its span gives the same cube, up to Cliffords."""
    cubes = [cube for cube in cubes if gf2.rank(cube) == 3]
    holders: dict[int, set[int]] = defaultdict(set)
    for i, cube in enumerate(cubes):
        for parity in _span(cube):
            holders[parity].add(i)
    shared = [parity for parity, group in holders.items() if len(group) > 1]
    left = set(range(len(cubes)))
    while shared := [parity for parity in shared if len(holders[parity] & left) > 1]:
        y = max(shared, key=lambda parity: len(holders[parity] & left))
        bases = [gf2.Span([y, *cubes[i]]).basis for i in sorted(holders[y] & left)]
        yield y, [(a, b) for _, a, b in bases]
        left -= holders[y]
    for i in sorted(left):
        yield cubes[i][2], [cubes[i][:2]]


def _span(cube: Cube) -> list[int]:
    return gf2.multiply(range(1, 8), cube)


def _settled_sums(debts: Sequence[Monomials], settled: Sequence[Monomials]) -> list[int]:
    """Return a basis of the choices of debts whose sum lies in the span of the settled ones."""
    places = {m: i for i, m in enumerate(frozenset().union(*debts, *settled))}
    vectors = [sum(1 << places[m] for m in monomials) for monomials in (*settled, *debts)]
    return [choice >> len(settled) for choice in gf2.null_space(vectors)]
