from concurrent.futures import ThreadPoolExecutor
from random import Random

import pytest

from exact_t import gf2
from exact_t.solver.minimize import minimize_t
from exact_t.solver.schemes_to_parities import plain_parities
from exact_t.solver.search import Search
from exact_t.solver.signatures import signature
from exact_t.solver.todd import reduce_best, reduce_parities
from exact_t.solver.todd_points import odd_parities
from exact_t.solver.todd_walk import Walker
from tests.solver.fields.multipliers import schoolbook
from tests.solver.random_blocks import random_basis


def disjoint_cczs(count):
    return [k << 3 * i for i in range(count) for k in range(1, 8)]


def can_lose_two(parities):
    """Plain TODD: can some subset be moved so that two of the parities meet?"""
    for j, q in enumerate(parities):
        for i, p in enumerate(parities[:j]):
            z = p ^ q
            projected = [min(r, r ^ z) << 1 | 1 for r in parities]
            moments = [sum(r << 16 * k for k in gf2.bits(r)) for r in projected]
            trivial = 1 << i | 1 << j
            if any(0 != y & trivial != trivial for y in gf2.null_space(moments)):
                return True
    return False


@pytest.mark.parametrize("seed", range(40))
def test_the_signature_is_kept_with_no_more_parities(seed):
    rng = Random(seed)
    n = rng.randint(1, 12)
    parities = [rng.getrandbits(n) for _ in range(rng.randrange(90))]
    found = reduce_parities(parities, n, Search(rng.choice(["fast", "default"]), seed))
    assert signature(found) == signature(odd_parities(parities))
    assert list(found) == odd_parities(found)
    assert len(found) <= len(odd_parities(parities))


@pytest.mark.parametrize("seed", range(20))
def test_relative_mode_keeps_every_term_that_has_a_target(seed):
    rng = Random(seed)
    n, n_free = 9, rng.randint(1, 8)
    parities = rng.sample(range(1, 1 << n), 70)
    found = reduce_best([parities], n_free, Search("fast", seed))
    assert signature(found, n_free) == signature(parities, n_free)
    assert all(p >> n_free for p in found)
    assert len(found) < sum(p >> n_free > 0 for p in parities)


@pytest.mark.parametrize("greedy", [False, True])
def test_a_descent_ends_only_where_plain_todd_finds_no_move(greedy):
    for seed in range(8):
        parities = Random(seed).sample(range(1, 256), 60)
        assert can_lose_two(parities)
        found = Walker(8, 0, seed, 10**12).descend(parities, greedy, patience=10)[-1]
        assert not can_lose_two(found)


def test_random_phases_of_six_qubits_come_close_to_the_proven_optimum():
    rng = Random(0)
    phases = [rng.sample(range(1, 64), 30) for _ in range(20)]
    excess = sum(len(reduce_parities(p, 6, Search())) - minimize_t(p, 6).t_count for p in phases)
    assert 0 <= excess <= 3


def test_separate_cczs_share_one_t_each_on_more_than_64_qubits():
    parities = gf2.multiply(disjoint_cczs(24), random_basis(Random(0), 72, 100))
    found = reduce_parities(parities, 100, Search())
    assert len(found) == 6 * 24 + 1
    assert signature(found) == signature(parities)


def test_a_problem_wider_than_a_window_is_still_reduced():
    parities = disjoint_cczs(120)
    found = reduce_parities(parities, 360, Search("fast"))
    assert len(found) < len(parities)
    assert signature(found) == signature(parities)


def test_the_phase_of_a_field_gets_the_stored_answer():
    assert len(reduce_parities(plain_parities(schoolbook(0x19), 8), 12, Search("fast"))) == 39


def test_the_executor_has_no_effect_on_the_result():
    parities = Random(3).sample(range(1, 256), 50)
    with ThreadPoolExecutor(1) as executor:
        alone = reduce_parities(parities, 8, Search("high", 5, executor))
    assert reduce_parities(parities, 8, Search("high", 5)) == alone
