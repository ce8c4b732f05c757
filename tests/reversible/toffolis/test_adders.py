from itertools import product

import pytest

from exact_t import BooleanFunction
from exact_t.reversible.operations import Addition, Opaque, Summand, inverse
from exact_t.reversible.toffolis.adders import n_padding, ripple_adder
from tests.reversible.simulator import apply, gates, rewritten, t_count

A = tuple(range(8))


def test_every_small_adder_adds():
    for n_in, n_out, carry, inverted, controls in product(
        range(4), range(1, 5), (None, 7), (False, True), ((), ((8, 0),))
    ):
        addition = Addition(A[:n_in], (3, 4, 5, 6)[:n_out], None, carry, inverted, controls)
        start = state = {x: x + 1 for x in range(1 << 9)}
        for gate in ripple_adder(addition, range(9, 9 + n_padding(addition))):
            state = apply(gate, state)
        assert state == apply(addition, start)


@pytest.mark.parametrize(("width", "unitary", "measured"), [(8, 55, 28), (9, 63, 32)])
def test_adders_of_8_bits_meet_their_figures(width, unitary, measured):
    adder = gates(Addition(A, tuple(range(8, 8 + width))))
    result, _ = rewritten(adder, 8 + width)
    assert (t_count(result), result.n_ancillas) == (unitary, 0)
    assert t_count(rewritten(adder, 8 + width, measure=True)[0]) == measured


def test_each_ancilla_saves_t_gates_with_measurement():
    adder = gates(Addition(A, tuple(range(8, 16))))
    counts = [t_count(rewritten(adder, 16, measure=True, max_ancillas=k)[0]) for k in range(8)]
    assert counts == [55, 52, 48, 44, 40, 36, 32, 28]


def test_an_addition_that_is_undone_costs_its_carries_once():
    add = Addition(A[:4], A[4:])
    circuit = gates(add, Opaque((7,), (7,)), *inverse([add]))
    assert t_count(rewritten(circuit, 8, measure=True)[0]) == 12


@pytest.mark.parametrize("budget", [0, 1, 2])
@pytest.mark.parametrize("inverted", [False, True])
def test_a_short_addend_is_widened_by_borrowed_qubits(budget, inverted):
    addition = Addition((0,), (1, 2, 3, 4, 5), carry=6, inverted=inverted, controls=((7, 0),))
    _, report = rewritten(gates(addition), 11 - budget, max_ancillas=budget)
    assert report.rewritten and not report.left_alone


@pytest.mark.parametrize(("budget", "measure"), [(0, False), (1, True), (2, False)])
def test_a_sum_with_no_room_for_its_value_is_added_summand_by_summand(budget, measure):
    f = BooleanFunction.from_table([(x & 3) * (x >> 2) for x in range(16)])
    summands = (Summand((0, 1), 0, (2,)), Summand((0, 1), 1, (3,)))
    product = Addition((3, 1, 0, 2), (4, 5, 6, 7), f, carry=8, summands=summands)
    _, report = rewritten(gates(product), 9, max_ancillas=budget, measure=measure)
    assert report.rewritten and not report.left_alone
