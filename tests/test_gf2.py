from itertools import pairwise
from random import Random

import pytest

from exact_t import gf2


def matrices():
    random = Random(0)
    return [[random.getrandbits(5) for _ in range(random.randint(1, 7))] for _ in range(200)]


def test_rank_solutions_and_relations_agree_with_enumeration():
    for rows in matrices():
        sums = [gf2.combine(rows, choice) for choice in range(1 << len(rows))]
        assert 1 << gf2.rank(rows) == len(set(sums))
        relations = gf2.null_space(rows)
        assert 1 << gf2.rank(relations) == sums.count(0)
        assert not any(sums[relation] for relation in relations)
        for target in range(32):
            choice = gf2.solve(rows, target)
            assert target not in sums if choice is None else sums[choice] == target


def test_a_matrix_has_an_inverse_or_is_refused():
    for rows in (rows for rows in matrices() if len(rows) == 5):
        if gf2.rank(rows) == 5:
            assert gf2.multiply(gf2.inverse(rows), rows) == [1, 2, 4, 8, 16]
        else:
            with pytest.raises(ValueError, match="singular"):
                gf2.inverse(rows)


def test_a_quadratic_form_takes_half_its_rank_in_products():
    for rows in matrices():
        form, again = [0] * 5, [0] * 5
        for a, b in pairwise(rows):
            gf2.add_product(form, a, b)
        pairs = gf2.symplectic_pairs(form)
        for a, b in pairs:
            gf2.add_product(again, a, b)
        assert (again, 2 * len(pairs)) == (form, gf2.rank(form))
