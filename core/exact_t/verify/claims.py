"""Run a circuit as a path sum, and reduce its correctness to claims on Boolean values."""

from collections.abc import Sequence
from dataclasses import dataclass

from exact_t import gf2
from exact_t.circuit.gates import NONE, Circuit
from exact_t.verify.algebra import Algebra, Weight
from exact_t.verify.case_split import SplittingPathSum
from exact_t.verify.path_sum import PathSum, StuckError
from exact_t.verify.specification import Specification

EIGHTHS = {"t": 1, "s": 2, "z": 4, "sdg": 6, "tdg": 7}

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
    offsets = {}
    for qubit in spec.free:
        if free_parameters:
            offsets[qubit] = state.masks[qubit] = state.new_variable()
            state.free |= offsets[qubit]
            state.masked.add(qubit)
        else:
            offsets[qubit] = algebra.fresh(outcome=False)
            state.values[qubit] ^= offsets[qubit]
    measured = _run(state, circuit)
    state.reduce(state.loose)
    if state.loose and (measured or spec.phase != "any"):
        raise StuckError

    zero = []
    for qubit, signal in spec.ends(circuit):
        value, mask = state.values[qubit] ^ signals[signal], state.masks[qubit]
        if offset := offsets.get(qubit):
            if free_parameters and offset not in state.promoted:
                mask ^= offset
            else:
                value ^= state.promoted[offset] if free_parameters else offset
        if mask & state.paths:
            if state.loose:
                raise StuckError
            return Claims(
                [(algebra.one, f"qubit {qubit} ends in a superposition")], [], None, False
            )
        if mask or value:
            zero.append((algebra.one if mask else value, f"qubit {qubit} ends wrong"))
    if spec.phase == "any":
        return Claims(zero, state.revealed, None, False)

    state.rotate(4, signals[spec.sign], 0)
    state.rotate(circuit.phase % 8, algebra.one, 0)
    for index in gf2.bits(state.free):
        zero += [(value, WRONG_PHASE) for value in _drop_free(state, 1 << index)]
    _drop_outcomes(state, state.outcomes)
    return Claims(zero, state.revealed, state.phase, spec.phase == "exact" and not measured)


def _run(state: PathSum, circuit: Circuit) -> bool:
    """Apply the gates, and say whether one measured. Classical bits are wires after the qubits."""
    values, masks, masked = state.values, state.masks, state.masked
    rotate, one, first_bit = state.rotate, state.algebra.one, circuit.n_qubits
    last_reads = _last_reads(circuit)
    measured = False
    for position, (name, a, b, condition) in enumerate(circuit.gates):
        if condition != NONE:
            _apply_controlled(state, name, a, b, first_bit + condition)
            if position in last_reads:
                _forget(state, first_bit + condition)
        elif name == "cx":
            values[b] ^= values[a]
            if masks[a]:
                masks[b] ^= masks[a]
                masked.add(b)
        elif name in EIGHTHS:
            rotate(EIGHTHS[name], values[a], masks[a])
        elif name == "h":
            state.hadamard(a)
        elif name == "x":
            values[a] ^= one
        elif name == "cz":
            state.add_product(2, values[a], masks[a], values[b], masks[b])
        elif name == "measure":
            measured = True
            _measure(state, a)
            if position not in last_reads:
                values[first_bit + b], masks[first_bit + b] = values[a], masks[a]
                masked.add(first_bit + b)
        elif name == "reset":
            measured = True
            _measure(state, a)
            _forget(state, a)
        else:
            raise ValueError(f"{name!r} is not a Clifford+T gate")
    return measured


def _last_reads(circuit: Circuit) -> set[int]:
    """Return the gates after which the classical bit that they read or write is never read."""
    found, live = set(), set()
    for position in reversed(range(len(circuit.gates) if circuit.n_clbits else 0)):
        name, _, bit, condition = circuit.gates[position]
        if condition != NONE:
            if condition not in live:
                found.add(position)
                live.add(condition)
        elif name == "measure":
            if bit not in live:
                found.add(position)
            live.discard(bit)
    return found


def _apply_controlled(state: PathSum, name: str, a: int, b: int, bit: int) -> None:
    values, masks = state.values, state.masks
    if not (values[bit] or masks[bit]):
        return
    if name == "x":
        values[a] ^= values[bit]
        masks[a] ^= masks[bit]
        state.masked.add(a)
    elif name in ("s", "z", "sdg"):
        state.add_product(EIGHTHS[name] // 2, values[a], masks[a], values[bit], masks[bit])
    elif name == "cz":  # 4abc = 2ac + 2bc − 2(a ⊕ b)c
        state.add_product(1, values[a], masks[a], values[bit], masks[bit])
        state.add_product(1, values[b], masks[b], values[bit], masks[bit])
        state.add_product(7, values[a] ^ values[b], masks[a] ^ masks[b], values[bit], masks[bit])
    elif name == "cx":
        state.hadamard(b)
        _apply_controlled(state, "cz", a, b, bit)
        state.hadamard(b)
    else:
        raise StuckError


def _measure(state: PathSum, qubit: int) -> None:
    if paths := state.masks[qubit] & state.paths:
        pivot, outcome = paths & -paths, state.new_variable()
        state.outcomes |= outcome
        mask = state.masks[qubit] ^ pivot ^ outcome
        state.reduce(state.substitute(pivot, state.values[qubit], mask))
    else:
        state.promote(state.masks[qubit] & state.free)
        state.revealed.append(state.values[qubit])


def _forget(state: PathSum, wire: int) -> None:
    state.values[wire] = state.masks[wire] = 0
    _drop_outcomes(state, state.outcomes & ~state.held())


def _drop_outcomes(state: PathSum, outcomes: int) -> None:
    """Set outcomes that nothing will read again to 0, and note what the other value changes."""
    for index in gf2.bits(outcomes):
        weight, linear, tangled, couplings = state.derivative(1 << index)
        if (linear | tangled) & ~state.outcomes:
            continue
        changes = [weight.bit0(), weight.bit1(), *couplings]
        state.revealed += [value for value in changes if value and value != state.algebra.one]
        state.substitute(1 << index, 0, 0)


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
