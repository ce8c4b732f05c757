"""Oracles built gate by gate, mutants of them, and a dense simulator to judge both."""

import numpy as np

from exact_t.circuit.gates import NONE, Circuit
from exact_t.circuit.oracle import Oracle
from exact_t.logic.function import BooleanFunction
from exact_t.logic.xag import Xag

PHASES = {"t": 1, "s": 2, "z": 4, "sdg": 6, "tdg": 7}


def add_gates(circuit, text, *qubits):
    """Append gates written as 'h2 cx02', where a digit picks one of `qubits`."""
    for word in text.split():
        name = word.rstrip("0123456789")
        circuit.add(name, *[qubits[int(digit)] for digit in word[len(name) :]])
    return circuit


def add_ccz(circuit, a, b, c):
    add_gates(circuit, "t0 t1 t2 cx01 tdg1 cx01 cx02 tdg2 cx12 t2 cx02 tdg2 cx12", a, b, c)


def add_toffoli(circuit, a, b, target):
    circuit.add("h", target)
    add_ccz(circuit, a, b, target)
    circuit.add("h", target)


def add_and(circuit, a, b, target):
    add_gates(circuit, "h2 t2 cx02 tdg2 cx12 t2 cx02 tdg2 cx12 h2 s2", a, b, target)


def add_erasure(circuit, a, b, target):
    circuit.n_clbits = 1
    circuit.add("h", target)
    circuit.add("measure", target, 0)
    circuit.add("cz", a, b, 0)
    circuit.add("x", target, NONE, 0)


def random_function(random, n_in, n_gates, n_out):
    xag = Xag(n_in)
    literals = xag.inputs
    while len(xag.gates) < n_gates:
        a, b = (literal ^ random.getrandbits(1) for literal in random.sample(literals, 2))
        literals.append(random.choice([xag.and_, xag.and_, xag.xor])(a, b))
    xag.outputs = [2 * node ^ random.getrandbits(1) for node in xag.gates[-n_out:]]
    return BooleanFunction.from_xag(xag)


def plain_oracle(f, contract, measure=False):
    """One ancilla for each gate of the XAG."""
    xag, n_out = f.xag, 0 if contract == "phase" else f.n_out
    qubit = [None, *range(f.n_in), *range(f.n_in + n_out, len(xag) - 1 + n_out)]
    circuit = Circuit(len(xag) - 1 + n_out)

    def flip(*literals):
        for literal in literals:
            if literal & 1:
                circuit.add("x", qubit[literal >> 1])

    def toggle(node, add_product):
        a, b = xag.left[node], xag.right[node]
        flip(a, b)
        if xag.is_and[node]:
            add_product(circuit, qubit[a >> 1], qubit[b >> 1], qubit[node])
        else:
            add_gates(circuit, "cx02 cx12", qubit[a >> 1], qubit[b >> 1], qubit[node])
        flip(a, b)

    for node in xag.gates:
        toggle(node, add_and)
    for i, literal in enumerate(xag.outputs):
        flip(literal)
        add_gates(circuit, "cx01" if n_out else "z0", qubit[literal >> 1], f.n_in + i)
        flip(literal)
    for node in reversed(xag.gates) if contract != "compute" else ():
        toggle(node, add_erasure if measure else add_toffoli)
    return Oracle(circuit, contract, f.n_in, n_out)


def random_circuit(random, n_qubits, n_gates, names="h h cx cx cz t tdg s sdg x z"):
    circuit = Circuit(n_qubits)
    for name in random.choices(names.split(), k=n_gates):
        circuit.add(name, *random.sample(range(n_qubits), 2 if name in ("cx", "cz") else 1))
    return circuit


def mutant(oracle, random):
    """Drop a gate, swap T and T†, move a wire, or spoil a correction."""
    circuit = oracle.circuit
    gates = list(circuit.gates)
    kinds = {
        "drop": range(len(gates)),
        "move": range(len(gates)),
        "invert": [i for i, gate in enumerate(gates) if gate[0] in ("t", "tdg")],
        "correction": [i for i, gate in enumerate(gates) if gate[3] != NONE],
    }
    kind = random.choice([kind for kind, places in kinds.items() if places])
    i = random.choice(kinds[kind])
    name, a, b, condition = gates[i]
    others = [q for q in range(circuit.n_qubits) if q != a and (q != b or name == "measure")]
    if kind == "invert":
        gates[i] = ("t" if name == "tdg" else "tdg", a, b, condition)
    elif kind == "correction":
        gates[i] = random.choice([("z", a, NONE, condition), (name, a, b, NONE)])
    elif kind == "move" and others:
        gates[i] = (name, random.choice(others), b, condition)
    else:
        del gates[i]
    changed = Circuit(circuit.n_qubits, gates, circuit.n_clbits, circuit.phase)
    return Oracle(changed, oracle.contract, oracle.n_in, oracle.n_out)


def branches(circuit, state):
    """Return the state, one column for each input, after each possible record of outcomes."""
    index = np.arange(len(state))
    found = [(state * np.exp(0.25j * np.pi * circuit.phase), (0,) * circuit.n_clbits)]
    for name, a, b, condition in circuit.gates:
        on = (index >> a & 1)[:, None]
        after = []
        for state, bits in found:
            if condition != NONE and not bits[condition]:
                after.append((state, bits))
            elif name == "measure":
                after += [(state * (on == m), (*bits[:b], m, *bits[b + 1 :])) for m in (0, 1)]
            elif name == "reset":
                after += [(state * (1 - on), bits), ((state * on)[index ^ 1 << a], bits)]
            elif name == "h":
                after.append(((state[index ^ 1 << a] + state * (1 - 2 * on)) / 2**0.5, bits))
            elif name in ("x", "cx"):
                after.append((state[index ^ (1 << a if name == "x" else on[:, 0] << b)], bits))
            else:
                eighths = 4 * (index >> b & 1)[:, None] if name == "cz" else PHASES[name]
                after.append((state * np.exp(0.25j * np.pi * eighths * on), bits))
        found = [(state, bits) for state, bits in after if np.abs(state).max() > 1e-9]
    return [state for state, _ in found]


def is_right(f, oracle):
    """Judge a small oracle by its Kraus operators, in floating point."""
    n_starts = 1 << oracle.n_out if oracle.contract == "xor" else 1
    cases = [(x, y) for x in range(1 << f.n_in) if f(x) is not None for y in range(n_starts)]
    start = np.zeros((1 << oracle.circuit.n_qubits, len(cases)), complex)
    end = start.copy()
    for column, (x, y) in enumerate(cases):
        start[x | y << f.n_in, column] = 1
        if oracle.contract == "phase":
            end[x, column] = (-1) ** f(x)
        else:
            end[x | (y ^ f(x)) << f.n_in, column] = 1
    states = branches(oracle.circuit, start)
    if oracle.contract == "compute":
        weights = (np.abs(states[0]) ** 2).reshape(-1, 1 << f.n_in + f.n_out, len(cases)).sum(0)
        return np.allclose(weights, end[: len(weights)])
    if not oracle.circuit.measurements:
        return np.allclose(states[0], end)
    return all(np.allclose(state, end * np.vdot(end[:, 0], state[:, 0])) for state in states)
