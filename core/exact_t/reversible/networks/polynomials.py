"""Classical gates multiplied out. A polynomial is a set of monomials, each a mask of qubits."""

from collections.abc import Mapping, Sequence

from exact_t.reversible.operations import Flip, Sign

Polynomial = frozenset[int]

_ONE: Polynomial = frozenset([0])
_STEPS_A_GATE = 200
_MOST_STEPS = 100_000


def net_polynomials(
    run: Sequence[Flip | Sign], constants: Mapping[int, int]
) -> tuple[Polynomial, dict[int, Polynomial]] | None:
    """Return the run's sign, and what it adds to each qubit that it changes; None if too long.

    >>> from exact_t.reversible.operations import closed
    >>> net_polynomials([Flip(3, closed(0, 1)), Flip(4, closed(2, 3))] * 2, {})
    (frozenset(), {4: frozenset({7})})
    """
    first = {
        qubit: frozenset([0] * constants[qubit] if qubit in constants else [1 << qubit])
        for gate in run
        for qubit in gate.qubits
    }
    held, sign = dict(first), frozenset[int]()
    steps = min(_STEPS_A_GATE * len(run), _MOST_STEPS)
    for gate in run:
        product = _ONE
        for qubit, value in gate.controls:
            factor = held[qubit] if value else held[qubit] ^ _ONE
            steps -= len(product) * len(factor)
            if steps < 0:
                return None
            product = _times(product, factor)
        if isinstance(gate, Flip):
            held[gate.target] ^= product
        else:
            sign ^= product
    return sign, {q: held[q] ^ first[q] for q in sorted(held) if held[q] != first[q]}


def _times(left: Polynomial, right: Polynomial) -> Polynomial:
    terms: set[int] = set()
    for a in left:
        for b in right:
            terms ^= {a | b}
    return frozenset(terms)
