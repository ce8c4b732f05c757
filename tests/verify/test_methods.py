"""Each method alone, against the dense simulator."""

from collections import Counter
from random import Random

import numpy as np
import pytest

from exact_t import BooleanFunction, Oracle, synthesize
from exact_t.circuit.gates import Circuit
from exact_t.verify.lane_check import check_lanes
from exact_t.verify.lanes import AllInputs, SampledInputs
from exact_t.verify.proof import prove
from exact_t.verify.specification import oracle_specification
from exact_t.verify.state_vector import StateVector
from exact_t.verify.vector_check import check_vectors
from exact_t.verify.zx_check import pyzx_accepts, suits_pyzx
from tests.verify.ground_truth import TURNS, branches, is_right
from tests.verify.reference_circuits import (
    CONTRACTS,
    mutant,
    plain_oracle,
    random_circuit,
    random_function,
)


def judged_mutants(contract, measure, n_functions):
    random = Random(0)
    for i in range(n_functions):
        f = random_function(random, 3 + i % 2, 3 + i % 2, 1 if contract == "phase" else 1 + i % 2)
        oracle = (
            synthesize(f, contract, measure, "fast")
            if i % 2
            else plain_oracle(f, contract, measure)
        )
        mutants = [mutant(oracle, random) for _ in range(5 if oracle.circuit.gates else 0)]
        for subject in [oracle, *mutants]:
            yield oracle_specification(f, subject), subject.circuit, is_right(f, subject)


@pytest.mark.parametrize(("contract", "measure"), CONTRACTS)
def test_every_method_agrees_with_the_dense_simulator(contract, measure):
    seen = Counter()
    for spec, circuit, right in judged_mutants(contract, measure, 16):
        assert check_vectors(spec, circuit, 10**6, 0).status == ("proven" if right else "refuted")
        assert prove(spec, circuit)[0] == right
        for lanes in (AllInputs(spec.function, 3), SampledInputs(spec.function, 1024, Random(0))):
            verdict = check_lanes(spec, circuit, lanes)
            assert not right if verdict is None else bool(verdict) == right
            seen[verdict is not None and verdict.status] += 1
    assert min(seen[status] for status in ("proven", "sampled", "refuted")) >= 16


@pytest.mark.parametrize("contract", ["xor", "clean", "phase", "compute"])
def test_pyzx_agrees_with_the_dense_simulator(contract):
    seen = set()
    for spec, circuit, right in judged_mutants(contract, False, 4):
        if suits_pyzx(spec, circuit):
            assert pyzx_accepts(spec, circuit) == right
            seen.add(right)
    assert seen == {False, True}


def test_a_wide_state_vector_has_the_amplitudes_of_the_dense_simulator():
    random, circuit = Random(0), Circuit(9, [("h", qubit, -1, -1) for qubit in range(9)], phase=3)
    for _ in range(3):
        circuit.extend(random_circuit(random, 9, 80, "cx cz t tdg s sdg x z"))
        circuit.extend(random_circuit(random, 9, 6))
    vector, found = StateVector(5, 10**7), np.zeros(512, complex)
    for key, amplitude in vector.run(circuit, min).items():
        found[key] = np.dot(amplitude, TURNS[:4]) / 2 ** (vector.exponent / 2)
    assert np.allclose(found, branches(circuit, np.eye(512)[:, [5]])[0][:, 0])


def random_experiment(random):
    """Return gates on an input, a target and two ancillas, with measurements and conditions."""
    circuit = random_circuit(random, 4, random.randint(1, 5), "h h h cx cx cz t s x z")
    middle = random_circuit(
        random, 4, random.randint(1, 6), "h h h x z s cx cz t measure measure reset"
    )
    for name, a, b, _ in middle.gates:
        a = a if name not in ("h", "measure", "reset") or random.random() < 0.2 else 2 + a % 2
        bit = random.randrange(2)
        conditional = name not in ("measure", "reset") and random.random() < 0.3
        circuit.add(name, a, bit if name == "measure" else b, bit if conditional else -1)
    circuit.extend(Circuit(4, circuit.gates[: -len(middle.gates)]).inverse())
    circuit.gates += [("reset", 2, -1, -1), ("reset", 3, -1, -1)]
    return Circuit(4, circuit.gates, 2)


@pytest.mark.parametrize("contract", ["xor", "clean"])
def test_no_method_misjudges_a_random_use_of_measurement(contract, n_circuits=300):
    f, random, seen = BooleanFunction.from_table([0, 0]), Random(contract), Counter()
    for _ in range(n_circuits):
        oracle = Oracle(circuit := random_experiment(random), contract, 1, 1)
        spec, right = oracle_specification(f, oracle), is_right(f, oracle)
        assert check_vectors(spec, circuit, 10**7, 0).status == ("proven" if right else "refuted")
        assert right or not prove(spec, circuit)[0]
        for lanes in (AllInputs(f, 6), SampledInputs(f, 512, Random(0))):
            verdict = check_lanes(spec, circuit, lanes)
            assert verdict is None or bool(verdict) == right, circuit
            seen[verdict is not None and verdict.status] += 1
    assert min(seen[status] for status in ("proven", "sampled", "refuted")) >= 30
