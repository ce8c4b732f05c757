"""The gates of a one-output block: H, a T on the target plus each of 2r + 2 parities, H."""

from collections.abc import Sequence

from exact_t import gf2
from exact_t.circuit.gates import NONE, Circuit
from exact_t.circuit.phases import append_parity
from exact_t.mapper.parities import Factors, add_signs, erase

# A parity, and +1 for T or −1 for T†.
Point = tuple[int, int]


def sum_points(products: Sequence[Factors]) -> list[Point]:
    """Return 2r + 2 points whose signs sum to 0, and whose signed sum D is 2·Σ aᵢbᵢ mod 4.

    On the target y they give the phase ω^(D − 2yD): the sign (−1)^(y·Σ aᵢbᵢ), and the debt ω^D.
    One product is z, −(z ⊕ a), −(z ⊕ b), z ⊕ a ⊕ b, which sums to ∓2ab for any z. Each product
    starts, with the other sign, where the one before ended, and those two points cancel.
    The points come in the order of a short walk.
    """
    points: list[Point] = []
    start, sign = 0, 1
    for i, (a, b) in enumerate(products):
        if a.bit_count() > b.bit_count():
            a, b = b, a
        between = [(start, sign)] if i == 0 else []
        end = [(start ^ a ^ b, sign)] if i == len(products) - 1 else []
        if between and end:
            return [(0, 1), (a, -1), (a ^ b, 1), (b, -1)]
        points += [(start ^ a, -sign), *between, *end, (start ^ b, -sign)]
        start, sign = start ^ a ^ b, -sign
    return points


def walk(circuit: Circuit, target: int, points: Sequence[Point], held: int) -> int:
    """Put a T on the target plus each point, starting with the parity `held` added to it.

    The last point's wires stay added. Constants flip the T and need no gate: the global phase
    that is missing for them is returned.
    """
    gates, phase = circuit.gates, 0
    for parity, sign in points:
        for wire in gf2.bits((parity ^ held) >> 1):
            gates.append(("cx", wire, target, NONE))
        held = parity
        if parity & 1:
            phase, sign = phase + sign, -sign
        gates.append(("t" if sign > 0 else "tdg", target, NONE, NONE))
    return phase


def add_relative(circuit: Circuit, target: int, points: Sequence[Point]) -> None:
    """Add a sum to any target, and leave a phase that the inverse of these gates removes."""
    circuit.add("h", target)
    # The first and last CNOTs of the walk would act next to an H, where they are only signs.
    walk(circuit, target, points, points[0][0])
    circuit.add("h", target)


def add_with_debt(circuit: Circuit, target: int, points: Sequence[Point]) -> None:
    """Add a sum to any target, and leave exactly the debt ω^D."""
    circuit.add("h", target)
    circuit.phase = (circuit.phase + walk(circuit, target, points, 0)) % 8
    append_parity(circuit, points[-1][0] >> 1, target)
    circuit.add("h", target)


def compute_product(circuit: Circuit, target: int, product: Factors) -> None:
    """Compute a·b into a target that starts at 0, with 4 T and no phase."""
    points = sum_points([product])
    circuit.add("h", target)
    circuit.phase = (circuit.phase + walk(circuit, target, points, 0)) % 8
    circuit.add("h", target)
    # S settles the debt. The unfinished walk adds CZ(y, b), and b is 1 wherever y is.
    circuit.rotate(target, 2 if points[-1][0] & 1 else 6)


def compute_pair(circuit: Circuit, target: int, first: Factors, second: Factors) -> None:
    """Compute ab ⊕ cd into a target that starts at 0, with 6 T and the sign (−1)^abcd."""
    add_with_debt(circuit, target, sum_points([first, second]))
    # With z = a ⊕ b the debt is (−i)^ab · i^cd · (−1)^(cd·z), and cd·z = y·z.
    circuit.rotate(target, 2)
    add_signs(circuit, [second, (2 << target, first[0] ^ first[1])])


def compute_selection(circuit: Circuit, target: int, products: Sequence[Factors]) -> None:
    """Compute Σ aᵢbᵢ, where at most one aᵢ is 1, into a target at 0, with 2r + 2 T and no phase.

    Product i starts at the sum of the earlier aⱼ, which is 0 wherever aᵢ is 1. So D = −2y.
    """
    points, start = [(0, 1)], 0
    for a, b in products:
        points += [(start ^ b, -1), (start ^ a ^ b, 1)]
        start ^= a
    add_with_debt(circuit, target, [*points, (start, -1)])
    circuit.rotate(target, 2)


def compute_piece(circuit: Circuit, target: int, piece: Sequence[Factors]) -> None:
    """Compute one product, or a run that exclude each other, into a target that starts at 0."""
    if len(piece) == 1:
        compute_product(circuit, target, piece[0])
    elif len(piece) == 2:
        compute_pair(circuit, target, piece[0], piece[1])
    else:
        compute_selection(circuit, target, piece)


def add_quartic_sign(circuit: Circuit, scratch: int, factors: Sequence[int]) -> None:
    """Apply (−1)^abcd with 6 T and one measurement (Gidney and Jones 2021)."""
    a, b, c, d = factors
    compute_pair(circuit, scratch, (a, b), (c, d))
    erase(circuit, scratch, [(a, b), (c, d)])
