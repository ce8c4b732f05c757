import random

import pytest

from exact_t import gf2
from exact_t.logic.binary_fields import field_product
from exact_t.logic.field_inversion import inversion_xag, recognise_inversion


def rows_of(xag):
    return [xag.evaluate(x) for x in range(1 << xag.n_in)]


def affine_map(n, rng):
    span = gf2.Span()
    while len(span) < n:
        span.add(rng.getrandbits(n))
    offset = rng.getrandbits(n)
    return [gf2.combine(span.basis, x) ^ offset for x in range(1 << n)]


@pytest.mark.parametrize(
    ("modulus", "n_ands"), [(0b111, 0), (0b1101, 3), (0b11111, 5), (0x43, 21), (0x11D, 32)]
)
def test_inversion_takes_few_ands(modulus, n_ands):
    xag = inversion_xag(modulus)
    products = [field_product(x, y, modulus) for x, y in enumerate(rows_of(xag))]
    assert (xag.evaluate(0), set(products[1:]), xag.n_ands) == (0, {1}, n_ands)


@pytest.mark.parametrize(("modulus", "n_ands"), [(0x13, 5), (0x43, 21), (0x1F5, 32)])
def test_inversion_is_recognised_between_any_affine_maps(modulus, n_ands):
    rng, n = random.Random(0), modulus.bit_length() - 1
    inverses = rows_of(inversion_xag(modulus))
    for _ in range(8):
        before, after = affine_map(n, rng), affine_map(n, rng)
        rows = [after[inverses[x]] for x in before]
        xag = recognise_inversion(rows, n)
        assert (rows_of(xag), xag.n_ands) == (rows, n_ands)


def test_other_tables_are_not_taken_for_an_inversion():
    rows = rows_of(inversion_xag(0x11B))
    assert recognise_inversion([*rows[:-2], rows[-1], rows[-2]], 8) is None
    assert recognise_inversion([*rows[:-1], None], 8) is None
    assert recognise_inversion(range(256), 8) is None


def test_what_is_recognised_among_random_permutations_is_right():
    rng = random.Random(0)
    tables = [rng.sample(range(16), 16) for _ in range(3000)]
    found = [(rows, xag) for rows in tables if (xag := recognise_inversion(rows, 4))]
    assert found
    assert all(rows_of(xag) == rows for rows, xag in found)
