"""The AND of any number of inputs with one ancilla, after Khattar and Gidney 2024.

Once a wire holds the AND of two inputs, those two are known to be 1 wherever it matters, so they
serve as ancillas for the rest.
"""

from collections.abc import Sequence

from exact_t import gf2
from exact_t.circuit.gates import Circuit
from exact_t.mapper import sum_gates
from exact_t.mapper.budget.network import Network
from exact_t.mapper.parities import Factors, wire_parity
from exact_t.mapper.part_gates import add_product


def conjunction_literals(network: Network) -> list[int] | None:
    """If the one output is an AND of three or more different inputs, return those parities."""
    if len(network.outputs) != 1 or len(network.ands) != network.n_in - 1 or network.n_in < 3:
        return None
    pending, literals = [network.outputs[0] & ~1], list[int]()
    while pending and len(literals) <= network.n_in:
        parity = pending.pop()
        if (parity >> 1).bit_count() != 1 or (parity >> network.first_and and parity & 1):
            return None
        if parity >> network.first_and:
            pending += network.ands[gf2.lowest_bit(parity) - network.first_and]
        else:
            literals.append(parity)
    complete = sorted(p >> 1 for p in literals) == [1 << i for i in range(network.n_in)]
    return literals if complete and not pending else None


def ladder_circuit(literals: Sequence[int], negated: bool, as_sign: bool, clean: bool) -> Circuit:
    """Return the oracle, on the inputs, the target unless `as_sign`, and one more qubit.

    With n inputs the `xor` oracle takes 8n − 9 T if that qubit is `clean`, else 16n − 26.
    """
    n = len(literals)
    target, spare = 0 if as_sign else 1 << n, n + (not as_sign)
    first, ladder, circuit = (Circuit(spare + 1) for _ in range(3))
    sum_gates.add_relative(first, spare, sum_gates.sum_points([(literals[0], literals[1])]))
    held = [
        _stored(ladder, (literals[i], literals[i + 1]), literals[i - 1]) for i in range(2, n - 1, 2)
    ]
    rest = literals[-1] if n % 2 else held.pop()
    for i in reversed(range(len(held))):
        rest = _stored(ladder, (held[i], rest), literals[2 * i])
    for undo in (False, True):
        circuit.extend(first.inverse() if undo else first)
        if not (undo and clean):
            circuit.extend(ladder)
            add_product(circuit, (wire_parity(spare), rest), target)
            circuit.extend(ladder.inverse())
    if negated and as_sign:
        circuit.phase = (circuit.phase + 4) % 8
    elif negated:
        circuit.add("x", n)
    return circuit


def _stored(circuit: Circuit, product: Factors, literal: int) -> int:
    """Add a product to the wire of a literal that is 1, and return the parity that is it now."""
    sum_gates.add_relative(circuit, gf2.lowest_bit(literal >> 1), sum_gates.sum_points([product]))
    return literal ^ 1
