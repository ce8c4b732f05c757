"""An XAG as two halves: one computes each AND with 4 T, the other erases it by measurement."""

from exact_t import gf2
from exact_t.circuit.gates import Circuit
from exact_t.logic.xag import Xag
from exact_t.reversible.operations import Flip, closed
from exact_t.reversible.toffolis.emission import emit_gates
from exact_t.reversible.values.numbering import simplified
from exact_t.reversible.values.tracing import Start


def and_ladder(xag: Xag) -> tuple[Circuit, Circuit]:
    """Return both halves, on the inputs, the outputs and an ancilla for each AND."""
    n_own = xag.n_in + len(xag.outputs)
    gates: list[Flip] = []
    # A node is a parity of qubits, shifted up by one to make room for a constant in bit 0.
    parities = [0, *[2 << qubit for qubit in range(xag.n_in)]]
    ancilla = n_own
    for node in xag.gates:
        a, b = (parities[fanin >> 1] ^ fanin & 1 for fanin in (xag.left[node], xag.right[node]))
        factors = simplified([a, b])
        if not xag.is_and[node]:
            parities.append(a ^ b)
        elif len(factors) < 2:
            parities.append(factors[0] if factors else 1)
        else:
            gates += _product(a, b, ancilla)
            parities.append(2 << ancilla)
            ancilla += 1
    for output, literal in enumerate(xag.outputs, xag.n_in):
        parity = parities[literal >> 1] ^ literal & 1
        gates += _add(parity >> 1, output) + [Flip(output)] * (parity & 1)

    width = n_own + xag.n_ands
    start = Start(tuple([(qubit, 0) for qubit in range(xag.n_in, width)]))
    halves = Circuit(width), Circuit(width)
    for index, circuit in enumerate(emit_gates([*gates, *gates[::-1]], start, measure=True)):
        halves[index >= len(gates)].extend(circuit)
    return halves


def _product(a: int, b: int, target: int) -> list[Flip]:
    """Put each factor on one of its own qubits: first b, on a qubit that a does not read."""
    if not (b & ~a) >> 1:
        a, b = b, a
    on_a, on_b = gf2.lowest_bit(a >> 1), gf2.lowest_bit((b & ~a) >> 1)
    frame = _add(b >> 1 ^ 1 << on_b, on_b) + _add(a >> 1 ^ 1 << on_a, on_a)
    return [*frame, Flip(target, ((on_a, ~a & 1), (on_b, ~b & 1))), *frame[::-1]]


def _add(qubits: int, target: int) -> list[Flip]:
    return [Flip(target, closed(qubit)) for qubit in gf2.bits(qubits)]
