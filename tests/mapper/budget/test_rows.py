from random import Random

import pytest

from exact_t import BooleanFunction, UInt, classical_function, functions, synthesize
from exact_t.logic.xag import FALSE, Xag
from exact_t.mapper.budget.rows import in_rows
from tests.random_functions import random_arithmetic, random_function

WEIGHTS = [Random(i).randrange(1000) for i in range(20)]


@classical_function
def sum_is_less(a: UInt[16], b: UInt[16], c: UInt[16], d: UInt[16]) -> bool:
    return a + b + c < d


@classical_function
def subset_sum(x: UInt[20]) -> bool:
    return sum(x[i] * weight for i, weight in enumerate(WEIGHTS)) == 4321


def wallace_tree(n):
    """A multiplier in layers, with three ANDs in each full adder."""
    xag = Xag(2 * n)
    columns = [[] for _ in range(2 * n + 1)]
    for i, a in enumerate(xag.inputs[:n]):
        for j, b in enumerate(xag.inputs[n:]):
            columns[i + j].append(xag.and_(a, b))
    while any(len(column) > 1 for column in columns[:-1]):
        for k in reversed(range(2 * n)):
            if len(columns[k]) > 1:
                a, b, c = (columns[k].pop(0) if columns[k] else FALSE for _ in range(3))
                columns[k].append(xag.xor(xag.xor(a, b), c))
                columns[k + 1].append(xag.or_(xag.and_(a, b), xag.and_(xag.xor(a, b), c)))
    xag.outputs = [column[0] for column in columns[:-1]]
    return BooleanFunction.from_xag(xag.cleaned())


def t_count(f, contract, budget):
    oracle = synthesize(f, contract, effort="fast", max_ancillas=budget, resynthesis=False)
    assert oracle.n_ancillas <= budget
    return oracle.t_count


@pytest.mark.parametrize("make", [random_arithmetic, random_function])
def test_rows_compute_the_same_function(make):
    n_rebuilt = 0
    for seed in range(300):
        f = make(seed)
        if rows := in_rows(f.xag):
            assert BooleanFunction.from_xag(rows).truth_tables() == f.truth_tables()
            n_rebuilt += 1
    assert n_rebuilt >= 30


def test_a_network_without_sums_has_no_rows():
    assert in_rows(functions.aes_sbox().xag) is None


@pytest.mark.parametrize("f", [functions.multiplier(9), wallace_tree(9)], ids=["ours", "Wallace"])
def test_a_product_needs_no_ancilla_on_clean_outputs_and_else_one_a_bit(f):
    assert t_count(f, "clean", 0) < 12 * 9**2
    assert t_count(f, "xor", 19) < 24 * 9**2


@pytest.mark.parametrize(
    ("f", "budget", "most"),
    [(sum_is_less, 4, 639), (subset_sum, 16, 1800), (functions.hamming_weight(64), 10, 2200)],
)
def test_a_sum_of_many_terms_needs_about_the_ancillas_of_its_total(f, budget, most):
    assert t_count(f, "xor", budget) <= most
