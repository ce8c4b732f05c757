import random

import pytest

from exact_t.reversible.calls.toffoli_search import fewest_toffolis
from exact_t.reversible.operations import Opaque, Permutation, inverse
from exact_t.reversible.rewrite import Rewriter
from tests.reversible.simulator import apply, gates, rewritten, run, t_count

PRESENT = (12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2)


def shuffled(n, seed=0):
    return Permutation(tuple(random.Random(seed).sample(range(1 << n), 1 << n)), tuple(range(n)))


@pytest.mark.parametrize("measure", [False, True])
def test_the_present_s_box_takes_four_toffolis_of_4_t(measure):
    s_box = gates(Permutation(PRESENT, (3, 1, 0, 2)))
    assert t_count(rewritten(s_box, 4, measure=measure, effort="fast")[0]) <= 16


@pytest.mark.parametrize(("measure", "most"), [(False, 248), (True, 124)])
def test_a_random_permutation_of_6_bits_meets_its_figure(measure, most):
    assert t_count(rewritten(gates(shuffled(6)), 6, measure=measure, effort="fast")[0]) <= most


@pytest.mark.parametrize(("n", "seed"), [(1, 1), (2, 0), (3, 0), (3, 1), (4, 1), (4, 2), (4, 5)])
def test_the_search_finds_gates_for_even_and_odd_permutations(n, seed):
    permutation = shuffled(n, seed)
    start = state = {x: x + 1 for x in range(1 << n)}
    for gate in fewest_toffolis(permutation.table):
        state = apply(gate, state)
    assert state == apply(permutation, start)


def test_with_no_budget_one_idle_qubit_is_enough():
    result, _ = rewritten(gates(shuffled(5)), 6, max_ancillas=0, effort="fast")
    assert result.changed
    assert result.n_ancillas == 0


@pytest.mark.parametrize("n", [4, 5])
def test_a_partial_permutation_is_right_on_the_rows_that_occur(n):
    table = tuple(y if x % 3 else None for x, y in enumerate(shuffled(n).table))
    result = Rewriter(effort="fast").rewrite(gates(Permutation(table, tuple(range(n)))), n)
    start = {x: x for x, y in enumerate(table) if y is not None}
    end = run(result.steps, start, random.Random(0))
    assert {y: round(abs(a)) for y, a in end.items()} == {table[x]: x for x in start}


def test_a_permutation_that_is_undone_is_never_erased():
    permutation = shuffled(5)
    pair = gates(permutation, Opaque((0, 1), (0, 1)), *inverse([permutation]))
    alone, _ = rewritten(gates(permutation), 5, effort="fast")
    assert t_count(rewritten(pair, 5, effort="fast")[0]) <= t_count(alone)


@pytest.mark.parametrize("seed", range(12))
def test_on_3_bits_only_an_odd_toffoli_takes_7_t(seed):
    permutation = shuffled(3, seed)
    n = sum(len(gate.controls) == 2 for gate in fewest_toffolis(permutation.table))
    assert t_count(rewritten(gates(permutation), 3, max_ancillas=0)[0]) <= 4 * n + 3 * (n % 2)


def test_a_budget_that_barely_holds_the_table_costs_no_more_than_a_smaller_one():
    narrow, wide = (
        t_count(rewritten(gates(shuffled(5, 1)), 6, max_ancillas=k, effort="fast")[0])
        for k in (2, 6)
    )
    assert wide <= narrow
