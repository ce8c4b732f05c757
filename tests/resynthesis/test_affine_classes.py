from itertools import pairwise
from random import Random

from exact_t import gf2
from exact_t.resynthesis import database
from exact_t.resynthesis.affine_classes import match, signature
from exact_t.resynthesis.database import AFFINE_TABLES


def substituted(table, forms):
    inputs = [gf2.combine(AFFINE_TABLES, form) for form in forms]
    return sum((table >> address & 1) << x for x, address in enumerate(gf2.transpose(inputs, 32)))


def disguised(table, rng):
    span = gf2.Span([1])
    while len(span) < 6:
        span.add(rng.getrandbits(6))
    return substituted(table, span.basis[1:]) ^ gf2.combine(AFFINE_TABLES, rng.getrandbits(6))


def representatives():
    return [entries[0].table() for entries in database.parse(database.PATH.read_text()).values()]


def test_every_class_is_recognised_and_matched_in_any_basis():
    rng = Random(0)
    for g in representatives():
        for _ in range(5):
            f = disguised(g, rng)
            assert signature(f) == signature(g)
            assert f ^ substituted(g, match(f, g)) in gf2.Span(AFFINE_TABLES)


def test_functions_of_different_classes_do_not_match():
    tables = representatives()[::6]
    assert all(match(f, g) is None for f, g in pairwise(tables))
