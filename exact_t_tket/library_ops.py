"""What tket's gates and boxes do, on every input state. tket's boxes are big-endian."""

from collections.abc import Callable, Sequence
from math import remainder
from numbers import Real
from typing import Any

from pytket.circuit import (
    CircBox,
    MultiplexedTensoredU2Box,
    MultiplexorBox,
    Op,
    OpType,
    QControlBox,
    ToffoliBox,
)

from exact_t.logic.function import MAX_TABLE_INPUTS, BooleanFunction
from exact_t.reversible.hosts.matrices import (
    TOLERANCE,
    diagonal_operations,
    matrix_operations,
    permutation_operations,
)
from exact_t.reversible.operations import (
    Elementary,
    Flip,
    Operation,
    Qubits,
    Query,
    Sign,
    closed,
    controlled,
    swap,
)
from exact_t_tket.oracle_boxes import boxed_query

Operations = tuple[Operation, ...]


def recognise(op: Op, qubits: Qubits) -> Operations | None:
    """Return what a gate or a box does, or None if it is not classical or has to be opened."""
    read = _READERS.get(op.type)
    return read(op, qubits) if read else None


def _number(bits: Sequence[bool]) -> int:
    return sum(bit << i for i, bit in enumerate(reversed(bits)))


def _flip(op: Op, qubits: Qubits) -> Operations:
    return (Flip(qubits[-1], closed(*qubits[:-1])),)


def _sign(op: Op, qubits: Qubits) -> Operations:
    return (Sign(closed(*qubits)),)


def _y(op: Op, qubits: Qubits) -> Operations:
    return (Elementary("sdg", qubits[-1]), *_flip(op, qubits), Elementary("s", qubits[-1]))


def _phase(op: Op, qubits: Qubits) -> Operations | None:
    half_turns = op.params[0]
    if isinstance(half_turns, Real) and abs(remainder(float(half_turns) - 1, 2)) <= TOLERANCE:
        return _sign(op, qubits)
    return None


def _control_box(box: QControlBox, qubits: Qubits) -> Operations | None:
    values = box.get_control_state_bits()
    operations = recognise(box.get_op(), qubits[len(values) :])
    controls = tuple(zip(qubits, map(int, values), strict=False))
    return None if operations is None else controlled(operations, controls)


def _toffoli_box(box: ToffoliBox, qubits: Qubits) -> Operations:
    moves = {_number(source): _number(image) for source, image in box.get_permutation().items()}
    return permutation_operations(moves, qubits[::-1])


def _multiplexor(
    box: MultiplexorBox | MultiplexedTensoredU2Box, qubits: Qubits
) -> Operations | None:
    """One whose branches only flip targets is a table lookup."""
    branches = box.get_bitstring_op_pair_list()
    n = len(branches[0][0])
    if not 0 < n <= MAX_TABLE_INPUTS:
        return None
    table = [0] * (1 << n)
    for address, branch in branches:
        row = _flipped(branch)
        if row is None:
            return None
        table[_number(address)] = row
    function = BooleanFunction.from_table(table, n, len(qubits) - n)
    return (Query(function, "xor", qubits[:n][::-1], qubits[n:]),)


def _flipped(branch: Op | list[Op]) -> int | None:
    """Return the mask of the qubits that a branch flips, if it does nothing else."""
    if isinstance(branch, list):
        steps = [(op, i) for i, op in enumerate(branch)]
    elif isinstance(branch, CircBox):
        circuit = branch.get_circuit()
        if circuit.phase != 0 or circuit.has_implicit_wireswaps:
            return None
        places = {qubit: i for i, qubit in enumerate(circuit.qubits)}
        steps = [(step.op, places[step.qubits[0]] if step.qubits else 0) for step in circuit]
    else:
        steps = [(branch, 0)]
    mask = 0
    for op, place in steps:
        if op.type not in (OpType.X, OpType.noop):
            return None
        mask ^= (op.type == OpType.X) << place
    return mask


def _oracle(gate: Op, qubits: Qubits) -> Operations | None:
    query = boxed_query(gate, qubits)
    return None if query is None else (query,)


_ELEMENTARY = {OpType.H: "h", OpType.S: "s", OpType.Sdg: "sdg", OpType.T: "t", OpType.Tdg: "tdg"}

_READERS: dict[OpType, Callable[[Any, Qubits], Operations | None]] = {
    **dict.fromkeys(_ELEMENTARY, lambda op, q: (Elementary(_ELEMENTARY[op.type], q[0]),)),
    **dict.fromkeys((OpType.X, OpType.CX, OpType.CCX, OpType.CnX), _flip),
    **dict.fromkeys((OpType.Y, OpType.CY, OpType.CnY), _y),
    **dict.fromkeys((OpType.Z, OpType.CZ, OpType.CnZ), _sign),
    **dict.fromkeys((OpType.Phase, OpType.U1, OpType.CU1), _phase),
    **dict.fromkeys((OpType.MultiplexorBox, OpType.MultiplexedTensoredU2Box), _multiplexor),
    **dict.fromkeys(
        (OpType.Unitary2qBox, OpType.Unitary3qBox),
        lambda box, q: matrix_operations(box.get_unitary(), q[::-1]),
    ),
    OpType.SWAP: lambda op, q: swap(q[0], q[1]),
    OpType.CSWAP: lambda op, q: swap(q[1], q[2], closed(q[0])),
    OpType.QControlBox: _control_box,
    OpType.ToffoliBox: _toffoli_box,
    OpType.DiagonalBox: lambda box, q: diagonal_operations(box.get_diagonal().tolist(), q[::-1]),
    OpType.CustomGate: _oracle,
}
