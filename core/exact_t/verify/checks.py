"""The quick check and the full proof: which method is tried when."""

import os
from collections.abc import Collection, Sequence
from dataclasses import replace
from random import Random

from exact_t.circuit.gates import Circuit
from exact_t.circuit.nested import NestedCircuit
from exact_t.circuit.oracle import Oracle
from exact_t.errors import ExactTError
from exact_t.logic.function import BooleanFunction
from exact_t.logic.xag import Xag
from exact_t.options import CONTRACTS, Contract, require_choice
from exact_t.verify.lane_check import check_lanes
from exact_t.verify.lanes import AllInputs, SampledInputs
from exact_t.verify.specification import ZERO, Specification, oracle_specification
from exact_t.verify.vector_check import check_vectors
from exact_t.verify.verdict import Verdict
from exact_t.verify.zx_check import pyzx_accepts, suits_pyzx

QUICK_LANE_BITS = 12
CHEAP_LANE_BITS = 16
MAX_LANE_BITS = 20
LANE_MEMORY_BITS = 1 << 32  # lanes times qubits
LANE_WORK_BITS = 1 << 40  # lanes times gates

# For the quick check, and for the full one.
SAMPLES = (1024, 4096)
VECTOR_STEPS = (5_000_000, 150_000_000)
VECTOR_STEPS_PER_GATE = (150, 1000)


def quick_check(f: BooleanFunction, oracle: Oracle, seed: int = 0, n_borrowed: int = 0) -> Verdict:
    """Check an oracle on every input if there are few, or else on random ones.

    Its last `n_borrowed` qubits may start in any state, and must end in it.
    """
    spec = oracle_specification(f, oracle, n_borrowed)
    return check_specification(spec, oracle.circuit, full=False, seed=seed)


def verify(
    f: BooleanFunction, circuit: Oracle | str | os.PathLike[str], oracle: Contract | None = None
) -> Verdict:
    """Prove or refute that a Clifford+T circuit is an oracle of f, phases included.

    Args:
        f: The function.
        circuit: An `Oracle`, or OpenQASM 2 as text or as the path of a file. OpenQASM 2 cannot
            state a global phase, so it may have any.
        oracle: The contract. The default is that of the `Oracle`, and `xor` for OpenQASM.

    >>> f = BooleanFunction.from_expression("a & b")
    >>> verify(f, "qreg q[3]; ccx q[0], q[1], q[2];").status
    'proven'
    >>> verify(f, "qreg q[3]; ccx q[0], q[1], q[2]; cz q[0], q[1];").counterexample
    3
    """
    if not isinstance(f, BooleanFunction):
        raise ExactTError(f"verify takes a BooleanFunction, not a {type(f).__name__}")
    require_choice("oracle", oracle or "xor", CONTRACTS)
    if isinstance(circuit, Oracle):
        subject = replace(circuit, contract=oracle or circuit.contract)
    elif isinstance(circuit, str | os.PathLike):
        from exact_t.verify.qasm_oracles import qasm_oracle

        subject = qasm_oracle(f, circuit, oracle or "xor")
    else:
        raise ExactTError(
            f"verify takes an Oracle, OpenQASM 2 text or a path, not a {type(circuit).__name__}"
        )
    spec = oracle_specification(f, subject, global_phase=isinstance(circuit, Oracle))
    verdict = check_specification(spec, subject.circuit, full=True)
    if isinstance(subject.circuit, NestedCircuit):
        return verdict
    if verdict.status != "proven" or f.care == 0 or not suits_pyzx(spec, subject.circuit):
        return verdict
    if pyzx_accepts(spec, subject.circuit):
        return replace(verdict, method=f"{verdict.method} and PyZX")
    return Verdict("undecided", "PyZX", f"PyZX rejects what the {verdict.method} accepts")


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
    spec: Specification, circuit: Circuit | NestedCircuit, full: bool = False, seed: int = 0
) -> Verdict:
    """Check a circuit quickly, or if `full`, try to prove it."""
    f = spec.function
    if f.care == 0:
        return Verdict("proven", "no input", "no row of the table occurs")
    if isinstance(circuit, NestedCircuit):
        return _check_nested(spec, circuit, full, seed)
    verdict = None
    if f.n_in <= QUICK_LANE_BITS:
        verdict = check_lanes(spec, circuit, AllInputs(f))
    if verdict is None:
        verdict = _sample(spec, circuit, full, seed)
    if full and verdict.status == "sampled":
        proof = _prove(spec, circuit, seed)
        if proof is None:
            return replace(verdict, reason=f"{verdict.reason}, but the proof did not close")
        return proof
    return verdict


def _check_nested(spec: Specification, circuit: NestedCircuit, full: bool, seed: int) -> Verdict:
    from exact_t.verify.nested_check import check_nested, prove_nested

    f = spec.function
    if f.n_in <= (CHEAP_LANE_BITS if full else QUICK_LANE_BITS):
        return check_nested(spec, circuit, AllInputs(f))
    verdict = check_nested(spec, circuit, SampledInputs(f, SAMPLES[full], Random(seed)))
    if not full or verdict.status != "sampled":
        return verdict
    if prove_nested(spec, circuit):
        return Verdict("proven", f"symbolic, {verdict.method}", "right on every input")
    return replace(verdict, reason=f"{verdict.reason}, but the proof did not close")


def _sample(
    spec: Specification, circuit: Circuit, full: bool, seed: int, chosen: Sequence[int] = ()
) -> Verdict:
    lanes = SampledInputs(spec.function, SAMPLES[full], Random(seed), chosen)
    verdict = check_lanes(spec, circuit, lanes)
    if verdict is None:
        steps = VECTOR_STEPS[full] + VECTOR_STEPS_PER_GATE[full] * len(circuit.gates)
        verdict = check_vectors(spec, circuit, steps, seed, [*chosen, *lanes.suspects])
    return verdict


def _prove(spec: Specification, circuit: Circuit, seed: int) -> Verdict | None:
    """Try every input if that is cheap, then symbols, then every input if that is possible."""
    from exact_t.verify.proof import prove

    f = spec.function
    n_bits = min(MAX_LANE_BITS, (LANE_MEMORY_BITS // max(1, circuit.n_qubits)).bit_length() - 1)
    n_bits = min(n_bits, (LANE_WORK_BITS // max(1, len(circuit.gates))).bit_length() - 1)
    cheap = f.n_in <= (n_bits if f.table else min(n_bits, CHEAP_LANE_BITS))
    if cheap and (verdict := _try_every_input(spec, circuit, n_bits)) is not None:
        return verdict
    closed, counterexamples = prove(spec, circuit)
    if closed:
        return Verdict("proven", "symbolic path sum", "right on every input")
    if counterexamples and f.care is None:
        verdict = _sample(spec, circuit, True, seed, [*counterexamples[:8], 0])
        if verdict.status == "refuted":
            return verdict
    return None if cheap or f.n_in > n_bits else _try_every_input(spec, circuit, n_bits)


def _try_every_input(spec: Specification, circuit: Circuit, n_bits: int) -> Verdict | None:
    f = spec.function
    most = min(n_bits - f.n_in, len(spec.free) + circuit.measurements)
    for n_spare in sorted({0, min(most, 4), most}):
        if (verdict := check_lanes(spec, circuit, AllInputs(f, n_spare))) is not None:
            return verdict
    return None
