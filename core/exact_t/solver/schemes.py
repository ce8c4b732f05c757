"""A block as a sum of few products: a scheme."""

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache, reduce
from itertools import combinations, groupby
from operator import itemgetter, or_

from exact_t import gf2
from exact_t.options import Effort
from exact_t.solver.fields.multiplication import field_products
from exact_t.solver.fields.recognition import recognise_block
from exact_t.solver.flip_graph import MAX_COMPILED_BITS, walk_flips
from exact_t.solver.problem import Block, Product
from exact_t.solver.search import Search

# A step of a walk looks at each product once. These are the looks that a walk may take.
_PLAIN_LOOKS = {"fast": 5_000, "default": 100_000, "high": 1_000_000}
_COMPILED_LOOKS = {"fast": 10**6, "default": 6 * 10**7, "high": 10**9}
_PLAIN_QUBITS = 10
_ALL_SUMS_TARGETS = 8


def fewest_products(
    block: Block, search: Search, start: Sequence[Product] | None = None
) -> list[Product]:
    """Return few products whose sum is the block, and no more than `start` has.

    >>> schoolbook = [(1, 4, 0b001), (1, 8, 0b010), (2, 4, 0b010), (2, 8, 0b100)]
    >>> len(fewest_products(Block.from_products(4, 3, schoolbook), Search()))  # Karatsuba
    3
    """
    given = None if start is None else tuple(start)
    return list(_fewest_products(block, search.effort, search.seed, given))


@lru_cache(maxsize=1024)
def _fewest_products(
    block: Block, effort: Effort, seed: int, start: tuple[Product, ...] | None
) -> tuple[Product, ...]:
    starts = [] if start is None else [list(start)]
    if piece := recognise_block(block):
        known = piece.carry_products(field_products(piece.degree), block.n_in)
        return min(map(tuple, [known, *starts]), key=len)
    starts += [low_rank_products(block), _products_by_input(block)]
    best = min((_independent(block, products) for products in starts), key=len)
    if len(best) > _product_bound(block):
        walked = vary_products(block, best, effort, seed), _grow(block, effort, seed)
        best = min((_independent(block, products) for products in walked), key=len)
    return tuple(best)


def vary_products(
    block: Block, products: Sequence[Product], effort: Effort, seed: int, n_walks: int = 1
) -> list[Product]:
    """Return another scheme for the block, with no more products. Each seed walks its own way."""
    compile = block.n_qubits > _PLAIN_QUBITS and max(block.n_in, block.n_out) <= MAX_COMPILED_BITS
    looks = (_COMPILED_LOOKS if compile else _PLAIN_LOOKS)[effort]
    # Few products have few schemes, which a shorter walk sees as well.
    steps = looks * min(len(products), 24) ** 2 // 24**2 if compile else looks
    steps //= n_walks * (len(products) + 8)
    return walk_flips(products, _one_side(block), steps, seed, compile)


@lru_cache(maxsize=16)
def _one_side(block: Block) -> int:
    """Return a mask that holds just one input of each term, or 0 if the block is not bilinear."""
    neighbours = [reduce(or_, rows, 0) for rows in zip(*block.forms, strict=True)]
    sides = [0, 0]
    for i in range(block.n_in):
        reached, side = 1 << i & ~(sides[0] | sides[1]), 0
        while reached:
            sides[side] |= reached
            side ^= 1
            reached = reduce(or_, (neighbours[j] for j in gf2.bits(reached))) & ~sides[side]
    return 0 if sides[0] & sides[1] else sides[0]


def _grow(block: Block, effort: Effort, seed: int) -> list[Product]:
    """Add the terms of one input at a time, and walk after each (Arai, Ichikawa, Hukushima 2024).

    A walk from a long scheme mostly loses the structure that it had. This keeps the scheme short.
    """
    stages = [list(group) for _, group in groupby(_products_by_input(block), key=itemgetter(0))]
    products: list[Product] = []
    for stage in reversed(stages):
        products = vary_products(block, products + stage, effort, seed, len(stages))
    return products


def low_rank_products(block: Block) -> list[Product]:
    """Choose a basis of the targets whose forms have low rank, and write each in its own products.

    Products of one form of that basis follow each other, and have the same targets.
    """
    flat = [gf2.flatten(form, block.n_in) for form in block.forms]
    span = gf2.Span()
    basis = [form for form in _light_sums(gf2.Span(flat).basis, block.n_in) if span.add(form)]
    targets = gf2.transpose([span.include(form) for form in flat], len(basis))
    return [
        (a, b, mask)
        for form, mask in zip(basis, targets, strict=True)
        for a, b in gf2.symplectic_pairs(_rows(form, block.n_in))
    ]


def _light_sums(forms: list[int], n_in: int) -> list[int]:
    """Return sums of the forms that span them, lowest rank first: all sums, if they are few."""

    @cache
    def rank(form: int) -> int:
        return gf2.rank(_rows(form, n_in))

    if len(forms) <= _ALL_SUMS_TARGETS:
        return sorted(gf2.multiply(range(1, 1 << len(forms)), forms), key=rank)
    for _ in range(2):
        for i, j in combinations(range(len(forms)), 2):
            heavy = max(i, j, key=lambda k: rank(forms[k]))
            if rank(forms[heavy]) > 2:
                forms[heavy] = min(forms[heavy], forms[i] ^ forms[j], key=rank)
    return sorted(forms, key=rank)


def _rows(form: int, n_in: int) -> list[int]:
    return [form >> i * n_in & (1 << n_in) - 1 for i in range(n_in)]


def _products_by_input(block: Block) -> list[Product]:
    """Take out one input at a time, with as few products as its terms have rank."""
    slices = [[form[i] for form in block.forms] for i in range(block.n_in)]
    products, left = [], (1 << block.n_in) - 1
    for i in sorted(range(block.n_in), key=lambda i: -sum(map(int.bit_count, slices[i]))):
        span = gf2.Span()
        uses = [span.include(row & left) for row in slices[i]]
        targets = gf2.transpose(uses, len(span))
        products += [(1 << i, b, mask) for b, mask in zip(span.basis, targets, strict=True)]
        left ^= 1 << i
    return products


def _independent(block: Block, products: Iterable[Product]) -> list[Product]:
    """Drop each product that is a sum of earlier ones, which take over its targets."""
    span = gf2.Span()
    kept: list[list[int]] = []
    for a, b, targets in products:
        form = [0] * block.n_in
        gf2.add_product(form, a, b)
        uses = span.include(gf2.flatten(form, block.n_in))
        if len(span) > len(kept):
            kept.append([a, b, 0])
        for i in gf2.bits(uses):
            kept[i][2] ^= targets
    return [(a, b, targets) for a, b, targets in kept if targets]


def _product_bound(block: Block) -> int:
    """Each product gives at most one independent form, and uses at most two inputs."""
    n_forms = gf2.rank(gf2.flatten(form, block.n_in) for form in block.forms)
    return max(n_forms, (gf2.rank(row for form in block.forms for row in form) + 1) // 2)
