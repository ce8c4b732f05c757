"""The plainest circuit for each gate, to check better ones against. It shares nothing with them."""

from collections.abc import Iterator

from exact_t.circuit.gates import Circuit
from exact_t.reversible.operations import Addition, Elementary, Flip, Operation, Sign, closed

_CCZ = (
    ("t", 0), ("t", 1), ("t", 2), ("cx", 0, 1), ("tdg", 1), ("cx", 1, 2), ("t", 2), ("cx", 0, 2),
    ("tdg", 2), ("cx", 1, 2), ("tdg", 2), ("cx", 0, 2), ("cx", 0, 1),
)  # fmt: skip


def append_textbook(circuit: Circuit, operation: Operation, scratch: int) -> int:
    """Append a gate or an addition, with clean qubits from `scratch` up. Return where they end."""
    if isinstance(operation, Elementary):
        circuit.add(operation.name, operation.qubit)
    elif isinstance(operation, Addition):
        gates = list(_adder(operation, scratch))
        scratch += len(operation.register)
        ends = [
            append_textbook(circuit, gate, scratch)
            for gate in (gates[::-1] if operation.inverted else gates)
        ]
        return max(ends, default=scratch)
    elif isinstance(operation, Flip | Sign):
        opened = [qubit for qubit, value in operation.controls if not value]
        turns = [("x", qubit) for qubit in opened]
        turns += [("h", operation.target)] if isinstance(operation, Flip) else []
        qubits = list(operation.qubits)
        if isinstance(operation, Flip) and len(qubits) < 3 and not opened:
            circuit.add("cx" if operation.controls else "x", *qubits)
            return scratch
        for turn in turns:
            circuit.add(*turn)
        scratch = _append_sign(circuit, qubits, scratch)
        for turn in turns:
            circuit.add(*turn)
    return scratch


def _append_sign(circuit: Circuit, qubits: list[int], scratch: int) -> int:
    chain = []
    while len(qubits) > 3:
        chain.append(Flip(scratch, closed(qubits.pop(), qubits.pop())))
        qubits.append(scratch)
        scratch += 1
    for gate in chain:
        append_textbook(circuit, gate, scratch)
    if len(qubits) == 3:
        for name, *places in _CCZ:
            circuit.add(name, *[qubits[place] for place in places])
    elif qubits:
        circuit.add("cz" if len(qubits) == 2 else "z", *qubits)
    else:
        circuit.phase = (circuit.phase + 4) % 8
    for gate in reversed(chain):
        append_textbook(circuit, gate, scratch)
    return scratch


def _adder(addition: Addition, scratch: int) -> Iterator[Flip]:
    """Put carry i on `scratch + i`; then, from the top, write each sum and clear its carry."""

    def addends(i: int) -> list[int]:
        return [*addition.inputs[i : i + 1], scratch + i]

    def carry_into(i: int) -> list[Flip]:
        if not i:
            return [] if addition.carry is None else [Flip(scratch, closed(addition.carry))]
        bits = [addition.register[i - 1], *addends(i - 1)]
        return [Flip(scratch + i, closed(a, b)) for k, a in enumerate(bits) for b in bits[:k]]

    for i in range(len(addition.register)):
        yield from carry_into(i)
    for i, qubit in reversed(list(enumerate(addition.register))):
        yield from (Flip(qubit, (*addition.controls, (source, 1))) for source in addends(i))
        yield from carry_into(i)
