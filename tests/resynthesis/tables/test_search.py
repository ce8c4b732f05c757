from random import Random

import pytest

from exact_t import gf2
from exact_t.logic.truth_tables import all_ones, pack, xag_tables
from exact_t.options import Options
from exact_t.resynthesis.prices import prices_for
from exact_t.resynthesis.tables.search import TableSearch
from exact_t.resynthesis.tables.specifications import Specification
from tests.resynthesis.networks import UNITARY, random_xag

MEASURED = prices_for(Options("xor", measure=True))


def checked_xags(spec, prices=MEASURED, n_starts=4, n_trials=128):
    xags = TableSearch(prices, n_starts, n_trials, 400, Random(0)).xags(spec)
    assert xags
    for xag in xags:
        assert tuple(table & spec.care for table in xag_tables(xag)) == spec.tables
    return xags


def tabulated(n_in, function):
    rows = [int(function(x)) for x in range(1 << n_in)]
    return Specification(tuple(gf2.transpose(rows, max(rows).bit_length())), all_ones(n_in), n_in)


def random_spec(rng, n_in, n_out, holes=0.0, density=0.5):
    care = pack([rng.random() >= holes for _ in range(1 << n_in)])
    columns = [[rng.random() < density for _ in range(1 << n_in)] for _ in range(n_out)]
    return Specification(tuple(pack(column) & care for column in columns), care, n_in)


def test_every_construction_agrees_with_the_table_on_the_rows_that_occur():
    for seed in range(150):
        rng = Random(seed)
        holes, density = rng.choice((0, 0, 0.1, 0.6, 0.95)), rng.choice((0.5, 0.03, 0.97))
        spec = random_spec(rng, rng.randint(0, 7), rng.randint(1, 3), holes, density)
        checked_xags(spec, rng.choice((MEASURED, UNITARY)), n_starts=2, n_trials=4)


def test_tables_with_structure_are_built_right_with_and_without_holes():
    for seed in range(150):
        xag, rng = random_xag(seed), Random(seed)
        care = all_ones(xag.n_in) if seed % 2 else random_spec(rng, xag.n_in, 0, holes=0.3).care
        tables = tuple(table & care for table in xag_tables(xag))
        checked_xags(Specification(tables, care, xag.n_in), n_starts=1, n_trials=4)


@pytest.mark.parametrize(
    ("n_in", "function", "n_ands"),
    [
        (4, [12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2].__getitem__, 4),
        (7, lambda x: x.bit_count() > 3, 4),
        (11, lambda x: (x ^ 0b101).bit_count(), 8),
        (12, lambda x: (x & x >> 6).bit_count() & 1, 6),
        (10, lambda x: x.bit_count() >> 1 & 1, 5),
        (8, lambda x: x >= 100, 5),
        (12, lambda x: x & 63 == x >> 6, 5),
        (14, lambda x: x == 12345, 13),
        (14, lambda x: x in (5, 777, 4000, 12345, 16000, 9100), 15),
    ],
)
def test_known_kinds_of_table_get_few_ands(n_in, function, n_ands):
    assert checked_xags(tabulated(n_in, function))[0].n_ands <= n_ands


@pytest.mark.parametrize(
    ("n_in", "n_out", "n_ands"),
    [(4, 4, 5), (5, 2, 6), (5, 4, 9), (6, 1, 7), (6, 4, 17), (7, 1, 12)],
)
def test_random_tables_get_few_ands(n_in, n_out, n_ands):
    assert checked_xags(random_spec(Random(1), n_in, n_out))[0].n_ands <= n_ands


def test_rows_that_never_occur_save_ands():
    assert checked_xags(random_spec(Random(1), 7, 1, holes=0.8))[0].n_ands <= 3
