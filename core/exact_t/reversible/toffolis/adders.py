"""In-place addition as Toffolis, with no ancilla.

The carries ripple up through the addend's own qubits and back (Takahashi, Tani and Kunihiro), so
each carry is one product, met twice. It costs 8 T, or 4 T with measurement, which is Gidney's
adder: `holding` then keeps it on an ancilla between its two uses.
"""

from collections.abc import Sequence
from dataclasses import replace

from exact_t.errors import BudgetError
from exact_t.reversible.operations import Addition, Flip, Operation, closed


def n_padding(addition: Addition) -> int:
    """Count the qubits that widen a short addend."""
    return max(0, len(addition.register) - 1 - len(addition.inputs))


def by_summands(operation: Operation) -> list[Operation]:
    """Return an addition that has summands as one addition of each, and anything else as it is."""
    if not isinstance(operation, Addition) or not operation.summands:
        return [operation]
    qubits, register, inverted = operation.inputs, operation.register, operation.inverted
    additions: list[Operation] = [
        Addition(
            tuple([qubits[i] for i in inputs[: len(register) - shift]]),
            register[shift:],
            inverted=inverted,
            controls=operation.controls + closed(*[qubits[i] for i in guards]),
        )
        for inputs, shift, guards in operation.summands
        if shift < len(register)
    ]
    if operation.carry is not None:
        additions.append(
            Addition((), register, None, operation.carry, inverted, operation.controls)
        )
    return additions


def ripple_adder(
    addition: Addition, clean: Sequence[int], borrowed: Sequence[int] = ()
) -> list[Flip]:
    """Return the gates of an addition that has no function.

    Borrowed qubits widen the addend where the clean ones end, and are then subtracted again.

    >>> gates = ripple_adder(Addition((0, 1, 2), (3, 4, 5)), ())
    >>> sum(len(gate.controls) == 2 for gate in gates)
    3
    """
    wanted = n_padding(addition)
    if len(clean) + len(borrowed) < wanted:
        raise BudgetError(f"this addition needs {wanted} more qubits to widen its addend")
    padding = [*clean, *borrowed][:wanted]
    gates = _ripple(addition, [*addition.inputs, *padding])
    if surplus := padding[len(clean) :]:
        upper = addition.register[-1 - len(surplus) :]
        undo = replace(addition, register=upper, carry=None, inverted=not addition.inverted)
        gates += _ripple(undo, surplus)
    return gates


def _ripple(addition: Addition, a: Sequence[int]) -> list[Flip]:
    """Add `a`, which is at most one bit shorter than the register."""
    if not addition.register:
        return []
    *b, top = addition.register

    def write(target: int, *sources: int) -> Flip:
        return Flip(target, (*addition.controls, *closed(*sources)))

    gates = [write(top, source) for source in a[len(b) : len(b) + 1]]
    if not b:
        return gates + ([] if addition.carry is None else [write(top, addition.carry)])

    # The carry out of stage i is aᵢ ⊕ (aᵢ ⊕ cᵢ)(aᵢ ⊕ bᵢ), or a₀b₀ if none comes in.
    last = len(b) - 1
    stages = range(addition.carry is None, len(b))
    mixes = [Flip(b[i], closed(a[i])) for i in stages]
    spreads = [Flip(a[i + 1], closed(a[i])) for i in reversed(stages[:-1])]
    spreads += [] if addition.carry is None else [Flip(a[0], closed(addition.carry))]
    carries = [Flip(a[i + 1], closed(a[i], b[i])) for i in range(last)]
    gates += [write(top, a[last])] if stages else []
    gates += [*mixes, *spreads, *carries, write(top, a[last], b[last])]
    for i in reversed(range(len(b))):
        gates += [write(b[i], a[i]), *carries[max(i - 1, 0) : i]]
    gates += [*spreads[::-1], *mixes]
    return gates[::-1] if addition.inverted else gates
