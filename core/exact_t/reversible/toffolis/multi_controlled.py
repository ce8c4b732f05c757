"""X and Z under many controls, as Toffolis, on whatever ancillas there are.

Each Toffoli but the middle ones is undone later on the same values, so it costs 4 T.
"""

from collections.abc import Sequence

from exact_t.errors import BudgetError
from exact_t.reversible.operations import Controls, Flip, Sign

Control = tuple[int, int]


def as_toffolis(
    gate: Flip | Sign, clean: Sequence[int], borrowed: Sequence[int], keep: int = 2
) -> list[Flip | Sign]:
    """Return the gate as gates with at most `keep` controls, the last qubit of a Z aside.

    The `clean` qubits are 0 and the `borrowed` ones in any state; all are restored. With n
    controls that takes 2n − 3 Toffolis if one qubit is clean, and 4n − 8 if not.

    >>> from exact_t.reversible.operations import closed
    >>> len(as_toffolis(Flip(5, closed(0, 1, 2, 3, 4)), [6], []))
    7
    """
    controls = gate.controls if isinstance(gate, Flip) else gate.controls[:-1]

    def top(*rest: Control) -> Flip | Sign:
        return (
            Flip(gate.target, rest) if isinstance(gate, Flip) else Sign((*rest, gate.controls[-1]))
        )

    if len(controls) <= keep:
        return [gate]
    if clean:
        n_chained = len(controls) - keep
        chain, left = _chain(controls, clean[:n_chained])
        if len(clean) < n_chained:
            ladder, last = _ladder(chain[-1].controls, left[1:])
            chain, left = chain + ladder, (left[0], last)
        return [*chain, top(*left), *chain[::-1]]
    if len(borrowed) >= len(controls) - 2:
        toggles, left = _chain(controls, borrowed[: len(controls) - 2])
        half = [top(*left), *toggles[:0:-1], *toggles]
    elif borrowed:
        ladder, last = _ladder(controls[:2], controls[2:])
        half = [
            Flip(borrowed[0], controls[:2]),
            *ladder,
            top((borrowed[0], 1), last),
            *ladder[::-1],
        ]
    else:
        raise BudgetError(
            f"a gate with {len(controls)} controls has no Clifford+T form without an ancilla "
            "or an idle qubit"
        )
    return half * 2


def _chain(controls: Controls, ancillas: Sequence[int]) -> tuple[list[Flip], Controls]:
    """AND one more control into each ancilla. Return the gates, and the controls that are left."""
    gates, product = [], controls[0]
    for ancilla, control in zip(ancillas, controls[1:], strict=False):
        gates.append(Flip(ancilla, (product, control)))
        product = (ancilla, 1)
    return gates, (product, *controls[len(gates) + 1 :])


def _ladder(spent: Controls, controls: Controls) -> tuple[list[Flip], Control]:
    """AND the controls into one, which is right wherever both `spent` controls hold.

    A control that is known to hold is a clean qubit (Khattar and Gidney's conditionally clean
    ancillas), so each pair of controls makes room for the product of the next pair.
    """
    gates: list[Flip] = []

    def into(room: Control, factors: Controls) -> Control:
        gates.append(Flip(room[0], factors))
        return room[0], room[1] ^ 1

    waiting: list[tuple[Control, Control]] = []  # A product, and the room that its guard makes.
    while len(controls) > 2:
        waiting.append((into(spent[1], controls[:2]), spent[0]))
        spent, controls = controls[:2], controls[2:]
    last = controls[0] if len(controls) == 1 else into(spent[1], controls)
    for product, room in reversed(waiting):
        last = into(room, (product, last))
    return gates, last
