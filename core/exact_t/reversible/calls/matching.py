"""The calls in a circuit, and which of them work out one function of the same values."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from exact_t.reversible.items import Item
from exact_t.reversible.operations import (
    Addition,
    Opaque,
    Operation,
    Permutation,
    Query,
)
from exact_t.reversible.values.tracing import Step


def is_call(operation: Operation) -> bool:
    """Say whether the operation holds a function or a table."""
    if isinstance(operation, Addition):
        return operation.function is not None
    return isinstance(operation, Query | Permutation)


@dataclass(frozen=True)
class Call:
    """A query or a permutation of the instruction `owner`."""

    owner: int
    operation: Query | Permutation
    fills: bool = False  # Its outputs are 0 before it,
    empties: bool = False  # or after it.
    leaves_zero: bool = False  # The latter is known, not just promised.


def match_calls(
    items: Sequence[Item], traced: Sequence[Sequence[Step]]
) -> tuple[dict[tuple[int, int], tuple[Hashable, Call]], dict[Hashable, list[Call]]]:
    """Find the call at each place, with its key, and the calls of each key from last to first."""
    calls = {}
    epoch = 0  # No pair is open across a body of control flow that uses the pool.
    for index, (item, steps) in enumerate(zip(items, traced, strict=True)):
        for place, (operation, step) in enumerate(zip(item.operations, steps, strict=True)):
            if isinstance(operation, Opaque):
                epoch += bool(operation.n_ancillas)
            elif isinstance(operation, Query | Permutation):
                call, key = _call(item.owner, operation, step)
                calls[index, place] = (None if key is None else (epoch, key)), call
    waiting: dict[Hashable, list[Call]] = {}
    for key, call in reversed(calls.values()):
        waiting.setdefault(key, []).append(call)
    return dict(calls), waiting


def _call(owner: int, operation: Query | Permutation, step: Step) -> tuple[Call, Hashable]:
    if isinstance(operation, Permutation) or operation.contract == "phase":
        return Call(owner, operation), step.key
    if step.turned:
        if step.before[0] != 1:
            return Call(owner, operation), None
        # Its target is in |−⟩, and kicks back a phase.
        return Call(owner, Query(operation.function, "phase", operation.inputs)), step.key
    promised = operation.contract != "xor"
    n_in = len(operation.inputs)
    leaves_zero = not any(step.after[n_in:])
    fills = (promised and not operation.inverted) or not any(step.before[n_in:])
    empties = (promised and operation.inverted) or leaves_zero
    return Call(owner, operation, fills, empties and not fills, leaves_zero), step.key
