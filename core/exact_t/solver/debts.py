"""The phases of its inputs that a clean block may leave, because a Clifford after it cancels them.

Once y = f(x), a gate S(y), CZ(y, x) or CZ(y, y′) is a phase of x. For a sum of monomials m,
S(y) = Π i^m · Π (−1)^(m·m′), so that phase can be quartic, which no T gates are. Only the sums of
these gates whose quartic terms cancel are of use.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import combinations, product

from exact_t import gf2
from exact_t.solver.problem import Block
from exact_t.solver.signatures import Monomials, form_monomials

# The mask of a Clifford's qubits: one for S, two for CZ.
Clifford = int


def settling_cliffords(block: Block, debt: Monomials) -> list[Clifford] | None:
    """Return Cliffords that, after the block, have the signature `debt`, or None if none do."""
    if not debt:
        return []
    signatures = _clifford_signatures(block)
    target, *vectors = _pack([debt, *signatures.values()])
    choice = gf2.solve(vectors, target)
    cliffords = list(signatures)
    return None if choice is None else [cliffords[i] for i in gf2.bits(choice)]


def settled_debts(block: Block, with_inputs: bool = True) -> list[Monomials]:
    """Return signatures that span all the debts that Cliffords after the block can settle.

    The debt of CZ(y, x) is x·f, which is also what putting y ⊕ x for y in every parity adds. So
    the least T count is the same without `with_inputs`, which leaves those gates out.

    >>> [sorted(debt) for debt in settled_debts(Block.from_products(2, 1, [(1, 2, 1)]))]
    [[3]]
    """
    signatures = [
        monomials
        for clifford, monomials in _clifford_signatures(block).items()
        if with_inputs or gf2.lowest_bit(clifford) >= block.n_in
    ]
    quartics = _pack([[m for m in monomials if m.bit_count() == 4] for monomials in signatures])
    sums = (
        _odd(m for i in gf2.bits(choice) for m in signatures[i])
        for choice in gf2.null_space(quartics)
    )
    return [debt for debt in sums if debt]


def quadratic_eighths(block: Block, cliffords: Iterable[Clifford]) -> Counter[int]:
    """Return the coefficient of each xᵢxⱼ in the phase of the Cliffords after the block."""
    wires = _wires(block)
    eighths: Counter[int] = Counter()
    for clifford in cliffords:
        first, *second = (wires[qubit] for qubit in gf2.bits(clifford))
        if second:
            eighths.update({m: 4 for m in _multiply(first, *second) if m.bit_count() == 2})
        else:
            eighths.update(dict.fromkeys(first, 2))
    return eighths


def _clifford_signatures(block: Block) -> dict[Clifford, Monomials]:
    """Return the signature of each Clifford on a target, with its quartic terms."""
    wires = _wires(block)
    targets = range(block.n_in, block.n_qubits)
    signatures = {
        1 << y: wires[y] | _odd(a | b for a, b in combinations(wires[y], 2)) for y in targets
    }
    for y in targets:
        for other in range(y):
            terms = _multiply(wires[y], wires[other])
            signatures[1 << y | 1 << other] = frozenset(m for m in terms if m.bit_count() > 2)
    return signatures


def _wires(block: Block) -> list[Monomials]:
    inputs = [frozenset([1 << i]) for i in range(block.n_in)]
    return inputs + [form_monomials(form) for form in block.forms]


def _multiply(left: Monomials, right: Monomials) -> Monomials:
    return _odd(a | b for a, b in product(left, right))


def _odd(monomials: Iterable[int]) -> Monomials:
    return frozenset(m for m, count in Counter(monomials).items() if count & 1)


def _pack(polynomials: Sequence[Iterable[int]]) -> list[int]:
    """Write sets of monomials as vectors, with one bit for each monomial that occurs."""
    places: dict[int, int] = {}
    vectors = []
    for polynomial in polynomials:
        ones = [places.setdefault(m, len(places)) for m in polynomial]
        vector = bytearray(len(places) // 8 + 1)
        for place in ones:
            vector[place >> 3] |= 1 << (place & 7)
        vectors.append(int.from_bytes(vector, "little"))
    return vectors
