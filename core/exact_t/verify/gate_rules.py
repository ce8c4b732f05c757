"""What each gate does to a path sum."""

from exact_t import gf2
from exact_t.circuit.gates import NONE, Circuit
from exact_t.verify.path_sum import PathSum, StuckError

EIGHTHS = {"t": 1, "s": 2, "z": 4, "sdg": 6, "tdg": 7}


def apply_gates(state: PathSum, circuit: Circuit) -> bool:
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
    drop_outcomes(state, state.outcomes & ~state.held())


def drop_outcomes(state: PathSum, outcomes: int) -> None:
    """Set outcomes that nothing will read again to 0, and note what the other value changes."""
    for index in gf2.bits(outcomes):
        weight, linear, tangled, couplings = state.derivative(1 << index)
        if (linear | tangled) & ~state.outcomes:
            continue
        changes = [weight.bit0(), weight.bit1(), *couplings]
        state.revealed += [value for value in changes if value and value != state.algebra.one]
        state.substitute(1 << index, 0, 0)
