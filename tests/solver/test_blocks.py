import subprocess
import sys
from random import Random

import pytest

from exact_t.solver.blocks import solve_block
from exact_t.solver.bounds import block_bound
from exact_t.solver.problem import MODES, Block, Solution
from exact_t.solver.reduction import concise_block
from exact_t.solver.search import Search
from tests.solver.random_blocks import CLASSES, parse_block, random_block, scrambled
from tests.solver.test_corrections import assert_computes


@pytest.mark.parametrize("forms", CLASSES)
def test_each_class_has_its_price_in_any_basis_and_among_spare_qubits(forms):
    rng = Random(forms)
    for spare in [(0, 0), (0, 0), (3, 0), (2, 2)]:
        block = scrambled(rng, parse_block(forms), *spare)
        for mode, price in zip(MODES, CLASSES[forms], strict=True):
            solution = solve_block(block, mode, Search())
            assert (solution.t_count, solution.proven) == (price, True)
            inputs, targets = ([rng.getrandbits(n) for _ in range(8)] for n in (12, 8))
            inputs = [x % (1 << block.n_in) for x in inputs]
            targets = [y % (1 << block.n_out) for y in targets]
            assert_computes(block, solution.parities, mode, inputs, targets)


@pytest.mark.parametrize("shape", [(6, 2), (5, 3), (4, 4), (3, 5)])
def test_random_blocks_of_8_qubits_are_in_the_library(shape):
    rng = Random(0)
    for _ in range(25):
        block = random_block(rng, *shape, n_products=rng.randint(3, 10))
        for mode in MODES:
            solution = solve_block(block, mode, Search())
            assert solution.proven
            assert block_bound(concise_block(block)[0], mode) <= solution.t_count


def test_one_output_of_any_size_has_the_closed_price():
    block = scrambled(
        Random(0), Block.from_products(40, 1, [(1 << i, 1 << 20 + i, 1) for i in range(20)])
    )
    assert [solve_block(block, mode, Search()).t_count for mode in MODES] == [83, 83, 42]


@pytest.mark.parametrize("block", [Block(0, ()), Block(2, ()), Block(2, ((0, 0),))])
def test_a_block_without_products_is_free(block):
    assert solve_block(block, "dirty", Search()) == Solution((), proven=True)


def test_a_library_hit_imports_neither_numba_nor_numpy():
    program = """
import sys
from exact_t.solver.blocks import Block, Search, solve_block
from exact_t.solver.minimize import minimize_t
solve_block(Block.from_products(5, 3, [(1, 2, 1), (4, 8, 2), (16, 3, 4)]), "clean", Search())
minimize_t(range(1, 14), 5)
print({"numba", "numpy"} & set(sys.modules))
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "set()\n"


@pytest.mark.parametrize(("mode", "t_count"), [("dirty", 25), ("clean", 25), ("relative", 20)])
def test_a_block_of_9_qubits_is_decoded(mode, t_count):
    block = parse_block("ab+cd+ef, ac+be, ad+bf+ce")
    solution = solve_block(block, mode, Search())
    assert solution.t_count <= t_count
    assert_computes(block, solution.parities, mode, range(64), range(8))
