"""The host-neutral circuit: what an adapter tells the pass about each of the host's instructions.

Qubits are indices. In every register, bit 0 is the least significant and comes first.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from operator import itemgetter
from typing import NamedTuple

from exact_t.circuit.gates import Circuit
from exact_t.logic.function import BooleanFunction
from exact_t.options import Contract

Qubits = tuple[int, ...]

# (qubit, value): the operation acts only where each qubit has its value. An open control has 0.
Controls = tuple[tuple[int, int], ...]

_QUBIT = itemgetter(0)
_INVERSE = {"s": "sdg", "sdg": "s", "t": "tdg", "tdg": "t"}


@dataclass(frozen=True, slots=True)
class Elementary:
    """One of the one-qubit gates h, s, sdg, t and tdg."""

    name: str
    qubit: int

    @property
    def qubits(self) -> Qubits:
        return (self.qubit,)


@dataclass(frozen=True, slots=True)
class Flip:
    """X on the target under any number of controls: X, CX, Toffoli, and so on."""

    target: int
    controls: Controls = ()

    @property
    def qubits(self) -> Qubits:
        return (*map(_QUBIT, self.controls), self.target)


@dataclass(frozen=True, slots=True)
class Sign:
    """The phase −1 where all controls hold: Z, CZ, CCZ, and so on. With none, it is global."""

    controls: Controls

    @property
    def qubits(self) -> Qubits:
        return control_qubits(self.controls)


@dataclass(frozen=True, slots=True)
class Query:
    """A function under a contract. Under `phase` there are no outputs.

    An inverted `clean` or `compute` query takes |x⟩|f(x)⟩ to |x⟩|0⟩.
    """

    function: BooleanFunction
    contract: Contract
    inputs: Qubits
    outputs: Qubits = ()
    inverted: bool = False
    controls: Controls = ()

    @property
    def qubits(self) -> Qubits:
        return (*control_qubits(self.controls), *self.inputs, *self.outputs)


@dataclass(frozen=True, slots=True)
class Permutation:
    """|x⟩ → |table[x]⟩ in place. The table has a row for each x; None is an x that never occurs."""

    table: tuple[int | None, ...]
    register: Qubits
    controls: Controls = ()

    @property
    def qubits(self) -> Qubits:
        return (*control_qubits(self.controls), *self.register)


class Summand(NamedTuple):
    """The number on some inputs of a function, times 2^`shift`, where all its `guards` are 1."""

    inputs: tuple[int, ...]
    shift: int
    guards: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True)
class Addition:
    """register += function(inputs) + carry, modulo the register's size; −= if inverted.

    With no function, the inputs themselves are added. An adder's carry-out qubit is the top bit
    of its register. `summands`, if given, add up to the function; they can be added one by one
    where there is no room for its value.
    """

    inputs: Qubits
    register: Qubits
    function: BooleanFunction | None = None
    carry: int | None = None
    inverted: bool = False
    controls: Controls = ()
    summands: tuple[Summand, ...] = ()

    @property
    def qubits(self) -> Qubits:
        carry = () if self.carry is None else (self.carry,)
        return (*control_qubits(self.controls), *carry, *self.inputs, *self.register)


@dataclass(frozen=True, slots=True)
class Opaque:
    """Anything else. Opaque operations keep their order, so classical wires need no mention.

    It commutes with Z on each qubit in `diagonal`: a control, or a qubit of a diagonal gate, a
    measurement or a barrier. It leaves the qubits in `zeroed` at 0, as a reset does.
    A branch or loop whose bodies were rewritten uses the first `n_ancillas` of the pool.
    """

    qubits: Qubits
    diagonal: Qubits = ()
    n_ancillas: int = 0
    zeroed: Qubits = ()


@dataclass(frozen=True, slots=True)
class Built(Opaque):
    """A circuit that the pass has already built and checked. Its qubit i is `qubits[i]`."""

    circuit: Circuit = field(kw_only=True, compare=False)


Operation = Elementary | Flip | Sign | Query | Permutation | Addition | Opaque


@dataclass(frozen=True, slots=True, eq=False)
class Instruction:
    """One instruction of the host, which is kept or rewritten as a whole.

    It is its `operations` in order, times ω^`phase`, where ω = e^(iπ/4). An opaque operation
    stands alone. `host_t` gives the T count of the host's own decomposition, or None if that is
    not Clifford+T; without it, X and Z under n ≥ 2 controls are priced at 8n − 9.
    """

    operations: tuple[Operation, ...]
    label: str = ""
    original: object = None
    host_t: Callable[[], int | None] | None = None
    always: bool = False  # One of our own gates, which has no decomposition to fall back on.
    phase: int = 0
    reason: str = ""  # Why an opaque instruction was not understood, if the report is to say.


def control_qubits(controls: Controls) -> Qubits:
    """Return the qubits of the controls."""
    return tuple(map(_QUBIT, controls))


def closed(*qubits: int) -> Controls:
    """Return controls that ask for 1 on each qubit."""
    return tuple([(qubit, 1) for qubit in qubits])


def is_plain(operation: Operation) -> bool:
    """Say whether the operation is a Clifford or a T gate, and so holds no oracle."""
    if isinstance(operation, Flip):
        return len(operation.controls) < 2
    if isinstance(operation, Sign):
        return len(operation.controls) < 3
    return isinstance(operation, Elementary)


def needs_rewriting(operation: Operation) -> bool:
    """Say whether the operation is one that the pass is there to rewrite."""
    return not (is_plain(operation) or isinstance(operation, Opaque))


def relabelled(operation: Operation, image: Callable[[int], int]) -> Operation:
    """Return the same operation on other qubits."""

    def moved(qubits: Qubits) -> Qubits:
        return tuple(map(image, qubits))

    if isinstance(operation, Elementary):
        return Elementary(operation.name, image(operation.qubit))
    if isinstance(operation, Opaque):
        qubits, diagonal, zeroed = operation.qubits, operation.diagonal, operation.zeroed
        return replace(
            operation, qubits=moved(qubits), diagonal=moved(diagonal), zeroed=moved(zeroed)
        )
    controls = tuple([(image(qubit), value) for qubit, value in operation.controls])
    match operation:
        case Flip(target):
            return Flip(image(target), controls)
        case Query(inputs=inputs, outputs=outputs):
            operation = replace(operation, inputs=moved(inputs), outputs=moved(outputs))
        case Permutation(register=register):
            operation = replace(operation, register=moved(register))
        case Addition(inputs, register, carry=carry):
            carry = None if carry is None else image(carry)
            operation = replace(
                operation, inputs=moved(inputs), register=moved(register), carry=carry
            )
    return replace(operation, controls=controls)


def swap(a: int, b: int, controls: Controls = ()) -> tuple[Operation, ...]:
    """Return a swap. Only the middle one of its three CNOTs needs the controls."""
    outer = Flip(a, closed(b))
    return outer, Flip(b, (*controls, (a, 1))), outer


def inverse(operations: Sequence[Operation]) -> tuple[Operation, ...]:
    """Return the inverse of operations that are not opaque."""
    return tuple([_inverse(operation) for operation in reversed(operations)])


def controlled(operations: Sequence[Operation], controls: Controls) -> tuple[Operation, ...] | None:
    """Return the operations under further controls, or None if some are not classical.

    Outer operations that undo each other need no control.

    >>> controlled(swap(0, 1), closed(2)) == swap(0, 1, closed(2))
    True
    """
    first, last = 0, len(operations)
    while last - first > 2 and _always_undoes(operations[first], operations[last - 1]):
        first, last = first + 1, last - 1
    inner = []
    for operation in operations[first:last]:
        if isinstance(operation, Elementary | Opaque):
            return None if controls else tuple(operations)
        inner.append(replace(operation, controls=(*controls, *operation.controls)))
    return (*operations[:first], *inner, *operations[last:])


def _always_undoes(first: Operation, last: Operation) -> bool:
    return isinstance(first, Elementary | Flip | Sign) and _inverse(first) == last


def _inverse(operation: Operation) -> Operation:
    match operation:
        case Elementary(name, qubit):
            return Elementary(_INVERSE.get(name, name), qubit)
        case Query(contract="clean" | "compute") | Addition():
            return replace(operation, inverted=not operation.inverted)
        case Permutation(table):
            return replace(operation, table=inverse_table(table))
        case Opaque():
            raise ValueError("an opaque operation has no known inverse")
    return operation


def inverse_table(table: Sequence[int | None]) -> tuple[int | None, ...]:
    """Return the inverse of a permutation, which is partial if the permutation is."""
    sources = {image: x for x, image in enumerate(table)}
    return tuple([sources.get(image) for image in range(len(table))])
