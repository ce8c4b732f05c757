import copy
import pickle

import numpy as np
import pytest
from pytket.circuit import CircBox, Circuit, ConjugationBox, QControlBox
from pytket.passes import DecomposeBoxes
from pytket.predicates import NoSymbolsPredicate

from exact_t import BooleanFunction, ExactTError, UInt, classical_function, functions
from exact_t_tket import ExactTPass, oracle_box
from tests.tket_adapter.simulation import (
    CLIFFORD_T,
    assert_same_action,
    gate_names,
    holding,
    rewrite,
    t_count,
)

F = BooleanFunction.from_table([3, 0, 2, 1, 1, 1, 0, 2])
PREDICATE = BooleanFunction.from_table([1, 0, 0, 1, 1, 1, 0, 1])
INNER_PRODUCT = BooleanFunction.from_expression("a & b ^ c & d ^ e & f")


def reverse(number, width):
    return int(f"{number:0{width}b}"[::-1], 2)


def test_without_the_pass_the_box_is_the_oracle_with_bit_0_on_its_first_qubit():
    images = [reverse(x ^ F(x & 7) << 3, 5) for x in (reverse(s, 5) for s in range(32))]
    circuit = holding(oracle_box(F))
    DecomposeBoxes().apply(circuit)
    assert np.allclose(circuit.get_unitary(), np.eye(32)[:, images])
    signs = [(-1) ** PREDICATE(reverse(state, 3)) for state in range(8)]
    assert np.allclose(oracle_box(PREDICATE, "phase").get_unitary(), np.diag(signs))


@pytest.mark.parametrize("measure", [False, True])
@pytest.mark.parametrize("contract", ["xor", "phase", "clean", "compute"])
def test_the_pass_keeps_each_contract(contract, measure):
    circuit = holding(oracle_box(PREDICATE if contract == "phase" else F, contract))
    clean = (3, 4) if contract in ("clean", "compute") else ()
    assert_same_action(circuit, rewrite(circuit, measure=measure), clean)


@pytest.mark.parametrize(
    "carry",
    [
        copy.deepcopy,
        Circuit.dagger,
        Circuit.transpose,
        lambda circuit: holding(CircBox(holding(CircBox(circuit)))).dagger(),
        lambda circuit: Circuit.from_json(circuit.dagger().to_json()),
        lambda circuit: pickle.loads(pickle.dumps(circuit)),
    ],
)
def test_the_function_survives_whatever_tket_does_to_the_box(carry):
    circuit, synthesis = holding(oracle_box(INNER_PRODUCT)), ExactTPass()
    result = carry(circuit)
    synthesis.apply(result)
    assert [(entry.label, entry.t_after) for entry in synthesis.report.entries] == [
        (INNER_PRODUCT.name, 15)
    ]
    assert_same_action(circuit, result)


@pytest.mark.parametrize("measure", [False, True])
@pytest.mark.parametrize("contract", ["clean", "compute"])
def test_the_dagger_uncomputes(contract, measure):
    box = oracle_box(F, contract)
    circuit = holding(box.dagger.dagger, range(5), 6).CRy(0.3, 3, 5).add_gate(box.dagger, range(5))
    assert_same_action(circuit, rewrite(circuit, measure=measure), clean=(3, 4))


def test_a_conjugation_gets_the_compute_price():
    use = CircBox(Circuit(7).Rz(0.3, 6))
    circuit = holding(ConjugationBox(oracle_box(INNER_PRODUCT, "compute"), use))
    result = rewrite(circuit)
    assert t_count(result) <= 2 * 8
    assert_same_action(circuit, result, clean=[6])


@pytest.mark.parametrize("box", [oracle_box(F), oracle_box(PREDICATE, "phase")])
def test_it_can_be_controlled(box):
    circuit = holding(QControlBox(box, 2, 0b10))
    result = rewrite(circuit)
    assert set(gate_names(result)) <= CLIFFORD_T
    assert_same_action(circuit, result)


def test_a_box_too_large_to_define_runs_only_after_the_pass():
    f = BooleanFunction.from_expression(" & ".join(f"(a{i} | b{i})" for i in range(24)))
    circuit = Circuit.from_json(holding(oracle_box(f, "phase").dagger).to_json())
    result = rewrite(circuit, effort="fast")
    assert set(gate_names(result)) <= CLIFFORD_T and not result.free_symbols()
    DecomposeBoxes().apply(circuit)
    assert not NoSymbolsPredicate().verify(circuit)


@pytest.mark.parametrize(
    ("damage", "message"), [("_v1_aa", "is damaged"), ("_v7_", "has format 7")]
)
def test_a_damaged_or_newer_box_is_an_error(damage, message):
    text = holding(oracle_box(F)).to_json().replace("_v1_", damage)
    with pytest.raises(ExactTError, match=message):
        rewrite(Circuit.from_json(text))


def test_a_bad_oracle_is_refused_at_once():
    with pytest.raises(ExactTError, match="has one output"):
        oracle_box(F, "phase")


def test_an_oracle_with_too_many_gates_to_list_is_an_error(few_gates):
    circuit = holding(oracle_box(functions.multiplier(4)))
    with pytest.raises(ExactTError, match="gates with max_ancillas=1, too many to list"):
        rewrite(circuit, max_ancillas=1, effort="fast")


def test_a_stored_box_still_knows_its_division_and_fits_a_budget():
    @classical_function
    def quotient(a: UInt[9], b: UInt[9]) -> UInt[9]:
        return a // b

    assert quotient.xag.operations
    circuit = Circuit.from_json(holding(oracle_box(quotient)).to_json())
    assert t_count(rewrite(circuit, max_ancillas=13, effort="fast")) < 20 * 9**2
