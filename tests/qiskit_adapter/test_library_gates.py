"""Each gate that is recognised comes out as Clifford+T, and acts as Qiskit's definition does."""

from math import pi

import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.circuit import AnnotatedOperation, ControlModifier, Gate, InverseModifier, PowerModifier
from qiskit.circuit import library as lib
from qiskit.quantum_info import Operator, Statevector
from qiskit.synthesis import multiplier_cumulative_h18, synth_weighted_sum_carry
from qiskit.synthesis.boolean.boolean_expression import BooleanExpression

from exact_t_qiskit import ExactTSynthesis
from exact_t_qiskit.expressions import expression_function
from tests.qiskit_adapter.simulation import (
    CLIFFORD_T,
    MEASURED,
    assert_same_action,
    gate_names,
    holding,
    padded,
    random_state,
    rewrite,
)

PERMUTATION = np.eye(8)[:, [3, 0, 7, 1, 2, 6, 4, 5]]
SIGNS = [1, -1, 1, 1, -1, 1, -1, 1]

GATES = {
    "ccx": lib.CCXGate(ctrl_state=1),
    "c3x": lib.C3XGate(),
    "mcx": lib.MCXGate(4, ctrl_state=0b0011),
    "ccz": lib.CCZGate(ctrl_state=2),
    "mcz": lib.ZGate().control(3, ctrl_state=0b001, annotated=False),
    "mcy": lib.YGate().control(2, annotated=True),
    "mcphase": lib.MCPhaseGate(-pi, 3, ctrl_state=0b110),
    "mcmt x": lib.MCMTGate(lib.XGate(), 2, 2, ctrl_state=1),
    "mcmt z": lib.MCMTGate(lib.ZGate(), 2, 2),
    "cswap": lib.CSwapGate(ctrl_state=0),
    "and": lib.AndGate(4, [1, 0, -1, 1]),
    "or": lib.OrGate(4, [-1, 1, 0, 1]),
    "or without flags": lib.OrGate(2),
    "xor": lib.BitwiseXorGate(3, 0b011).control(2, annotated=True),
    "inner product": lib.InnerProductGate(2).control(1, annotated=True),
    "qubit permutation": lib.PermutationGate([2, 0, 1]).control(1, annotated=True),
    "bit flip": lib.BitFlipOracleGate("c & ~a | b ^ (not c)"),
    "bit flip in order": lib.BitFlipOracleGate("c & ~a | b", var_order=["a", "unused", "b", "c"]),
    "phase": lib.PhaseOracleGate("~(a & b & ~c) ^ a & d"),
    "geq": lib.IntegerComparatorGate(4, 11),
    "less": lib.IntegerComparatorGate(3, 2.5, geq=False),
    "modular adder": lib.ModularAdderGate(3),
    "half adder": lib.HalfAdderGate(2),
    "full adder": lib.FullAdderGate(2),
    "multiplier": lib.MultiplierGate(2, 3),
    "diagonal": lib.DiagonalGate(SIGNS),
    "negated diagonal": lib.DiagonalGate([-sign for sign in SIGNS]),
    "permutation": lib.UnitaryGate(PERMUTATION),
    "signed permutation": lib.UnitaryGate(PERMUTATION * SIGNS),
}


def scrambled(gate):
    order = np.random.default_rng(gate.num_qubits).permutation(gate.num_qubits).tolist()
    return holding(gate, order)


def assert_rewritten(circuit, measure=False, max_ancillas=5):
    result = rewrite(circuit, measure=measure, max_ancillas=max_ancillas)
    assert set(gate_names(result)) <= (MEASURED if measure else CLIFFORD_T)
    assert_same_action(circuit, result)


@pytest.mark.parametrize("measure", [False, True])
@pytest.mark.parametrize("name", GATES)
def test_a_library_gate_becomes_clifford_t(name, measure):
    assert_rewritten(scrambled(GATES[name]), measure)


@pytest.mark.parametrize("name", [name for name in GATES if GATES[name].num_qubits <= 6])
def test_so_does_its_controlled_inverse(name):
    gate = AnnotatedOperation(GATES[name], [InverseModifier(), ControlModifier(1, ctrl_state=0)])
    assert_rewritten(scrambled(gate), max_ancillas=6)


@pytest.mark.parametrize(
    "name", ["bit flip", "phase", "geq", "modular adder", "half adder", "full adder", "multiplier"]
)
def test_so_does_the_plain_gate_that_inverse_returns(name):
    inverse = GATES[name].inverse()
    assert type(inverse) is Gate
    assert_rewritten(scrambled(inverse))


@pytest.mark.parametrize("name", ["bit flip", "modular adder", "mcmt x", "diagonal", "cswap"])
def test_so_does_an_eagerly_controlled_gate(name):
    assert_rewritten(scrambled(GATES[name].control(2, ctrl_state=1, annotated=False)))


def test_later_controls_come_first_and_powers_repeat():
    modifiers = [ControlModifier(1, 0), PowerModifier(-2), ControlModifier(2, 0b01)]
    assert_rewritten(scrambled(AnnotatedOperation(lib.ModularAdderGate(2), modifiers)))


@pytest.mark.parametrize("value", [-1, 0, 1, 4, 8, 9])
@pytest.mark.parametrize("geq", [False, True])
def test_a_comparator_may_be_constant(value, geq):
    circuit = holding(lib.IntegerComparatorGate(3, value, geq))
    assert_same_action(circuit, rewrite(circuit))


@pytest.mark.parametrize("weights", [[1, 2, 3], [3, 0, 2], None])
def test_a_weighted_sum_adds_to_a_register_that_is_not_0(weights):
    gate = lib.WeightedSumGate(3, weights)
    assert gate.definition is None
    reference, result = synth_weighted_sum_carry(gate), rewrite(holding(gate), max_ancillas=7)
    assert set(gate_names(result)) <= CLIFFORD_T
    state, size = random_state(gate.num_qubits), 2**gate.num_qubits
    expected, final = (
        Statevector(padded(state, circuit.num_qubits)).evolve(circuit).data[:size]
        for circuit in (reference, result)
    )
    assert np.allclose(final, expected) and np.isclose(np.linalg.norm(final), 1)


def test_qiskits_default_multiplier_differs_from_its_definition_on_a_register_that_is_not_0():
    definition, default = Operator(lib.MultiplierGate(2)), Operator(multiplier_cumulative_h18(2))
    assert np.allclose(definition.data[:, :16], default.data[:, :16]) and definition != default


def impostor(name):
    definition = QuantumCircuit(3, name=name)
    definition.ry(0.3, 0)
    definition.cx(0, 2)
    return definition.to_gate()


class Subclass(lib.ModularAdderGate):
    def _define(self):
        self.definition = QuantumCircuit(4)
        self.definition.ry(0.3, 1)


@pytest.mark.parametrize(
    "gate",
    [
        lib.RCCXGate(),
        lib.RC3XGate(),
        lib.MCPhaseGate(pi - 1e-7, 2),
        lib.MCMTGate(lib.HGate(), 2, 2),
        lib.DiagonalGate([1, 1, 1, 1j]),
        lib.UnitaryGate(PERMUTATION * 1j),
        lib.UnitaryGate(Operator(lib.RXGate(1e-7)).expand(Operator(PERMUTATION))),
        AnnotatedOperation(lib.CCXGate(), PowerModifier(0.5)),
        lib.BitFlipOracleGate("a + b"),
        impostor("ccx"),
        impostor("HalfAdder_dg"),
        Subclass(2),
    ],
    ids=lambda gate: gate.name,
)
def test_what_only_looks_classical_is_left_as_it_was(gate):
    (step,) = rewrite(holding(gate)).data
    assert (step.name, type(step.operation)) == (gate.name, type(gate))


def test_an_adder_with_a_changed_definition_is_not_taken_for_one():
    gate = lib.HalfAdderGate(2).inverse()
    gate.definition.z(0)
    assert_same_action(holding(gate), rewrite(holding(gate)))


def test_the_report_says_why_a_relative_phase_toffoli_stays():
    synthesis = ExactTSynthesis()
    synthesis(holding(lib.RCCXGate()))
    (entry,) = synthesis.report.left_alone
    assert entry.label == "rccx" and "phases" in entry.reason


@pytest.mark.parametrize("text", ["a | b ^ c & d", "not a & b", "~~é ^ xor & true", "b & a & b"])
def test_an_expression_reads_as_qiskit_evaluates_it(text):
    expression = BooleanExpression(text)
    f = expression_function(expression)
    assert [f(x) for x in range(2**f.n_in)] == list(expression.truth_table.values)


def test_a_wide_expression_is_read_without_its_definition():
    gate = lib.PhaseOracleGate(" & ".join(f"(x{i} | ~x{i + 1})" for i in range(40)))
    assert set(gate_names(rewrite(holding(gate), effort="fast"))) <= CLIFFORD_T
    assert gate._definition is None


@pytest.mark.parametrize("budget", [0, 2])
@pytest.mark.parametrize(
    ("gate", "weight"),
    [
        (lib.MultiplierGate(2), lambda x: (x & 3) * (x >> 2)),
        (
            lib.WeightedSumGate(4, [1, 2, 3, 5]),
            lambda x: np.dot([1, 2, 3, 5], x >> np.arange(4) & 1),
        ),
    ],
)
def test_sums_are_rewritten_with_no_room_for_their_value(gate, weight, budget):
    result = rewrite(holding(gate, range(8)), max_ancillas=budget)
    assert set(gate_names(result)) <= CLIFFORD_T
    start = np.zeros(2**result.num_qubits, complex)
    start[:256] = np.random.default_rng(0).normal(size=256)
    end = Statevector(start).evolve(result).data
    assert np.allclose(end[[(x + 16 * weight(x & 15)) % 256 for x in range(256)]], start[:256])


def test_qiskit_is_not_asked_to_price_a_wide_gate_that_is_controlled_gate_by_gate():
    synthesis = ExactTSynthesis()
    synthesis(holding(lib.InnerProductGate(4).control(1, annotated=False), range(9)))
    assert (synthesis.report.t_before, synthesis.report.t_after) == (None, 19)
