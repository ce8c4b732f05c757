"""A block as a sum of few products."""

from exact_t import gf2
from exact_t.solver.problem import Block, Product
from exact_t.solver.search import Search


def fewest_products(
    block: Block, search: Search, start: list[Product] | None = None
) -> list[Product]:
    """Return few products whose sum is the block, and no more than `start` has."""
    targets: dict[tuple[int, int], int] = {}
    for k, form in enumerate(block.forms):
        for pair in gf2.symplectic_pairs(form):
            targets[pair] = targets.get(pair, 0) ^ 1 << k
    found = [(a, b, mask) for (a, b), mask in targets.items()]
    return found if start is None else min(start, found, key=len)
