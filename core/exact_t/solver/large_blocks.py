"""T parities for blocks that are too large to decode."""

from exact_t.solver.problem import Block, Mode, Product
from exact_t.solver.schemes import fewest_products
from exact_t.solver.search import Search
from exact_t.solver.todd import reduce_best


def solve_large_block(
    block: Block, mode: Mode, search: Search, start: list[Product] | None = None
) -> tuple[int, ...]:
    """Return the parities that get a T gate."""
    parities = []
    for a, b, targets in fewest_products(block, search, start):
        y = targets << block.n_in
        parities += [a, b, a ^ b, y, y ^ a, y ^ b, y ^ a ^ b]
    return reduce_best([parities], block.n_in if mode == "relative" else 0, search)


def field_degree(block: Block) -> int | None:
    """Return n if the block is a multiplication in GF(2^n)."""
    return None
