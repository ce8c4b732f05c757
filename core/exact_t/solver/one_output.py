"""The optimal block for one output of any size, in closed form."""

from exact_t import gf2
from exact_t.solver.problem import Block, Mode, Solution


def solve_one_output(block: Block, mode: Mode) -> Solution:
    """Compute a sum of r ≥ 1 products with 2r + 2 T in relative mode, and 4r + 3 in dirty mode.

    Both meet `block_bound`. Clean mode has the relative price for r = 1. For r > 1, S(y) is
    quartic and CZ(y, x) only changes the basis, so it has the dirty price.

    >>> solve_one_output(Block.from_products(4, 1, [(1, 2, 1), (4, 8, 1)]), "relative").t_count
    6
    """
    pairs = gf2.symplectic_pairs(block.forms[0])
    # These parities XOR to 0, and bit 1 of their Hamming weight is the form, up to linear terms.
    chain, carry = [], 0
    for a, b in pairs:
        chain += [a ^ carry, b ^ carry]
        carry ^= a ^ b
    chain.append(carry)
    target = 1 << block.n_in
    parities = [target, *(target | parity for parity in chain)]
    if mode == "dirty" or (mode == "clean" and len(pairs) > 1):
        parities += chain
    return Solution(tuple(sorted(parities)), proven=True)
