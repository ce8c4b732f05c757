from collections import Counter
from random import Random

import numpy as np
import pytest

from exact_t import BooleanFunction, ExactTError, Oracle, synthesize
from exact_t.circuit.gates import NONE, Circuit
from exact_t.verify import check_equivalence
from tests.verify.ground_truth import branches
from tests.verify.reference_circuits import add_gates, add_toffoli, mutant, random_circuit


def acts_alike(reference, candidate, clean):
    columns = [x for x in range(1 << reference.n_qubits) if not any(x >> q & 1 for q in clean)]
    start = np.eye(1 << candidate.n_qubits)[:, columns]
    (expected,) = branches(reference, start)
    states = branches(candidate, start)
    if not candidate.measurements:
        return np.allclose(states[0], expected)
    return all(np.allclose(s, expected * np.vdot(expected[:, 0], s[:, 0])) for s in states)


def with_gadgets(reference, random):
    """Teleport some H gates through one ancilla, and write others as S·H·S·H·S."""
    candidate, spare = Circuit(reference.n_qubits + 1, n_clbits=1), reference.n_qubits
    for gate in reference.gates:
        if gate[0] != "h":
            candidate.gates.append(gate)
        elif random.random() < 0.7 or candidate.measurements > 3:
            add_gates(candidate, "sdg0 h0 sdg0 h0 sdg0", gate[1])
            candidate.phase = (candidate.phase + 1) % 8
        else:
            add_gates(candidate, "h1 cz01 cx01 cx10 cx01 h1", gate[1], spare)
            candidate.add("measure", spare, 0)
            candidate.gates += [("x", qubit, NONE, 0) for qubit in (gate[1], spare)]
    return candidate


def test_verdicts_on_circuits_that_are_not_classical_match_the_dense_simulator():
    seen = Counter()
    for seed in range(150):
        random = Random(seed)
        reference, clean = random_circuit(random, 3, 16), set(range(seed % 3))
        candidate = with_gadgets(reference, random)
        for subject in (candidate, mutant(Oracle(candidate, "xor", 0, 0), random).circuit):
            status = check_equivalence(reference, subject, clean, full=True).status
            assert status == ("proven" if acts_alike(reference, subject, clean) else "refuted"), (
                seed
            )
            seen[status] += 1
    assert min(seen.values()) > 100


def toffoli_ladder(n):
    circuit = Circuit(2 * n - 1)
    steps = [(0, 1, n + 1), *[(n + i - 1, i, n + i) for i in range(2, n - 1)]]
    for step in [*steps, (2 * n - 2, n - 1, n), *reversed(steps)]:
        add_toffoli(circuit, *step)
    return circuit


@pytest.mark.parametrize("measure", [False, True])
def test_an_oracle_equals_a_toffoli_ladder_only_on_clean_ancillas(measure):
    f = BooleanFunction.from_expression(" & ".join(f"x{i}" for i in range(40)))
    ladder, oracle = toffoli_ladder(40), synthesize(f, measure=measure).circuit
    assert check_equivalence(ladder, oracle, set(range(41, 79)), full=True).status == "proven"
    assert check_equivalence(ladder, oracle, set(range(41, 78))).status == "refuted"


def test_the_global_phase_counts():
    reference = add_gates(Circuit(1), "h0 s0 h0 s0 h0 s0", 0)
    assert check_equivalence(reference, Circuit(1, phase=1)).status == "proven"
    assert check_equivalence(reference, Circuit(1)).status == "refuted"


def test_a_reference_that_measures_is_refused():
    with pytest.raises(ExactTError, match="cannot measure"):
        check_equivalence(add_gates(Circuit(1), "reset0", 0), Circuit(1))
