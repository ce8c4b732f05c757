"""A plain simulator for operations and for what the pass makes of them.

A state is a dictionary from basis states to amplitudes, so that ancillas cost nothing.
"""

import cmath
import random
from collections import defaultdict

from exact_t.circuit.gates import Circuit
from exact_t.reversible.operations import (
    Addition,
    Elementary,
    Flip,
    Instruction,
    Opaque,
    Permutation,
    Query,
    Sign,
)
from exact_t.reversible.rewrite import Rewriter

OMEGA = cmath.exp(1j * cmath.pi / 4)
EIGHTHS = {"t": 1, "s": 2, "z": 4, "sdg": 6, "tdg": 7}
HALF = 0.5**0.5


def gates(*operations, **fields):
    """One instruction for each operation."""
    return [Instruction((op,), type(op).__name__.lower(), **fields) for op in operations]


def rewritten(instructions, n_qubits, clean=(), **options):
    """Rewrite, check the result by simulation, and return it with its report."""
    rewriter = Rewriter(**options)
    result = rewriter.rewrite(instructions, n_qubits, clean)
    assert_acts_alike(instructions, result, n_qubits, clean)
    return result, rewriter.report


def t_count(result):
    return sum(step.t_count for step in result.steps if isinstance(step, Circuit))


def assert_acts_alike(instructions, result, n_qubits, clean=(), seed=0):
    rng = random.Random(seed)
    free = ~sum(1 << qubit for qubit in clean) & (1 << n_qubits) - 1
    rows = range(1 << n_qubits) if n_qubits <= 7 else [rng.getrandbits(n_qubits) for _ in range(12)]
    start = {x & free: complex(rng.gauss(0, 1), rng.gauss(0, 1)) for x in [*rows, free]}
    expected = run(instructions, start, rng)
    found = run(result.steps, start, rng)
    phase = OMEGA**result.phase
    if result.n_clbits:  # Each branch of a measurement has its own global phase and weight.
        some = max(expected, key=lambda x: abs(expected[x]))
        phase = expected[some] / found[some]
    assert all(
        abs(expected.get(x, 0) - phase * found.get(x, 0)) < 1e-7 for x in {*expected, *found}
    )


def run(steps, state, rng):
    for step in steps:
        if isinstance(step, Circuit):
            state = run_circuit(step, state, rng)
        else:
            for operation in step.operations:
                state = apply(operation, state)
            state = {x: a * OMEGA**step.phase for x, a in state.items()}
    return state


def run_circuit(circuit, state, rng):
    bit = 0
    for name, a, b, condition in circuit.gates:
        if condition >= 0 and not bit:
            continue
        if name == "measure":
            bit = rng.choice([x >> a & 1 for x in state])
            state = {x: amplitude / HALF for x, amplitude in state.items() if x >> a & 1 == bit}
        elif name == "cx":
            state = {x ^ (x >> a & 1) << b: amplitude for x, amplitude in state.items()}
        elif name == "cz":
            state = {x: -amp if x >> a & x >> b & 1 else amp for x, amp in state.items()}
        elif name == "x":
            state = {x ^ 1 << a: amplitude for x, amplitude in state.items()}
        else:
            state = apply(Elementary(name, a), state)
    return {x: amplitude * OMEGA**circuit.phase for x, amplitude in state.items()}


def apply(operation, state):
    match operation:
        case Elementary("h", qubit):
            return _mix(state, qubit, HALF, HALF, HALF, -HALF)
        case Elementary(name, qubit):
            phase = OMEGA ** EIGHTHS[name]
            return {x: a * phase if x >> qubit & 1 else a for x, a in state.items()}
        case Opaque(qubits, diagonal):  # Some unitary that is as general as it claims to be.
            state = {x: a * cmath.exp(0.3j * _read(x, qubits) ** 2) for x, a in state.items()}
            for qubit in set(qubits).difference(diagonal):
                state = _mix(state, qubit, 0.6, -0.8, 0.8, 0.6)
            return state
    moved = [(_classical(operation, x), a) for x, a in state.items()]
    return {y: sign * a for (y, sign), a in moved}


def _classical(operation, x):
    if any(x >> qubit & 1 != value for qubit, value in operation.controls):
        return x, 1
    match operation:
        case Flip(target):
            return x ^ 1 << target, 1
        case Sign():
            return x, -1
        case Query(f, "phase", inputs):
            return x, (-1) ** f(_read(x, inputs))
        case Query(f, _, inputs, outputs):
            return _write(x, outputs, _read(x, outputs) ^ f(_read(x, inputs))), 1
        case Permutation(table, register):
            return _write(x, register, table[_read(x, register)]), 1
        case Addition(inputs, register, f, carry, inverted):
            addend = f(_read(x, inputs)) if f else _read(x, inputs)
            addend += 0 if carry is None else x >> carry & 1
            return _write(x, register, _read(x, register) + (-addend if inverted else addend)), 1


def _mix(state, qubit, a, b, c, d):
    mixed = defaultdict(complex)
    for x, amplitude in state.items():
        low, high = (b, d) if x >> qubit & 1 else (a, c)
        mixed[x & ~(1 << qubit)] += low * amplitude
        mixed[x | 1 << qubit] += high * amplitude
    return {x: amplitude for x, amplitude in mixed.items() if abs(amplitude) > 1e-11}


def _read(x, qubits):
    return sum((x >> qubit & 1) << i for i, qubit in enumerate(qubits))


def _write(x, qubits, value):
    for i, qubit in enumerate(qubits):
        x = x & ~(1 << qubit) | (value >> i & 1) << qubit
    return x
