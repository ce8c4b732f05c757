"""What each kind of piece is checked against, before the pass returns it."""

from collections.abc import Sequence
from dataclasses import dataclass

from exact_t.circuit.gates import Circuit
from exact_t.circuit.nested import NestedCircuit
from exact_t.circuit.oracle import Oracle
from exact_t.errors import ExactTError, WrongCircuitError
from exact_t.logic.function import BooleanFunction
from exact_t.reversible.operations import Opaque
from exact_t.reversible.plans.spans import Plan, Span, stretches
from exact_t.reversible.textbook import append_textbook
from exact_t.verify import (
    ZERO,
    Specification,
    Verdict,
    check_equivalence,
    check_specification,
    input_signals,
    output_signals,
)
from exact_t.verify.specification import oracle_specification


@dataclass(frozen=True)
class Checker:
    """The quick check, or if `full`, the proof. A wrong circuit raises WrongCircuitError."""

    full: bool

    def oracle(self, f: BooleanFunction, oracle: Oracle, n_borrowed: int) -> None:
        """Check an oracle whose last qubits are borrowed."""
        self._require(oracle_specification(f, oracle, n_borrowed), oracle.circuit)

    def eraser(self, f: BooleanFunction, circuit: Circuit) -> None:
        """Check that a circuit takes |x⟩|f(x)⟩ to |x⟩|0⟩."""
        inputs = list(input_signals(f))
        before, after = [*inputs, *output_signals(f)], inputs + [ZERO] * f.n_out
        self._require(Specification(f, before, after), circuit)

    def pair(self, f: BooleanFunction, compute: Circuit, undo: Circuit) -> None:
        """Check both halves of a pair, with a copy of the inputs and outputs taken between them."""
        n_own = f.n_in + f.n_out
        circuit = Circuit(compute.n_qubits + n_own)
        circuit.extend(compute)
        for qubit in range(n_own):
            circuit.add("cx", qubit, compute.n_qubits + qubit)
        circuit.extend(undo)
        inputs = list(input_signals(f))
        start = inputs + [ZERO] * (compute.n_qubits - f.n_in)
        end = [*start, *inputs, *output_signals(f)]
        self._require(Specification(f, start + [ZERO] * n_own, end), circuit)

    def in_place(self, p: BooleanFunction, circuit: Circuit, n_borrowed: int) -> None:
        """Check that a circuit takes |x⟩ to |p(x)⟩."""
        zeros = [ZERO] * (circuit.n_qubits - p.n_in)
        borrowed = tuple(range(circuit.n_qubits - n_borrowed, circuit.n_qubits))
        start, end = [*input_signals(p), *zeros], [*output_signals(p), *zeros]
        self._require(Specification(p, start, end, free=borrowed), circuit)

    def accepts(self, span: Span, plan: Plan) -> bool:
        """Check a plan against the textbook form of its span. False means that it is not known."""
        reference, candidate, clean = _side_by_side(span, plan)
        return self._settles(check_equivalence(reference, candidate, clean, self.full))

    def _require(self, specification: Specification, circuit: Circuit | NestedCircuit) -> None:
        verdict = check_specification(specification, circuit, self.full)
        if not self._settles(verdict):
            name = specification.function.name
            raise ExactTError(f"the circuit for {name!r} could not be proven: {verdict}")

    def _settles(self, verdict: Verdict) -> bool:
        if verdict.status == "refuted":
            raise WrongCircuitError(f"a rewritten circuit failed its check: {verdict}")
        return verdict.status == "proven" if self.full else bool(verdict)


def _side_by_side(span: Span, plan: Plan) -> tuple[Circuit, Circuit, set[int]]:
    """Return the span and the plan as circuits, each with a probe for each opaque operation."""
    first_probe = span.room.n_qubits + plan.n_ancillas
    probes, clean, scratch = _probes(span.opaque, first_probe)

    preparation = Circuit(0)
    for qubit, bit in span.start.constants:
        clean.add(qubit)
        preparation.gates += [("x", qubit, -1, -1)] * bit
    for qubit in span.start.turned:
        preparation.add("h", qubit)

    reference, width = Circuit(0, list(preparation.gates)), scratch
    probe_of = dict(zip(span.kept, probes, strict=True))
    for index, operation in enumerate(span.operations):
        if index in probe_of:
            reference.extend(probe_of[index])
        else:
            width = max(width, append_textbook(reference, operation, scratch))
    candidate = Circuit(width, list(preparation.gates))
    for circuit, probe in zip(stretches(span, plan), [*probes, Circuit(0)], strict=True):
        candidate.extend(circuit)
        candidate.extend(probe)
    reference.n_qubits = width
    clean.update(range(span.room.n_qubits, first_probe), range(scratch, width))
    return reference, candidate, clean


def _probes(operations: Sequence[Opaque], fresh: int) -> tuple[list[Circuit], set[int], int]:
    """Stand in for any operation: copy what it only reads, and swap the rest for new qubits.

    Two circuits that agree with these probes agree on every path through the real operations.
    Return the probes, which of the new qubits are clean, and where the new qubits end.
    """
    probes, clean = [], set()
    for operation in operations:
        probe, read, zeroed = Circuit(0), set(operation.diagonal), set(operation.zeroed)
        for qubit in operation.qubits:
            probe.add("cx", qubit, fresh)
            if qubit not in read:
                probe.add("cx", fresh, qubit)
                probe.add("cx", qubit, fresh)
            if qubit in read or qubit in zeroed:
                clean.add(fresh)
            fresh += 1
        probes.append(probe)
    return probes, clean, fresh
