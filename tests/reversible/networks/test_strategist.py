import random

import pytest

from exact_t import synthesize
from exact_t.logic.function import BooleanFunction
from exact_t.reversible.operations import Elementary, Flip, Opaque, Sign, closed
from tests.reversible.simulator import gates, rewritten, t_count

TOFFOLI = Flip(2, closed(0, 1))


def ladder(n):
    """An X under n controls, by 4(n − 2) Toffolis on borrowed qubits."""
    rungs = [Flip(n + i + 1, closed(i + 2, n + i)) for i in range(n - 2)]
    return [*rungs[::-1], Flip(n, closed(0, 1)), *rungs[:-1]] * 2


def field_product(n, low_terms):
    """The schoolbook product in GF(2^n), with each Toffoli as H, CCZ, H."""

    def terms(degrees):
        for i, j in ((i, j) for i in range(n) for j in range(n) if i + j in degrees):
            h = Elementary("h", 2 * n + (i + j) % n)
            yield from (h, Sign(closed(i, n + j, h.qubit)), h)

    reduction = [Flip(2 * n + i + low_terms, closed(2 * n + i)) for i in reversed(range(n - 1))]
    return [*terms(range(n, 2 * n)), *reduction, *terms(range(n))]


@pytest.mark.parametrize(("measure", "expected"), [(False, 8), (True, 4)])
def test_a_pair_is_found_from_its_values_in_another_basis(measure, expected):
    other = [Flip(0, closed(1)), Flip(3, ((0, 0), (1, 1)))]
    circuit = gates(TOFFOLI, Opaque((1, 2, 3), diagonal=(1,)), *other)
    assert t_count(rewritten(circuit, 4, measure=measure)[0]) == expected


def test_no_idle_qubit_is_taken_to_be_clean():
    assert t_count(rewritten(gates(TOFFOLI), 3)[0]) == 7
    assert t_count(rewritten(gates(TOFFOLI), 3, clean=[2])[0]) == 4


def test_a_network_is_gathered_past_unrelated_gates():
    circuit = gates(Opaque((3,)), Flip(4, closed(0, 1)), Opaque((5,)), Opaque((0,)))
    result, _ = rewritten(circuit + gates(Flip(4, closed(2, 3))), 6, max_ancillas=0)
    assert t_count(result) == 11


def test_a_ladder_on_borrowed_qubits_is_seen_to_be_one_gate():
    circuit = gates(*ladder(5))
    assert t_count(rewritten(circuit, 9, max_ancillas=0, effort="fast")[0]) == 32
    assert t_count(rewritten(circuit, 9)[0]) == 31
    assert t_count(rewritten(circuit, 9, measure=True)[0]) == 14


@pytest.mark.parametrize(("measure", "most"), [(False, 29), (True, 24)])
def test_a_schoolbook_field_product_reaches_the_field_figure(measure, most):
    assert t_count(rewritten(gates(*field_product(3, 1)), 9, measure=measure)[0]) <= most


def test_a_sum_of_minterms_costs_what_its_function_does():
    rows = [int(x.bit_count() > 2) for x in range(32)]
    cubes = [Flip(5, tuple((q, x >> q & 1) for q in range(5))) for x in range(32) if rows[x]]
    best = synthesize(BooleanFunction.from_table(rows)).t_count
    assert t_count(rewritten(gates(*cubes), 6)[0]) <= best


def test_a_long_run_on_few_qubits_is_one_permutation():
    rng = random.Random(0)
    run = [Flip(a, closed(b, c)) for a, b, c in (rng.sample(range(4), 3) for _ in range(40))]
    assert t_count(rewritten(gates(*run), 4, effort="fast")[0]) <= 35


def test_two_hadamards_in_a_row_do_not_split_a_network():
    h = Elementary("h", 2)
    circuit = gates(h, TOFFOLI, h, h, Flip(4, closed(2, 3)), h, h, TOFFOLI, h)
    assert t_count(rewritten(circuit, 5, measure=True)[0]) == 8
