"""Run a circuit as a path sum, and reduce its correctness to claims on Boolean values."""

from collections.abc import Sequence
from dataclasses import dataclass

from exact_t import gf2
from exact_t.circuit.gates import Circuit
from exact_t.verify.algebra import Algebra, Weight
from exact_t.verify.case_split import SplittingPathSum
from exact_t.verify.gate_rules import apply_gates, drop_outcomes
from exact_t.verify.path_sum import PathSum, StuckError
from exact_t.verify.specification import Specification

WRONG_PHASE = "the phase is wrong"
LEAK = "the probability or the phase of a measurement outcome depends on the input"


@dataclass
class Claims:
    """The circuit is right if and only if all of these hold.

    Each value in `zero` is 0; it comes with the fault that it would show. The values in `public`
    depend on measurement outcomes alone. So does `phase`, which is 0 if `exact`.
    """

    zero: list[tuple[int, str]]
    public: list[int]
    phase: Weight | None
    exact: bool


def derive_claims(
    spec: Specification,
    circuit: Circuit,
    algebra: Algebra,
    signals: Sequence[int],
    free_parameters: bool = False,
    rules: type[PathSum] = SplittingPathSum,
) -> Claims:
    """Follow the circuit from the start that `signals` gives. Raise StuckError if that fails.

    The free qubits start as parameters if `free_parameters`, or else as fresh values.
    """
    state = rules(algebra, circuit.n_qubits + circuit.n_clbits)
    state.values[: len(spec.start)] = [signals[signal] for signal in spec.start]
    offsets = {qubit: _start_free(state, qubit, free_parameters) for qubit in spec.free}
    measured = apply_gates(state, circuit)
    state.reduce(state.loose)
    # In a unitary circuit, what no wire holds cannot change which basis states may occur.
    if state.loose and (measured or spec.phase != "any"):
        raise StuckError

    ends = spec.ends(circuit)
    wires = (_wire_claim(state, q, signals[s], offsets.get(q, (0, 0))) for q, s in ends)
    zero = [claim for claim in wires if claim[0]]
    if spec.phase == "any" or state.paths:
        return Claims(zero, state.revealed, None, exact=False)

    state.rotate(4, signals[spec.sign], 0)
    state.rotate(circuit.phase % 8, algebra.one, 0)
    for index in gf2.bits(state.free):
        zero += [(value, WRONG_PHASE) for value in _drop_free(state, 1 << index)]
    drop_outcomes(state, state.outcomes)
    return Claims(zero, state.revealed, state.phase, spec.phase == "exact" and not measured)


def _start_free(state: PathSum, qubit: int, as_parameter: bool) -> tuple[int, int]:
    """Add an unknown bit to a qubit. Return it as a value and a mask."""
    value, mask = (0, state.new_variable()) if as_parameter else (state.algebra.fresh(False), 0)
    state.free |= mask
    state.values[qubit] ^= value
    state.masks[qubit] = mask
    state.masked.add(qubit)
    return value, mask


def _wire_claim(
    state: PathSum, qubit: int, signal: int, offset: tuple[int, int]
) -> tuple[int, str]:
    """Return a value that is 0 where a qubit ends as the signal plus the offset, and the fault."""
    value, mask = offset
    if mask in state.promoted:
        value, mask = state.promoted[mask], 0
    if state.masks[qubit] & state.paths:
        if state.loose:
            raise StuckError
        return state.algebra.one, f"qubit {qubit} ends in a superposition"
    error = (
        state.values[qubit] ^ signal ^ value if state.masks[qubit] == mask else state.algebra.one
    )
    return error, f"qubit {qubit} ends wrong" if error else ""


def _drop_free(state: PathSum, variable: int) -> list[int]:
    """Set a free parameter to 0. Return values that are all 0 if the phase did not depend on it."""
    weight, linear, _, couplings = state.derivative(variable)
    state.substitute(variable, 0, 0)
    one, total = state.algebra.one, weight.total
    if linear or total & 1:
        return [one]
    return [
        weight.bit0() ^ one * (total >> 1 & 1),
        weight.bit1() ^ one * (total >> 2 & 1),
        *couplings,
    ]
