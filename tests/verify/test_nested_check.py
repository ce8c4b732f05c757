from random import Random

import pytest

from exact_t import Oracle, functions, verify
from exact_t.circuit.gates import NONE
from exact_t.circuit.nested import Call, NestedCircuit
from exact_t.mapper.budget.commutators import commutator_circuit
from exact_t.verify import quick_check


def mutant(circuit, random):
    routines = [list(body) for body in circuit.routines]
    body = random.choice([body for body in routines if body])
    i = random.randrange(len(body))
    step, kind = body[i], random.randrange(3)
    if kind == 0:
        del body[i]
    elif isinstance(step, Call):
        body[i] = Call(step.routine, tuple(random.sample(step.arguments, 3)))
    else:
        body.insert(i, (random.choice("xz"), step[1], NONE, NONE))
    return NestedCircuit(circuit.n_qubits, routines)


@pytest.mark.parametrize(("contract", "budget"), [("xor", 1), ("clean", 5), ("phase", 1)])
def test_a_mutant_is_judged_as_its_list_of_gates_is(contract, budget):
    f, random, statuses = functions.comparator(3), Random(0), []
    circuit = commutator_circuit(f.xag, contract, budget)
    for _ in range(60):
        wrong = mutant(circuit, random)
        nested, listed = (
            quick_check(f, Oracle(c, contract, f.n_in, int(contract != "phase")))
            for c in (wrong, wrong.written_out())
        )
        assert nested.status == "undecided" or bool(nested) == bool(listed)
        statuses.append(nested.status)
    assert statuses.count("refuted") > 20


def test_a_fault_on_one_input_in_a_trillion_is_not_proven():
    f = functions.comparator(20, "==")
    xag = f.xag.copy()
    pattern = [x ^ (i % 3 == 0) for i, x in enumerate(xag.inputs)]
    xag.outputs = [xag.xor(xag.outputs[0], xag.and_all(pattern))]
    oracle = Oracle(commutator_circuit(xag, "xor", 2), "xor", f.n_in, 1)
    assert verify(f, oracle).status != "proven"


def test_a_routine_that_is_called_on_a_qubit_that_it_reads_is_not_followed():
    f = functions.adder(1)
    copy = [("cx", 0, 3, NONE), ("cx", 1, 3, NONE)]
    oracle = Oracle(NestedCircuit(3, [copy, [Call(0, (2, 1, 0))]]), "xor", 2, 1)
    assert verify(f, oracle).status == "undecided"
