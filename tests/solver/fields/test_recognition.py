from random import Random

import pytest

from exact_t import gf2
from exact_t.solver.fields.recognition import recognise_block, recognise_phase
from exact_t.solver.fields.records import stored_words
from exact_t.solver.problem import Block
from exact_t.solver.schemes_to_parities import plain_parities
from exact_t.solver.signatures import signature
from tests.solver.fields.multipliers import MODULI, multiplier, schoolbook
from tests.solver.random_blocks import random_basis, random_block, scrambled


@pytest.mark.parametrize("n", MODULI)
def test_a_field_is_recognised_with_mixed_inputs_and_spare_qubits(n):
    block = scrambled(Random(n), multiplier(MODULI[n]), spare_inputs=2, spare_targets=1)
    assert recognise_block(block).degree == n


def test_a_field_is_recognised_with_its_roles_exchanged():
    products = [(c, b, a) for a, b, c in schoolbook(MODULI[6])]
    assert recognise_block(Block.from_products(12, 6, products)).degree == 6


def test_a_quotient_ring_is_recognised_just_when_it_is_a_field():
    rng = Random(0)
    recognised = [m for m in range(16, 64) if recognise_block(scrambled(rng, multiplier(m)))]
    assert recognised == [0x13, 0x19, 0x1F, 0x25, 0x29, 0x2F, 0x37, 0x3B, 0x3D]


def test_a_field_with_one_wrong_term_is_not_recognised():
    for wrong in schoolbook(MODULI[5]):
        products = [*schoolbook(MODULI[5]), wrong]
        assert recognise_block(Block.from_products(10, 5, products)) is None


def test_other_blocks_are_not_recognised():
    rng = Random(1)
    blocks = [random_block(rng, 8, 4, 30) for _ in range(200)]
    blocks += [Block(0, ()), Block(2, ((0, 0), (0, 0))), multiplier(0b11)]
    assert not any(map(recognise_block, blocks))


@pytest.mark.parametrize("n", [2, 3, 4, 8])
def test_the_phase_of_a_field_is_recognised_with_all_its_qubits_mixed(n):
    rng = Random(n)
    mixing = random_basis(rng, 3 * n + 4, 3 * n + 5)
    nothing = [k << 3 * n for k in range(1, 16)]
    parities = gf2.multiply(plain_parities(schoolbook(MODULI[n]), 2 * n) + nothing, mixing)
    found = recognise_phase(parities).carry_parities(stored_words(n, "dirty"))
    assert signature(found) == signature(parities)


def test_other_phases_are_not_recognised():
    rng = Random(2)
    phases = [plain_parities(schoolbook(m), 8) for m in (0x10, 0x11, 0x15, 0x17)]
    phases += [[*plain_parities(schoolbook(0x13), 8), 0xFFF], [*range(1, 16)], [*range(1, 8)]]
    for _ in range(30):
        products = [[rng.getrandbits(9) for _ in range(3)] for _ in range(12)]
        phases.append(plain_parities(products, 0))
    degrees = [piece and piece.degree for piece in map(recognise_phase, phases)]
    assert degrees == [None] * len(phases)
