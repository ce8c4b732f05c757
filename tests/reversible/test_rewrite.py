import subprocess
import sys

import pytest

from exact_t import synthesis
from exact_t.circuit.gates import Circuit
from exact_t.errors import BudgetError, ExactTError, WrongCircuitError
from exact_t.logic.function import BooleanFunction
from exact_t.reversible.operations import (
    Elementary,
    Flip,
    Instruction,
    Opaque,
    Query,
    Sign,
    closed,
    swap,
)
from exact_t.reversible.rewrite import Rewriter
from exact_t.reversible.toffolis import emission
from tests.reversible.random_circuits import EVERYTHING, GATES, random_circuit
from tests.reversible.simulator import gates, rewritten, t_count

TOFFOLI = Flip(2, closed(0, 1))
AND3 = BooleanFunction.from_expression("a & b & c")


@pytest.mark.parametrize(("kinds", "seeds"), [(GATES, range(80)), (EVERYTHING, range(80, 140))])
def test_mixed_circuits_act_as_before_within_their_budget(kinds, seeds):
    for seed in seeds:
        instructions, n_qubits, clean, options = random_circuit(seed, kinds)
        result, report = rewritten(instructions, n_qubits, clean, effort="fast", **options)
        assert options["max_ancillas"] is None or result.n_ancillas <= options["max_ancillas"]
        assert options["measure"] or not result.n_clbits
        assert report.t_before is None or report.t_after <= report.t_before
        opaque = [each for each in instructions if isinstance(each.operations[0], Opaque)]
        assert [step for step in result.steps if step in opaque] == opaque


def test_mixed_circuits_are_proven_on_request():
    for seed in range(200, 215):
        instructions, n_qubits, clean, options = random_circuit(seed, EVERYTHING)
        rewritten(instructions, n_qubits, clean, effort="fast", verify=True, **options)


def test_gates_that_gain_nothing_stay_as_they_were():
    plain = [Instruction(swap(0, 1)), *gates(Elementary("t", 2), Elementary("h", 0), Opaque((1,)))]
    result, _ = rewritten([*gates(TOFFOLI), *plain, *gates(TOFFOLI)], 3)
    assert {step for step in result.steps if isinstance(step, Instruction)} == set(plain)


def test_clifford_and_t_gates_alone_are_never_changed():
    result, report = rewritten(gates(*[Elementary("t", 0), Flip(1, closed(0))] * 2), 2)
    assert not result.changed
    assert str(report) == "no oracle found"


def test_the_phase_of_a_rewritten_instruction_is_kept():
    result, _ = rewritten([Instruction((TOFFOLI,), phase=3), Instruction((Flip(0),), phase=1)], 3)
    assert result.phase == 3


@pytest.mark.parametrize(("host_t", "is_rewritten"), [(14, False), (15, True), (None, True)])
def test_the_original_stays_only_if_the_host_does_better(host_t, is_rewritten):
    oracle = gates(Query(AND3, "xor", (0, 1, 2), (3,)), host_t=lambda: host_t)
    result, report = rewritten(oracle, 4)
    assert result.changed == is_rewritten
    assert [entry.reason for entry in report.left_alone] == (
        [] if is_rewritten else ["the host's own form is cheaper than the 15 T found"]
    )


def test_a_gate_without_room_is_left_alone_and_the_rest_is_rewritten():
    wide = Flip(3, closed(0, 1, 2))
    result, report = rewritten(gates(TOFFOLI, wide), 4, max_ancillas=0)
    assert (t_count(result), result.steps[-1].operations) == (7, (wide,))
    assert "without an ancilla" in report.left_alone[0].reason


def test_our_own_gate_without_room_is_an_error():
    oracle = Instruction((Query(AND3, "xor", (0, 1, 2), (3,)),), "and3", always=True)
    with pytest.raises(BudgetError, match=r"^and3: "):
        Rewriter(max_ancillas=0).rewrite([oracle], 4)


def test_a_repeated_oracle_is_solved_once_also_in_bodies(monkeypatch):
    solved, build = [], synthesis.build_oracle
    monkeypatch.setattr(synthesis, "build_oracle", lambda *a: solved.append(a) or build(*a))
    body = gates(Query(AND3, "xor", (0, 1, 2), (3,)), Opaque((0, 1, 2, 3)))
    rewriter = Rewriter()
    rewriter.rewrite(body * 3, 4)
    rewriter.rewrite(body, 5)
    assert (len(solved), len(rewriter.report.rewritten)) == (1, 4)


@pytest.mark.parametrize("gate", [TOFFOLI, Query(AND3, "xor", (0, 1, 4), (2,))])
def test_no_ancilla_is_held_across_a_body_that_uses_the_pool(gate):
    apart, _ = rewritten(gates(gate, Opaque((2, 3), n_ancillas=2), gate), 5, measure=True)
    alone, _ = rewritten(gates(gate), 5, measure=True)
    assert t_count(apart) == 2 * t_count(alone)
    assert apart.n_ancillas == 2


def test_a_wrong_circuit_is_not_returned(monkeypatch):
    spoilt = Circuit(3, [*emission.relative_toffoli(1).gates, ("s", 0, -1, -1)])
    monkeypatch.setattr(emission, "relative_toffoli", lambda sign: spoilt)
    with pytest.raises(WrongCircuitError):
        Rewriter().rewrite(gates(TOFFOLI, Opaque((0, 2), (0,)), TOFFOLI), 3)


def test_a_clean_qubit_outside_the_circuit_is_refused():
    with pytest.raises(ExactTError, match="qubit 3 is named clean"):
        Rewriter().rewrite(gates(TOFFOLI), 3, clean=[3])


def test_the_report_lists_what_was_done_and_what_was_not():
    ccz = Instruction((Sign(closed(0, 1, 2)),), "ccz")
    other = Instruction((Opaque((0, 1, 2)),), "rccx", reason="it carries phases")
    assert str(rewritten([ccz, other, ccz], 3)[1]).splitlines() == [
        "oracle         times  qubits  T before  T after  ancillas  how",
        "ccz                2       3         7        7         0  Toffolis",
        "rccx               1       3         -        -         0  left alone: it carries phases",
        "all rewritten      2                14       14         0",
    ]


def test_a_small_grover_circuit_does_not_import_numba():
    script = """
import sys
from exact_t.reversible.operations import *
from exact_t.reversible.rewrite import Rewriter
clauses = [Flip(4, closed(0, 1)), Flip(5, ((1, 0), (2, 1), (3, 1))), Flip(6, closed(0, 3))]
layer = [Elementary("h", qubit) for qubit in range(4)]
step = [*clauses, Sign(closed(4, 5, 6)), *clauses[::-1], *layer, Sign(closed(0, 1, 2, 3)), *layer]
for measure in (False, True):
    assert Rewriter(measure).rewrite([Instruction((op,)) for op in layer + step * 3], 7).changed
assert "numba" not in sys.modules
"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


@pytest.mark.parametrize("budget", [None, 0])
def test_every_oracle_and_eraser_is_built_with_the_library(budget, tmp_path, monkeypatch):
    libraries, build = [], synthesis.best_circuit

    def recorded(f, goal, *rest):
        libraries.append(goal.search.library)
        return build(f, goal, *rest)

    monkeypatch.setattr(synthesis, "best_circuit", recorded)
    calls = [Query(AND3, "xor", (0, 1, 2), (3,)), Query(AND3, "clean", (1, 2, 3), (4,), True)]
    Rewriter(True, max_ancillas=budget, library=tmp_path / "blocks.json").rewrite(gates(*calls), 5)
    assert {library.path.name for library in libraries} == {"blocks.json"}


def test_a_bad_library_is_refused_before_any_circuit_is_seen():
    with pytest.raises(ExactTError, match="library must be the path of a file"):
        Rewriter(library=3)
