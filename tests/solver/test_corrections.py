from random import Random

import pytest

from exact_t import gf2
from exact_t.errors import WrongCircuitError
from exact_t.solver.corrections import block_phases, diagonal_correction, solves
from exact_t.solver.cosets import block_coset, null_space, word_of
from exact_t.solver.problem import Block
from tests.solver.random_blocks import parse_block, random_block


def eighths(diagonal, state):
    phase = sum(k * gf2.dot(parity, state) for parity, k in diagonal.phases.items())
    return (phase + 4 * sum(state >> a & state >> b & 1 for a, b in diagonal.czs)) % 8


def evaluate(block, x):
    halves = [sum((form[i] & x).bit_count() for i in gf2.bits(x)) // 2 for form in block.forms]
    return sum((half & 1) << k for k, half in enumerate(halves))


def assert_computes(block, parities, mode, inputs, targets):
    """Between H gates, the phase g(x) + 4·y·f(x) adds f(x) to the targets and leaves g(x)."""
    phases = block_phases(block, parities, mode)
    assert {p for p, k in phases.inside.phases.items() if k & 1} == set(parities)
    assert not any(k & 1 for k in phases.after.phases.values())
    assert mode == "clean" or not (phases.after.phases or phases.after.czs)
    for x in inputs:
        value, debt = evaluate(block, x), eighths(phases.inside, x)
        for y in targets:
            assert eighths(phases.inside, x | y << block.n_in) == (debt + 4 * gf2.dot(y, value)) % 8
        if mode != "relative":
            assert (debt + eighths(phases.after, x | value << block.n_in)) % 8 == 0


@pytest.mark.parametrize("mode", ["dirty", "clean", "relative"])
@pytest.mark.parametrize("shape", [(2, 1), (3, 2), (3, 3), (4, 1), (4, 2), (4, 3), (5, 2)])
def test_every_word_of_the_coset_gives_the_exact_action(mode, shape):
    rng = Random(0)
    for _ in range(4):
        block = random_block(rng, *shape)
        coset = block_coset(block, mode)
        word = coset.start ^ gf2.combine(coset.directions, rng.getrandbits(len(coset.directions)))
        parities = list(gf2.bits(word))
        assert_computes(block, parities, mode, range(1 << shape[0]), range(1 << shape[1]))


@pytest.mark.parametrize("mode", ["dirty", "clean", "relative"])
def test_a_block_of_66_qubits_is_corrected(mode):
    rng = Random(1)
    products = [(rng.getrandbits(8) << k, rng.getrandbits(8) << 36, 1 << k) for k in range(22)]
    block, parities = Block.from_products(44, 22, products), set()
    for a, b, target in products:
        for choice in range(1 if mode == "dirty" else 4, 8):
            parities ^= {gf2.combine([a, b, target << 44], choice)}
    inputs, targets = ([rng.getrandbits(n) for _ in range(8)] for n in (44, 22))
    assert_computes(block, sorted(parities - {0}), mode, inputs, targets)


def test_s_on_a_sum_of_two_products_is_not_free():
    block, parities = parse_block("ab+cd"), [16, 17, 18, 23, 27, 31]
    assert solves(block, parities, "relative")
    assert not solves(block, parities, "clean")
    with pytest.raises(WrongCircuitError, match="clean mode"):
        block_phases(block, parities, "clean")


@pytest.mark.parametrize("parities", [[4, 5, 6], [4, 5, 6, 7, 0], [4, 5, 6, 7, 1, 1], [8, 9]])
def test_other_parities_do_not_solve_an_and(parities):
    assert not solves(parse_block("ab"), parities, "relative")


def test_a_toffoli_needs_no_cz():
    assert block_phases(parse_block("ab"), range(1, 8), "dirty").inside.czs == []


def test_a_diagonal_is_rebuilt_exactly_on_other_parities():
    rng = Random(2)
    for _ in range(30):
        wanted = {rng.randrange(32): rng.randrange(-8, 16) for _ in range(12)}
        word = word_of(p for p, k in wanted.items() if p and k & 1)
        parities = list(gf2.bits(word ^ gf2.combine(null_space(5), rng.getrandbits(6))))
        diagonal = diagonal_correction(wanted, parities)
        assert {p for p, k in diagonal.phases.items() if k & 1} == set(parities)
        for z in range(32):
            assert eighths(diagonal, z) == sum(k * gf2.dot(p, z) for p, k in wanted.items()) % 8


def test_parities_of_another_diagonal_are_refused():
    with pytest.raises(WrongCircuitError):
        diagonal_correction({1: 1, 2: 1}, [3])
