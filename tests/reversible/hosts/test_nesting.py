from exact_t import BooleanFunction
from exact_t.reversible.hosts.nesting import Nested, control_parts, nest, rewrite_parts
from exact_t.reversible.operations import Elementary, Flip, Instruction, Opaque, Query, closed
from exact_t.reversible.rewrite import Rewriter

WHOLE = Instruction((Opaque((0, 1, 2, 3)),), "whole")
CNOT, TOFFOLI, C3X = (Instruction((Flip(3, closed(*range(n))),)) for n in (1, 2, 3))
ROTATION = Instruction((Opaque((1, 2), diagonal=(1,)),))


def test_only_what_holds_an_oracle_is_opened():
    assert isinstance(nest(WHOLE, [ROTATION, TOFFOLI]), Nested)
    assert nest(WHOLE, [CNOT, CNOT]).operations == 2 * CNOT.operations
    assert nest(WHOLE, [CNOT], has_label=True).operations == (Opaque((0, 1, 2, 3), (0, 1, 2)),)


def test_a_closed_gate_is_diagonal_where_all_its_parts_are():
    phase = Instruction((Elementary("t", 0),))
    assert nest(WHOLE, [phase, CNOT, ROTATION]).operations[0].diagonal == (0, 1)


def test_a_gate_whose_parts_all_stay_is_closed_again():
    nested = nest(WHOLE, [ROTATION, C3X])
    assert rewrite_parts(Rewriter(max_ancillas=0), [nested], 4).steps == [WHOLE]
    assert rewrite_parts(Rewriter(), [nested], 4).steps[0] is ROTATION


def test_outer_parts_escape_a_control_only_if_they_undo_each_other_on_every_state():
    f = BooleanFunction.from_expression("a & b")
    do, undo = (Instruction((Query(f, "clean", (0, 1), (2,), back),)) for back in (False, True))
    controlled = control_parts([CNOT, do, TOFFOLI, undo, CNOT], lambda part: WHOLE)
    assert controlled == [CNOT, WHOLE, WHOLE, WHOLE, CNOT]
    assert control_parts([ROTATION, CNOT, ROTATION], lambda part: WHOLE) == [WHOLE] * 3
