"""Seeded circuits that mix every kind of operation, with many pairs in them."""

import random

from exact_t.logic.function import BooleanFunction
from exact_t.reversible.operations import (
    Addition,
    Elementary,
    Flip,
    Instruction,
    Opaque,
    Permutation,
    Query,
    Sign,
    inverse,
    swap,
)

GATES = ("flip",) * 6 + ("sign", "sign", "h", "h", "phase", "swap", "opaque", "diagonal", "adder")
EVERYTHING = (*GATES, "xor", "xor", "kick", "permutation", "multiplier")


def random_circuit(seed, kinds):
    """Return instructions, the number of qubits, the clean qubits, and options for the pass."""
    rng = random.Random(seed)
    n_qubits = rng.randint(4, 7)
    kinds = rng.choice([kinds, kinds, ("flip",), ("flip", "sign", "h")])
    instructions = _block(rng, n_qubits, kinds, depth=2)
    clean = rng.sample(range(n_qubits), rng.choice([0, 0, 1, 2, n_qubits]))
    options = {"measure": rng.random() < 0.5, "max_ancillas": rng.choice([None, None, 0, 1, 3])}
    return instructions, n_qubits, clean, options


def _block(rng, n_qubits, kinds, depth):
    block = []
    for _ in range(rng.randint(1, 3)):
        operations = _operations(rng, n_qubits, rng.choice(kinds))
        block.append(Instruction(operations, "gate"))
        if depth and not isinstance(operations[0], Opaque) and rng.random() < 0.6:
            block += _block(rng, n_qubits, kinds, depth - 1)
            block.append(Instruction(inverse(operations), "inverse"))
    return block


def _operations(rng, n_qubits, kind):
    qubits = rng.sample(range(n_qubits), n_qubits)

    def take(count):
        return tuple(qubits.pop() for _ in range(min(count, len(qubits))))

    def controls(*counts):
        return tuple((qubit, int(rng.random() < 0.7)) for qubit in take(rng.choice(counts)))

    def function(n_in, n_out):
        rows = [rng.getrandbits(n_out) for _ in range(1 << n_in)]
        return BooleanFunction.from_table(rows, n_in, n_out)

    match kind:
        case "flip":
            return (Flip(*take(1), controls(0, 1, 1, 2, 2, 2, 2, 3, 4, 5)),)
        case "sign":
            return (Sign(controls(0, 1, 2, 3, 3, 4, 5)),)
        case "h" | "phase":
            return (Elementary("h" if kind == "h" else rng.choice(["s", "t", "tdg"]), *take(1)),)
        case "swap":
            return swap(*take(2), controls(0, 1, 2))
        case "opaque" | "diagonal":
            own = take(rng.randint(1, 3))
            return (Opaque(own, own[kind == "opaque" :]),)
        case "xor":
            outputs, inputs = take(rng.randint(1, 2)), take(rng.randint(2, 3))
            f = function(len(inputs), len(outputs))
            return (Query(f, "xor", inputs, outputs, controls=controls(0, 0, 1)),)
        case "kick":
            return (Query(function(3, 1), "phase", take(3), controls=controls(0, 0, 1)),)
        case "permutation":
            register = take(rng.randint(1, 3))
            table = rng.sample(range(1 << len(register)), 1 << len(register))
            return (Permutation(tuple(table), register, controls(0, 0, 1)),)
    register, inputs = take(rng.randint(1, 3)), take(rng.randint(1, 3))
    f = function(len(inputs), rng.randint(1, 3)) if kind == "multiplier" else None
    carry = next(iter(take(rng.randint(0, 1))), None)
    return (Addition(inputs, register, f, carry, rng.random() < 0.5, controls(0, 0, 1)),)
