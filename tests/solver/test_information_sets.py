from random import Random

import pytest

from exact_t import gf2
from exact_t.solver.corrections import solves
from exact_t.solver.cosets import block_coset
from exact_t.solver.information_sets import information_set_walk
from tests.solver.random_blocks import GF8, parse_block, scrambled


@pytest.mark.parametrize(("mode", "t_count"), [("dirty", 29), ("clean", 22), ("relative", 22)])
def test_walks_reach_the_record_for_gf8_in_a_scrambled_basis(mode, t_count):
    block = scrambled(Random(0), parse_block(GF8))
    words = [information_set_walk(block_coset(block, mode), 1000, seed) for seed in range(2)]
    assert all(solves(block, list(gf2.bits(word)), mode) for word in words)
    assert min(map(int.bit_count, words)) == t_count


def test_a_walk_depends_on_its_seed_alone():
    coset = block_coset(parse_block(GF8), "dirty")
    first, again, other = (information_set_walk(coset, 20, seed) for seed in (1, 1, 2))
    assert first == again != other
