"""Each method alone, against the dense simulator."""

from collections import Counter
from random import Random

import pytest

from exact_t import synthesize
from exact_t.verify.lane_check import check_lanes
from exact_t.verify.lanes import AllInputs, SampledInputs
from exact_t.verify.proof import prove
from exact_t.verify.specification import oracle_specification
from exact_t.verify.vector_check import check_vectors
from exact_t.verify.zx_check import pyzx_accepts, suits_pyzx
from tests.verify.ground_truth import is_right
from tests.verify.reference_circuits import CONTRACTS, mutant, plain_oracle, random_function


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
