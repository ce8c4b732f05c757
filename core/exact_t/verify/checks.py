"""The quick check and the full proof: which method is tried when."""

from collections.abc import Collection

from exact_t.circuit.gates import Circuit
from exact_t.circuit.oracle import Oracle
from exact_t.errors import ExactTError
from exact_t.logic.function import BooleanFunction
from exact_t.logic.xag import Xag
from exact_t.verify.lane_check import check_all_inputs, check_samples
from exact_t.verify.specification import ZERO, Specification, oracle_specification
from exact_t.verify.vector_check import check_vectors
from exact_t.verify.verdict import Verdict

QUICK_LANE_BITS = 12
QUICK_SAMPLES = 1024
QUICK_VECTOR_STEPS = 5_000_000


def quick_check(f: BooleanFunction, oracle: Oracle, seed: int = 0, n_borrowed: int = 0) -> Verdict:
    """Check an oracle on every input if there are few, or else on random ones.

    Its last `n_borrowed` qubits may start in any state, and must end in it.
    """
    spec = oracle_specification(f, oracle, n_borrowed)
    return check_specification(spec, oracle.circuit, full=False, seed=seed)


def verify(f: BooleanFunction, circuit: Oracle) -> Verdict:
    """Prove or refute that a circuit is an oracle of f."""
    return check_specification(oracle_specification(f, circuit), circuit.circuit, full=True)


def check_equivalence(
    reference: Circuit, candidate: Circuit, clean: Collection[int] = (), full: bool = False
) -> Verdict:
    """Check that `candidate` acts as the unitary `reference` does, global phase included.

    The qubits in `clean` start in 0. The candidate's extra qubits are ancillas, and it may measure.
    A counterexample has a bit for each qubit that is not clean.
    """
    if reference.measurements:
        raise ExactTError("the reference of an equivalence check cannot measure")
    miter = Circuit(max(reference.n_qubits, candidate.n_qubits))
    miter.extend(candidate)
    miter.extend(reference.inverse())
    used = [qubit for qubit in range(reference.n_qubits) if qubit not in clean]
    signals = [ZERO] * reference.n_qubits
    for i, qubit in enumerate(used):
        signals[qubit] = i + 1
    identity = Specification(BooleanFunction.from_xag(Xag(len(used))), signals, signals)
    return check_specification(identity, miter, full)


def check_specification(
    spec: Specification, circuit: Circuit, full: bool = False, seed: int = 0
) -> Verdict:
    """Check a circuit quickly, or if `full`, try to prove it."""
    f = spec.function
    if f.care == 0:
        return Verdict("proven", "no input", "no row of the table occurs")
    verdict = check_all_inputs(spec, circuit) if f.n_in <= QUICK_LANE_BITS else None
    if verdict is None:
        verdict = check_samples(spec, circuit, QUICK_SAMPLES, seed)
    if verdict is None:
        verdict = check_vectors(spec, circuit, QUICK_VECTOR_STEPS + 40 * len(circuit.gates), seed)
    return verdict
