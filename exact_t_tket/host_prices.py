"""What tket's own decomposition of a box costs."""

from pytket.circuit import Circuit, Op, OpType
from pytket.passes import AutoRebase, DecomposeBoxes

# tket takes exponential time on a box, so it is not asked above so many qubits.
_MAX_QUBITS = 8

_MANY_CONTROLS = {OpType.CCX, OpType.CnX, OpType.CnY, OpType.CnZ}
_BASIS = {OpType.CX, OpType.H, OpType.Rz, *_MANY_CONTROLS}


def host_t_count(box: Op) -> int | None:
    """Return the T count of the decomposed box, or None if it needs finer rotations.

    A gate with n ≥ 2 controls counts 8n − 9, its usual price with clean ancillas.
    """
    if box.n_qubits > _MAX_QUBITS and not box.is_gate():
        return None
    circuit = Circuit(box.n_qubits).add_gate(box, range(box.n_qubits))
    DecomposeBoxes().apply(circuit)
    AutoRebase(_BASIS).apply(circuit)
    count = 0
    for step in circuit:
        if step.op.type in _MANY_CONTROLS:
            count += max(0, 8 * (len(step.args) - 1) - 9)
        elif step.op.type == OpType.Rz:
            eighths = 4 * float(step.op.params[0])
            if abs(eighths - round(eighths)) > 1e-9:
                return None
            count += round(eighths) % 2
    return count
