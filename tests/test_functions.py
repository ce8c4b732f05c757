import operator
import random
from itertools import product

import pytest

from exact_t import ExactTError, functions
from exact_t.logic.binary_fields import is_irreducible


def pairs(n):
    if n <= 4:
        return list(product(range(1 << n), repeat=2))
    rng, top = random.Random(n), (1 << n) - 1
    return [(top, top), (0, 0), *((rng.getrandbits(n), rng.getrandbits(n)) for _ in range(12))]


def shift_and_add(a, b, modulus):
    total = 0
    for i in range(b.bit_length()):
        total ^= a * (b >> i & 1)
        a = min(a << 1, a << 1 ^ modulus)
    return total


@pytest.mark.parametrize("n", [1, 4, 32])
def test_an_adder_takes_an_and_for_each_carry(n):
    wrapping, whole = functions.adder(n), functions.adder(n, carry=True)
    assert (wrapping.xag.n_ands, whole.xag.n_ands) == (n - 1, n)
    for a, b in pairs(n):
        assert (wrapping(a | b << n), whole(a | b << n)) == ((a + b) % (1 << n), a + b)


@pytest.mark.parametrize(
    ("relation", "name"),
    [("<", "lt"), ("<=", "le"), (">", "gt"), (">=", "ge"), ("==", "eq"), ("!=", "ne")],
)
@pytest.mark.parametrize("n", [3, 32])
def test_a_comparator_takes_an_and_for_each_bit(n, relation, name):
    f = functions.comparator(n, relation)
    assert f.xag.n_ands == n - (name in ("eq", "ne"))
    assert all(f(a | b << n) == getattr(operator, name)(a, b) for a, b in pairs(n))


@pytest.mark.parametrize(
    ("n", "n_out", "n_ands"), [(1, 2, 1), (4, 8, 25), (8, 8, 42), (8, 16, 85), (32, 64, 1086)]
)
def test_a_multiplier_takes_about_n_squared_ands(n, n_out, n_ands):
    f = functions.multiplier(n, n_out)
    assert f.xag.n_ands == n_ands
    assert all(f(a | b << n) == a * b % (1 << n_out) for a, b in pairs(n))


@pytest.mark.parametrize("n", [1, 2, 7, 8, 100])
def test_hamming_weight_takes_n_less_popcount_n_ands(n):
    f = functions.hamming_weight(n)
    assert f.xag.n_ands == n - n.bit_count()
    assert all(f(x) == x.bit_count() for x, _ in pairs(n))


@pytest.mark.parametrize("modulus", range(2, 19))
def test_modular_addition_is_right_on_every_pair_of_residues(modulus):
    f = functions.mod_add(modulus)
    assert f.xag.n_ands <= 3 * f.n_out - 2
    for a, b in product(range(modulus), repeat=2):
        assert f(a | b << f.n_out) == (a + b) % modulus


@pytest.mark.parametrize(
    ("base", "modulus", "n"),
    [
        (7, 15, 4),
        (7, 15, 40),
        (3, 221, 16),
        (13, 221, 21),
        (3, 220, 16),
        (2, 64, 13),
        (0, 3, 13),
        (1, 2, 14),
    ],
)
def test_modular_exponentiation_agrees_with_pow(base, modulus, n):
    f = functions.mod_exp(base, modulus, n)
    assert all(f(x) == pow(base, x, modulus) for pair in pairs(n) for x in pair)


@pytest.mark.parametrize(
    ("n", "modulus", "n_ands"),
    [(1, 0b11, 1), (4, 0b11001, 16), (8, 0x11B, 64), (17, 0x20009, 98), (64, 1 << 64 | 0x1B, 729)],
)
def test_field_multiplication_agrees_with_shift_and_add(n, modulus, n_ands):
    f = functions.gf_mult(n, modulus)
    assert f.xag.n_ands == n_ands
    assert all(f(a | b << n) == shift_and_add(a, b, modulus) for a, b in pairs(n))


def test_the_default_modulus_is_the_least_irreducible_one():
    counts = [sum(map(is_irreducible, range(1 << n, 2 << n))) for n in range(1, 9)]
    assert counts == [2, 1, 2, 3, 6, 9, 18, 30]
    assert functions.gf_mult(8) == functions.gf_mult(8, 0x11B)


def test_the_aes_sbox_takes_32_ands():
    sbox, inverse = functions.aes_sbox(), functions.aes_sbox(inverse=True)
    assert sbox.xag.n_ands == inverse.xag.n_ands == 32
    assert [sbox(x) for x in (0, 1, 2, 0x53, 0xFF)] == [0x63, 0x7C, 0x77, 0xED, 0x16]
    for x in range(1, 256):
        y = next(y for y in range(256) if shift_and_add(x, y, 0x11B) == 1)
        assert sbox(x) == shift_and_add(y, 0b11111, 0x101) ^ 0x63
        assert inverse(sbox(x)) == x


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: functions.gf_mult(8, 0x101), "0x101 is reducible"),
        (lambda: functions.gf_mult(8, 0x1B), "0x1b has degree 4, not 8"),
        (lambda: functions.gf_mult(0), "at least 1"),
        (lambda: functions.adder(2.0), "whole number"),
        (lambda: functions.adder(10**9), "limit"),
        (lambda: functions.comparator(4, "<>"), "relation must be one of"),
        (lambda: functions.mod_add(1), "at least 2"),
        (lambda: functions.mod_exp(3, (1 << 2048) - 1, 4096), "limit"),
    ],
)
def test_a_function_that_cannot_be_built_is_refused(make, cause):
    with pytest.raises(ExactTError, match=cause):
        make()
