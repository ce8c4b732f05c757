from itertools import product

import pytest

from exact_t import gf2
from exact_t.solver.fields.arithmetic import Field, standard_field


def test_the_irreducible_polynomials_are_as_many_as_gauss_counted():
    counts = [sum(Field(m).is_field() for m in range(1 << n, 2 << n)) for n in range(2, 10)]
    assert counts == [1, 2, 3, 6, 9, 18, 30, 56]


def test_every_element_but_zero_has_an_inverse():
    field = standard_field(6)
    assert {field.multiply(a, field.invert(a)) for a in range(1, 64)} == {1}


@pytest.mark.parametrize("n", [1, 2, 5, 8])
def test_the_dual_basis_reads_off_coefficients(n):
    field = standard_field(n)
    for a, (j, dual) in product(range(1 << n), enumerate(field.dual_basis())):
        conjugates = field.conjugates(field.multiply(a, dual))
        assert gf2.combine(conjugates, (1 << n) - 1) == a >> j & 1


@pytest.mark.parametrize(("modulus", "degree"), [(0x1F, 2), (0x1F, 4), (0x1053, 3), (0x1053, 4)])
def test_an_embedding_keeps_products(modulus, degree):
    field, subfield = Field(modulus), standard_field(degree)
    images = gf2.multiply(range(1 << degree), field.embed(subfield))
    assert len(set(images)) == 1 << degree
    for a, b in product(range(1 << degree), repeat=2):
        assert images[subfield.multiply(a, b)] == field.multiply(images[a], images[b])
