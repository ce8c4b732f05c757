import numpy as np
import pytest

from exact_t import BooleanFunction, ExactTError
from exact_t.logic.truth_tables import monomial_xag, xag_tables
from exact_t.logic.xag import FALSE, TRUE, Xag
from tests.random_functions import random_table


def test_an_xag_folds_trivial_gates_and_shares_equal_ones():
    xag = Xag(2)
    a, b = xag.inputs
    assert [xag.and_(a, x) for x in (a, a ^ 1, TRUE, FALSE)] == [a, FALSE, a, FALSE]
    assert [xag.xor(a, x) for x in (a, a ^ 1, TRUE, FALSE)] == [FALSE, TRUE, a ^ 1, a]
    assert xag.xor(a ^ 1, b) == xag.xor(b, a) ^ 1
    assert len(xag.gates) == 1


def test_the_xags_of_a_table_compute_it():
    f = random_table(0, 6, 5)
    assert [f.xag.evaluate(x) for x in range(64)] == list(f.table)
    assert xag_tables(monomial_xag(f.truth_tables(), 6)) == f.truth_tables()


def test_null_rows_and_those_past_the_end_never_occur():
    f = BooleanFunction.from_table([5, None, 1])
    assert (f.n_in, f.n_out, f.care, [f(x) for x in range(4)]) == (2, 3, 0b101, [5, None, 1, None])


def test_numpy_rows_and_booleans_are_numbers():
    assert BooleanFunction.from_table(np.array([True, False])) == BooleanFunction.from_table([1, 0])


@pytest.mark.parametrize(
    ("table", "sizes", "message"),
    [
        ([], {}, "no rows"),
        ({0: 1}, {}, "not a dict"),
        ([0, -1], {}, "row 1"),
        ([0, 1.0], {}, "row 1"),
        ([0, 4], {"n_out": 2}, "row 1 needs 3 bits"),
        ([0, 1, 0], {"n_in": 1}, "3 rows"),
        ([0], {"n_in": 64}, "at most 20 inputs"),
    ],
)
def test_a_bad_table_names_its_fault(table, sizes, message):
    with pytest.raises(ExactTError, match=message):
        BooleanFunction.from_table(table, **sizes)


@pytest.mark.parametrize("x", [-1, 4, 1.0, "1"])
def test_an_input_out_of_range_is_refused(x):
    with pytest.raises(ExactTError, match="whole number of 2 bits"):
        BooleanFunction.from_expression("a & b")(x)
