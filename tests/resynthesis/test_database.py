from collections import Counter
from random import Random

import pytest

from exact_t.errors import ExactTError
from exact_t.logic.truth_tables import xag_tables
from exact_t.logic.xag import Xag
from exact_t.resynthesis.database import PATH, append_function, parse
from exact_t.resynthesis.prices import shape_of
from tests.resynthesis.networks import UNITARY


def built(table, n_in):
    xag = Xag(n_in)
    xag.outputs = [append_function(xag, table, xag.inputs, UNITARY)]
    return xag.cleaned()


def test_each_class_has_its_known_multiplicative_complexity():
    fewest = [min(len(e.products) for e in entries) for entries in parse(PATH.read_text()).values()]
    assert Counter(fewest) == {0: 1, 1: 1, 2: 3, 3: 17, 4: 26}


def test_each_entry_is_built_with_the_shape_that_it_is_priced_by():
    for entries in parse(PATH.read_text()).values():
        cheapest = min(entry.shape.price(UNITARY) for entry in entries)
        assert shape_of(built(entries[0].table(), 5)).price(UNITARY) == cheapest


@pytest.mark.parametrize("n_in", range(6))
def test_functions_are_built_right_with_fewer_ands_than_inputs(n_in):
    rng = Random(n_in)
    tables = (
        range(1 << (1 << n_in)) if n_in < 4 else [rng.getrandbits(1 << n_in) for _ in range(200)]
    )
    for table in tables:
        xag = built(table, n_in)
        assert xag_tables(xag) == [table]
        assert xag.n_ands < max(n_in, 1)


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: text[:200],
        lambda text: text.replace('"version": 1', '"version": 2'),
        lambda text: "\n".join(text.splitlines()[:1] + text.splitlines()[5:]),
        lambda text: "[]",
    ],
)
def test_a_damaged_database_is_refused(damage):
    with pytest.raises(ExactTError, match="damaged or of another version"):
        parse(damage(PATH.read_text()))
