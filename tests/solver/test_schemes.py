import subprocess
import sys
from itertools import product
from random import Random

import pytest

from exact_t.solver.flip_graph import walk_flips
from exact_t.solver.problem import Block
from exact_t.solver.schemes import fewest_products
from exact_t.solver.search import Search
from tests.solver.fields.multipliers import MODULI, multiplier, schoolbook
from tests.solver.random_blocks import random_block, scrambled

FIELD_PRODUCTS = {
    2: 3,
    3: 6,
    4: 9,
    5: 13,
    6: 15,
    7: 22,
    8: 24,
    9: 30,
    10: 33,
    12: 42,
    16: 60,
    18: 69,
}


def count_products(block, start=None, effort="default"):
    products = fewest_products(block, Search(effort), start)
    assert Block.from_products(block.n_in, block.n_out, products) == block
    return len(products)


def matrix_product(n):
    terms = product(range(n), repeat=3)
    products = [(1 << i * n + k, 1 << (n + k) * n + j, 1 << i * n + j) for i, j, k in terms]
    return Block.from_products(2 * n * n, n * n, products)


def polynomial_product(n):
    products = [(1 << i, 1 << n + j, 1 << i + j) for i, j in product(range(n), repeat=2)]
    return Block.from_products(2 * n, 2 * n - 1, products)


@pytest.mark.parametrize("n", FIELD_PRODUCTS)
def test_a_field_in_any_basis_gets_its_pinned_number_of_products(n):
    assert count_products(scrambled(Random(n), multiplier(MODULI[n]))) == FIELD_PRODUCTS[n]


def test_the_walk_finds_the_schemes_of_strassen_and_laderman():
    assert [count_products(matrix_product(n)) for n in (2, 3)] == [7, 23]


def test_the_walk_multiplies_short_polynomials_in_the_fewest_products_known():
    assert [count_products(polynomial_product(n)) for n in (2, 3, 4, 5)] == [3, 6, 9, 13]


def test_a_scheme_that_was_hidden_by_a_change_of_basis_is_found():
    rng = Random(0)
    assert count_products(random_block(rng, 16, 8, n_products=9)) <= 9


@pytest.mark.parametrize("seed", range(60))
def test_any_block_is_given_back_in_no_more_products_than_its_start(seed):
    rng = Random(seed)
    n_in, n_out = rng.choice([0, 1, 4, 6, 9, 70]), rng.choice([0, 1, 2, 3, 10])
    start = [
        (rng.getrandbits(n_in), rng.getrandbits(n_in), rng.getrandbits(n_out))
        for _ in range(rng.randrange(12))
    ]
    assert count_products(Block.from_products(n_in, n_out, start), start, "fast") <= len(start)


@pytest.mark.parametrize("side", [0, 0b1111])
def test_compiling_the_walk_does_not_change_it(side):
    plain, fast = (walk_flips(schoolbook(0x11), side, 6000, 1, flag) for flag in (False, True))
    assert plain == fast
    assert Block.from_products(8, 4, plain) == multiplier(0x11)


def test_small_blocks_and_fields_need_no_compiler():
    script = """
import sys
from exact_t.solver.fields.triples import standard_block
from exact_t.solver.large_blocks import Block, Search, fewest_products, solve_large_block
fewest_products(Block.from_products(6, 3, [(1, 8, 1), (2, 16, 3), (4, 8, 6), (3, 32, 5), (4, 17, 1)]), Search())
solve_large_block(standard_block(8), "dirty", Search())
solve_large_block(standard_block(18), "relative", Search())
print("numba" in sys.modules)
"""  # noqa: E501
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"
