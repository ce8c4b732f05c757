from random import Random

import pytest

from exact_t.solver.blocks import solve_block
from exact_t.solver.corrections import solves
from exact_t.solver.large_blocks import field_degree, solve_large_block
from exact_t.solver.problem import Block
from exact_t.solver.search import Search
from tests.solver.fields.multipliers import MODULI, multiplier
from tests.solver.random_blocks import random_block, scrambled

MODES = ("dirty", "clean", "relative")
FIELD_T = {
    2: [17, 12, 12],
    3: [29, 22, 22],
    4: [39, 36, 30],
    5: [59, 46, 46],
    6: [71, 71, 54],
    7: [101, 101, 82],
    8: [113, 113, 90],
    9: [137, 137, 110],
    10: [153, 153, 120],
    12: [189, 189, 150],
    16: [263, 263, 210],
}


def t_counts(block, effort="default"):
    solutions = {mode: solve_large_block(block, mode, Search(effort)) for mode in MODES}
    assert all(solves(block, parities, mode) for mode, parities in solutions.items())
    return [len(parities) for parities in solutions.values()]


@pytest.mark.parametrize("n", FIELD_T)
def test_a_field_in_any_basis_gets_its_pinned_t_counts(n):
    block = scrambled(Random(n), multiplier(MODULI[n]))
    assert field_degree(block) == n
    assert t_counts(block) == FIELD_T[n]


def test_a_field_with_no_stored_answer_is_built_from_smaller_ones():
    dirty, _, relative = t_counts(scrambled(Random(0), multiplier(MODULI[18])))
    assert dirty <= 5 * 70 + 1  # Five products in GF(2^6), in a chain.
    assert relative <= 5 * 54


@pytest.mark.parametrize("seed", range(30))
def test_any_block_is_solved_in_every_mode(seed):
    rng = Random(seed)
    block = random_block(rng, rng.choice([0, 2, 7, 12]), rng.randrange(6), rng.randrange(12))
    dirty, clean, _ = t_counts(block, "fast")
    assert clean <= dirty
    assert dirty % 2 == 1 or dirty == 0


@pytest.mark.parametrize("seed", range(12))
def test_the_search_meets_the_library_on_eight_qubits(seed):
    block = random_block(Random(seed), 6 - seed % 3, 2 + seed % 3, 3 + seed // 2)
    assert t_counts(block) == [solve_block(block, mode, Search()).t_count for mode in MODES]


def test_separate_products_cost_six_t_dirty_and_four_clean():
    products = [(1 << 2 * i, 2 << 2 * i, 1 << i) for i in range(6)]
    block = scrambled(Random(0), Block.from_products(12, 6, products))
    assert field_degree(block) is None
    assert t_counts(block) == [6 * 6 + 1, 4 * 6, 4 * 6]


def test_one_wide_sum_costs_what_the_closed_form_does():
    block = Block.from_products(80, 1, [(1 << i, 1 << 40 + i, 1) for i in range(40)])
    assert t_counts(block, "fast") == [4 * 40 + 3, 4 * 40 + 3, 2 * 40 + 2]
