"""Toffolis as Clifford+T, each in its place and at the price that its values allow.

    4abc = [c − a⊕c − b⊕c + a⊕b⊕c] + [a + b − a⊕b]   (mod 8)

Between two H on c, the first bracket is a Toffoli up to a phase. The second is its debt, i^ab. It
depends on values only, so debts from anywhere in a circuit add up, and those of a pair cancel.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from exact_t.circuit.gates import NONE, Circuit
from exact_t.reversible.operations import Built, Elementary, Flip, Operation, Sign, is_plain
from exact_t.reversible.toffolis.templates import (
    erased_and,
    measured_cccz,
    new_and,
    parity_phases,
    relative_toffoli,
)
from exact_t.reversible.values.numbering import simplified
from exact_t.reversible.values.tracing import Start, Step, trace

_CCZ = {1: 1, 2: 1, 3: -1, 4: 1, 5: -1, 6: -1, 7: 1}


def emit_gates(
    operations: Sequence[Operation], start: Start, measure: bool, scratch: int = NONE
) -> Iterator[Circuit]:
    """Yield a circuit for each operation, which is empty for an opaque one.

    A gate with three controls needs `measure`, and the clean qubit `scratch`.
    """
    steps = list(trace(operations, start))
    emitter = _Emitter(measure, scratch)
    tops = [
        None if is_plain(operation) else emitter.prepare(step)
        for operation, step in zip(operations, steps, strict=True)
    ]
    for operation, top in zip(operations, tops, strict=True):
        circuit = Circuit(0)
        if top is not None:
            emitter.append(circuit, *top)
        elif isinstance(operation, Built):
            circuit.extend(operation.circuit, operation.qubits)
        elif is_plain(operation):
            append_plain(circuit, operation)
        yield circuit


def append_plain(circuit: Circuit, operation: Operation) -> None:
    """Append a Clifford or a T gate."""
    if isinstance(operation, Elementary):
        circuit.add(operation.name, operation.qubit)
    elif isinstance(operation, Flip | Sign):
        qubits = operation.qubits
        opened = [qubit for qubit, value in operation.controls if not value]
        _append_each(circuit, "x", opened)
        if qubits:
            name = "x" if isinstance(operation, Flip) else "z"
            circuit.add("c" * (len(qubits) - 1) + name, *qubits)
        else:
            circuit.phase = (circuit.phase + 4) % 8
        _append_each(circuit, "x", opened)


@contextmanager
def controls_closed(circuit: Circuit, gate: Flip | Sign) -> Iterator[None]:
    """Put X on the gate's open controls, before and after what is appended meanwhile."""
    opened = [qubit for qubit, value in gate.controls if not value]
    _append_each(circuit, "x", opened)
    yield
    _append_each(circuit, "x", opened)


class _Emitter:
    """Two rounds: `prepare` adds up the debts, and `append` pays each where it first arose."""

    def __init__(self, measure: bool, scratch: int) -> None:
        self._measure = measure
        self._scratch = scratch
        self._debts: Counter[int] = Counter()
        self._signs: dict[Hashable, int] = {}

    def prepare(self, step: Step) -> tuple[Flip | Sign, Step, int, dict[int, int]] | None:
        """Return the gate without needless controls, its step, its sign, and what it owes on."""
        gate = step.operation
        if not isinstance(gate, Flip | Sign):
            return None
        literals = [
            held ^ want ^ 1 for held, (_, want) in zip(step.before, gate.controls, strict=False)
        ]
        factors = simplified(literals)
        if factors == [0]:
            return None
        if len(factors) < len(literals):
            controls = tuple([gate.controls[literals.index(factor)] for factor in factors])
            gate = Flip(gate.target, controls) if isinstance(gate, Flip) else Sign(controls)
        if len(gate.qubits) != 3 or (isinstance(gate, Flip) and _meets_constant(step)):
            return gate, step, 1, {}
        sign = self._signs[step.key] = -self._signs.get(step.key, -1)
        values = [0]
        for factor in factors:
            values += [value ^ factor for value in values]
        for parity, value in enumerate(values[1:], 1):
            self._debts[value >> 1] += sign * _CCZ[parity] * (-1 if value & 1 else 1)
        return gate, step, sign, dict(enumerate(values[1:], 1))

    def append(
        self, circuit: Circuit, gate: Flip | Sign, step: Step, sign: int, owed: dict[int, int]
    ) -> None:
        """Append a gate that was prepared."""
        _append_each(circuit, "h", step.turned)
        if is_plain(gate):
            append_plain(circuit, gate)
        else:
            with controls_closed(circuit, gate):
                self._append_closed(circuit, gate, step, sign, owed)
        _append_each(circuit, "h", step.turned)

    def _append_closed(
        self, circuit: Circuit, gate: Flip | Sign, step: Step, sign: int, owed: dict[int, int]
    ) -> None:
        qubits = gate.qubits
        target = qubits[-1:] if isinstance(gate, Flip) else ()
        if len(qubits) == 4:
            _append_each(circuit, "h", target)
            circuit.extend(measured_cccz(), (*qubits, self._scratch))
            _append_each(circuit, "h", target)
        elif owed:
            if target:
                circuit.extend(relative_toffoli(sign), qubits)
            circuit.extend(parity_phases(self._pay(circuit, sign, owed)), qubits)
        else:
            is_new = step.before[-1] < 2
            ones = target if min(step.before[-1], step.after[-1]) else ()
            _append_each(circuit, "x", ones)
            circuit.extend(new_and() if is_new else erased_and(self._measure), qubits)
            _append_each(circuit, "x", ones)

    def _pay(self, circuit: Circuit, sign: int, owed: dict[int, int]) -> tuple[int, ...]:
        """Return the eighths on each parity. A complement has ω^k(1 ⊕ v) = ω^k · ω^−kv."""
        eighths = []
        for parity, value in owed.items():
            total = self._debts.pop(value >> 1, 0) if value >> 1 else 0
            eighths.append((-total if value & 1 else total) % 8)
            if value & 1:
                circuit.phase = (circuit.phase + sign * _CCZ[parity] + total) % 8
        return tuple(eighths)


def _meets_constant(step: Step) -> bool:
    return min(step.before[-1], step.after[-1]) < 2


def _append_each(circuit: Circuit, name: str, qubits: Iterable[int]) -> None:
    for qubit in qubits:
        circuit.add(name, qubit)
