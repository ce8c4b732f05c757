"""Oracles built gate by gate, and mutants of any oracle."""

from exact_t import synthesize
from exact_t.circuit.gates import NONE, Circuit
from exact_t.circuit.oracle import Oracle
from exact_t.logic.function import BooleanFunction
from exact_t.logic.xag import Xag

CONTRACTS = [("compute", False)]
CONTRACTS += [(kind, measure) for kind in ("xor", "clean", "phase") for measure in (False, True)]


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


def needle_oracle(f, x, random):
    """Return an `xor` oracle of f that is wrong on the input x alone."""
    xag = f.xag.cleaned()
    matches = [literal ^ 1 ^ x >> i & 1 for i, literal in enumerate(xag.inputs)]
    random.shuffle(matches)
    xag.outputs[-1] = xag.xor(xag.outputs[-1], xag.and_all(matches))
    return synthesize(BooleanFunction.from_xag(xag), resynthesis=False)
