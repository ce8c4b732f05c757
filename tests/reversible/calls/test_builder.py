import pytest

from exact_t import synthesize
from exact_t.logic.arithmetic import multiply
from exact_t.logic.function import BooleanFunction
from exact_t.logic.xag import Xag
from exact_t.reversible.operations import Addition, Elementary, Flip, Opaque, Query, closed
from tests.reversible.simulator import gates, rewritten, t_count

F = BooleanFunction.from_expression("a & b & c & d")
INPUTS = (0, 1, 2, 3)
XOR = Query(F, "xor", INPUTS, (4,))
USE = Opaque((0, 4, 5), diagonal=(0, 4))


def promised(contract, inverted=False):
    return Query(F, contract, INPUTS, (4,), inverted)


@pytest.mark.parametrize(("measure", "expected"), [(False, 24), (True, 12)])
@pytest.mark.parametrize(
    ("first", "last", "clean"),
    [(XOR, XOR, ()), (XOR, XOR, (4,)), (promised("compute"), promised("compute", True), (4,))],
)
def test_a_pair_is_computed_once(first, last, clean, measure, expected):
    result, report = rewritten(gates(first, USE, last), 6, clean, measure=measure)
    assert t_count(result) == expected
    assert len(report.entries) == 1


def test_a_use_that_changes_an_input_breaks_the_pair():
    result, _ = rewritten(gates(XOR, Opaque((0, 5)), XOR), 6)
    assert t_count(result) == 2 * synthesize(F).t_count


def test_a_pair_is_found_through_gates_that_restore_its_inputs():
    mix = Flip(0, closed(1, 5))
    result, _ = rewritten(gates(XOR, mix, Opaque((0, 4), (0, 4)), mix, XOR), 6)
    assert t_count(result) == 24 + 8


@pytest.mark.parametrize("measure", [False, True])
def test_an_unpaired_compute_gate_leaves_no_garbage_and_no_phase(measure):
    result, _ = rewritten(gates(promised("compute")), 5, [4], measure=measure)
    assert t_count(result) == synthesize(F, "clean", measure).t_count


def test_garbage_is_held_out_of_the_pool():
    inner = Flip(5, closed(1, 2, 3, 4))
    pair = gates(promised("compute"), inner, promised("compute", True))
    result, _ = rewritten(pair, 6, [4])
    assert (t_count(result), result.n_ancillas) == (24 + 23, 2 + 1)


def test_a_pair_gives_way_if_its_garbage_would_starve_its_use():
    wide = Query(BooleanFunction.from_expression("a & b & c & d & e"), "xor", (*INPUTS, 4), (5,))
    circuit = gates(promised("compute"), wide, promised("compute", True), always=True)
    result, report = rewritten(circuit, 6, [4], max_ancillas=2)
    assert result.n_ancillas <= 2
    assert not report.left_alone


def test_a_target_in_the_minus_state_gets_the_price_of_a_phase():
    result, _ = rewritten(gates(Flip(4), Elementary("h", 4), XOR), 5, [4])
    assert t_count(result) == synthesize(F, "phase").t_count < synthesize(F).t_count


def test_named_clean_qubits_serve_as_ancillas_until_they_are_touched():
    assert t_count(rewritten(gates(XOR), 7, [5, 6], max_ancillas=0)[0]) == 23
    touched, _ = rewritten(gates(Opaque((5, 6)), XOR), 7, [5, 6], max_ancillas=0)
    assert t_count(touched) > 23


@pytest.mark.parametrize(("measure", "most"), [(False, 300), (True, 150)])
def test_a_multiplier_of_4_bits_meets_its_figure(measure, most):
    xag = Xag(8)
    xag.outputs = multiply(xag, xag.inputs[:4], xag.inputs[4:], 8)
    product = Addition(tuple(range(8)), tuple(range(8, 16)), BooleanFunction.from_xag(xag))
    assert t_count(rewritten(gates(product), 16, measure=measure, effort="fast")[0]) <= most
