from dataclasses import replace
from random import Random

import pytest

from exact_t import gf2
from exact_t.solver import fold_decoder
from exact_t.solver.cosets import Coset, block_coset, null_space, phase_coset, word_of
from exact_t.solver.fold_decoder import Decoding, fold_decode
from exact_t.solver.gray_walk import gray_decode
from exact_t.solver.information_sets import information_set_walk
from exact_t.solver.problem import MODES
from tests.solver.random_blocks import parse_block, random_basis, random_block


def in_coset(word, coset):
    return word ^ coset.start in gf2.Span(coset.directions)


def optimum(coset):
    best = fold_decode(coset, Decoding(coset.start, 0))
    assert in_coset(best.word, coset)
    assert best.bound == best.word.bit_count()
    return best.bound


def random_coset(rng, n):
    return phase_coset(gf2.bits(rng.getrandbits(1 << n) & ~1), n)


def disguised(rng, parities, n):
    """Return the coset of the parities in a random basis of n qubits, from a random start."""
    coset = phase_coset(gf2.multiply(parities, random_basis(rng, n, n)), n)
    noise = gf2.combine(coset.directions, rng.getrandbits(len(coset.directions)))
    return replace(coset, start=coset.start ^ noise)


@pytest.mark.parametrize("n", [1, 2, 3, 4, 5, 6])
def test_it_agrees_with_algorithm_1(n):
    rng = Random(n)
    for _ in range(30):
        coset = random_coset(rng, n)
        assert optimum(coset) == gray_decode(coset).bit_count()


@pytest.mark.parametrize("mode", MODES)
def test_it_agrees_with_algorithm_1_in_each_mode(mode):
    rng = Random(0)
    for shape in [(4, 1), (3, 2), (3, 3), (4, 2), (4, 2), (4, 2), (5, 1)]:
        coset = block_coset(random_block(rng, *shape), mode)
        assert optimum(coset) == gray_decode(coset).bit_count()


def test_it_agrees_with_algorithm_1_under_any_free_directions():
    rng = Random(0)
    for _ in range(40):
        extra = [rng.getrandbits(32) & ~1 for _ in range(4)] + [1 << rng.randrange(1, 32)]
        directions = gf2.Span([*null_space(5), *extra]).basis
        coset = Coset(5, rng.getrandbits(32) & ~1, tuple(directions))
        assert optimum(coset) == gray_decode(coset).bit_count()


@pytest.mark.parametrize("n", [7, 8, 9])
def test_a_problem_of_6_qubits_keeps_its_optimum_among_more(n):
    rng = Random(n)
    for _ in range(10):
        small = random_coset(rng, 6)
        coset = disguised(rng, list(gf2.bits(small.start)), n)
        assert optimum(coset) == gray_decode(small).bit_count()


def test_at_7_qubits_no_basis_and_no_information_set_gives_another_optimum():
    rng = Random(0)
    for _ in range(40):
        coset = random_coset(rng, 7)
        best = optimum(coset)
        assert optimum(disguised(rng, list(gf2.bits(coset.start)), 7)) == best
        assert information_set_walk(coset, 300, 0).bit_count() >= best


@pytest.mark.parametrize(("n", "weight"), [(7, 7), (7, 13), (8, 16), (9, 17)])
def test_a_planted_word_is_matched(n, weight):
    rng = Random(weight)
    for _ in range(10):
        assert optimum(disguised(rng, rng.sample(range(1, 1 << n), weight), n)) <= weight


def test_too_few_steps_give_a_true_bound_and_no_proof():
    coset = block_coset(parse_block("ab, ac, ad+bc"), "dirty")
    bounds = [fold_decode(coset, Decoding(coset.start, 0), 10**k).bound for k in range(10)]
    assert bounds == sorted(bounds)
    assert bounds[4] < bounds[-1] == 19


def test_a_bad_direction_to_fold_costs_few_steps():
    # Folding along the shared qubit, which is tried first, loses the whole signature.
    gates = [(1, 2 << 2 * i, 4 << 2 * i) for i in range(3)]
    word = 0
    for qubits in gates:
        word ^= word_of(gf2.multiply(range(1, 8), qubits))
    best = fold_decode(phase_coset(gf2.bits(word), 7), Decoding(word, 15), 10**8)
    assert best.word.bit_count() == 15


@pytest.mark.parametrize("n", [7, 8])
def test_dealing_the_work_out_to_a_batch_loses_no_word(n, monkeypatch):
    rng = Random(0)
    cosets = [disguised(rng, rng.sample(range(1, 1 << n), 15), n) for _ in range(5)]
    whole = list(map(optimum, cosets))
    monkeypatch.setattr(fold_decoder, "BATCH_STEPS", 0)
    assert list(map(optimum, cosets)) == whole
    assert fold_decode(cosets[0], Decoding(cosets[0].start, 0), 10**5).bound < whole[0]
