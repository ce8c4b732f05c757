"""Gates on parities of wires.

In emission a parity is a mask: bit 0 is the constant 1, and bit w + 1 is wire w.
"""

from collections.abc import Iterable, Mapping, Sequence

from exact_t import gf2
from exact_t.circuit.gates import NONE, Circuit
from exact_t.circuit.phases import append_parity, append_phases

# A product of two parities.
Factors = tuple[int, int]


def wire_parity(wire: int) -> int:
    """Return the parity that is one wire."""
    return 2 << wire


def add_parity(circuit: Circuit, parity: int, target: int) -> None:
    """Add a parity of other wires to the target."""
    append_parity(circuit, parity >> 1, target)
    if parity & 1:
        circuit.add("x", target)


def add_phases(circuit: Circuit, phases: Mapping[int, int]) -> None:
    """Apply ω^eighths on each parity."""
    linear: dict[int, int] = {}
    for parity, eighths in phases.items():
        if parity & 1:  # ω^(k·(1 − p)) = ω^k · ω^(−k·p)
            circuit.phase = (circuit.phase + eighths) % 8
            eighths = -eighths
        linear[parity >> 1] = linear.get(parity >> 1, 0) + eighths
    append_phases(circuit, linear)


def add_signs(circuit: Circuit, products: Iterable[Factors]) -> None:
    """Apply (−1)^(a·b) for each product."""
    circuit.phase = (circuit.phase + 4 * _signs(circuit, products, NONE)) % 8


def erase(circuit: Circuit, wire: int, products: Iterable[Factors]) -> None:
    """Return a wire that holds a sum of products to 0, with no T gate.

    Measuring it in the X basis leaves, on outcome 1, the sign of what it held. CZs repair that.
    """
    circuit.n_clbits = max(circuit.n_clbits, 1)
    circuit.add("h", wire)
    circuit.add("measure", wire, 0)
    if _signs(circuit, products, 0):
        circuit.add("z", wire, NONE, 0)
    circuit.add("x", wire, NONE, 0)


def graph_products(edges: Iterable[tuple[int, int]], parities: Sequence[int]) -> list[Factors]:
    """Write the sum of parities[i]·parities[j] over some edges as one product for each i."""
    partners: dict[int, int] = {}
    for i, j in edges:
        partners[i] = partners.get(i, 0) ^ parities[j]
    return [(parities[i], partner) for i, partner in partners.items()]


def _signs(circuit: Circuit, products: Iterable[Factors], condition: int) -> int:
    """Apply the signs but for their constant term, which is returned."""
    constant = linear = 0
    for a, b in products:
        constant ^= a & b & 1
        linear ^= ((a if b & 1 else 0) ^ (b if a & 1 else 0) ^ a & b) >> 1
        _cross_terms(circuit, a >> 1, b >> 1, condition)
    for wire in gf2.bits(linear):
        circuit.add("z", wire, NONE, condition)
    return constant


def _cross_terms(circuit: Circuit, a: int, b: int, condition: int) -> None:
    """Apply CZ(i, j) for each wire i of a and each other wire j of b."""
    if a.bit_count() > b.bit_count():
        a, b = b, a
    if a.bit_count() == 1 or b.bit_count() <= 2:
        for i in gf2.bits(a):
            for j in gf2.bits(b & ~(1 << i)):
                circuit.add("cz", i, j, condition)
    elif a and a != b:
        # Gather a on one wire. That wire's CZs also give the terms xᵢ·xᵢ, which are taken out.
        pivot = gf2.lowest_bit(a & ~b or a)
        others = a ^ 1 << pivot
        holds_pivot = b >> pivot & 1
        append_parity(circuit, others, pivot)
        _cross_terms(circuit, 1 << pivot, b ^ a if holds_pivot else b, condition)
        append_parity(circuit, others, pivot)
        for wire in gf2.bits(a & (b ^ a if holds_pivot else b)):
            circuit.add("z", wire, NONE, condition)
