"""Gates that are made of other gates: opened for the pass, and closed again if it keeps them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from exact_t.circuit.gates import Circuit
from exact_t.reversible.operations import (
    Elementary,
    Flip,
    Instruction,
    Opaque,
    Operation,
    Query,
    Sign,
    control_qubits,
    inverse,
    is_plain,
    needs_rewriting,
)
from exact_t.reversible.rewrite import Rewriter, Rewritten
from exact_t.reversible.toffolis.emission import append_plain


@dataclass(frozen=True, eq=False)
class Nested:
    """An instruction of the host, as one opaque `whole` and as the `parts` that it is made of.

    It is `altered` if a branch inside was rewritten already, so that the whole is out of date.
    """

    whole: Instruction
    parts: tuple["Instruction | Nested", ...]
    altered: bool = False

    @property
    def original(self) -> object:
        """The host's own instruction."""
        return self.whole.original


class _ControlledClifford(Instruction):
    """An instruction that the user never wrote, so it comes out in our gates if it is needed."""


Part = Instruction | Nested


def nest(whole: Instruction, parts: Sequence[Part], has_label: bool = False) -> Part:
    """Return an opaque instruction with known parts, opened only if there is T to save inside.

    One of X, Z, CX and CZ alone may join a network around it, unless a label would be lost.
    """
    if any(map(holds_oracle, parts)):
        altered = any(isinstance(part, Nested) and part.altered for part in parts)
        return Nested(whole, tuple(parts), altered)
    operations = _operations(parts)
    if operations and not has_label and all(isinstance(op, Flip | Sign) for op in operations):
        return replace(whole, operations=operations, reason="")
    qubits = whole.operations[0].qubits
    moved = {qubit for operation in operations for qubit in _moved_qubits(operation)}
    diagonal = tuple(qubit for qubit in qubits if qubit not in moved)
    return replace(whole, operations=(Opaque(qubits, diagonal),))


def holds_oracle(part: Part) -> bool:
    """Whether there is anything classical in it beyond X, Z, CX and CZ."""
    return isinstance(part, Nested) or any(map(needs_rewriting, part.operations))


def control_parts(parts: Sequence[Part], control: Callable[[Part], Part]) -> list[Part]:
    """Put parts under a control. Outer ones that undo each other do not need it."""
    first, last = 0, len(parts)
    while last - first >= 2 and _undoes(parts[first], parts[last - 1]):
        first, last = first + 1, last - 1
    return [*parts[:first], *[_marked(control(part)) for part in parts[first:last]], *parts[last:]]


def rewrite_parts(
    rewriter: Rewriter, parts: Sequence[Part], n_qubits: int, clean: Iterable[int] = ()
) -> Rewritten:
    """Rewrite straight-line code. A nested instruction whose parts all stay, stays whole."""
    rewritten = rewriter.rewrite(list(_flattened(parts)), n_qubits, clean)
    steps: list[Instruction | Circuit | None] = list(rewritten.steps)
    places = {id(step): place for place, step in enumerate(steps)}
    pending = [part for part in parts if isinstance(part, Nested)]
    while pending:
        nested = pending.pop()
        kept = [places.get(id(instruction), -1) for instruction in _flattened(nested.parts)]
        first, last = min(kept), max(kept)
        if not nested.altered and first >= 0 and last - first + 1 == len(kept):
            steps[first : last + 1] = [nested.whole, *[None] * (last - first)]
        else:
            pending += [part for part in nested.parts if isinstance(part, Nested)]
    return replace(rewritten, steps=[_lowered(s, n_qubits) for s in steps if s is not None])


def _marked(part: Part) -> Part:
    if isinstance(part, Instruction) and not part.always and all(map(is_plain, part.operations)):
        return _ControlledClifford(part.operations, part.label, part.original)
    return part


def _lowered(step: Instruction | Circuit, n_qubits: int) -> Instruction | Circuit:
    if not isinstance(step, _ControlledClifford):
        return step
    circuit = Circuit(n_qubits)
    for operation in step.operations:
        append_plain(circuit, operation)
    return circuit


def _flattened(parts: Iterable[Part]) -> Iterator[Instruction]:
    for part in parts:
        if isinstance(part, Nested):
            yield from _flattened(part.parts)
        else:
            yield part


def _operations(parts: Iterable[Part]) -> tuple[Operation, ...]:
    return tuple(operation for leaf in _flattened(parts) for operation in leaf.operations)


def _moved_qubits(operation: Operation) -> set[int]:
    """Return the qubits on which the operation may not commute with Z."""
    if isinstance(operation, Opaque):
        return set(operation.qubits) - set(operation.diagonal)
    if isinstance(operation, Elementary):
        return {operation.qubit} if operation.name == "h" else set()
    return set(operation.qubits) - set(control_qubits(operation.controls))


def _undoes(first: Part, last: Part) -> bool:
    operations = _operations([first])
    return all(map(_is_total, operations)) and inverse(operations) == _operations([last])


def _is_total(operation: Operation) -> bool:
    """Whether the action is known on every state, as it must be to run with the control off."""
    if isinstance(operation, Query):
        return operation.contract in ("xor", "phase") and operation.function.care is None
    return not isinstance(operation, Opaque)
