"""Qiskit, tket and PyZX on a Toffoli network, each in a process of its own with a time limit.

`python -m benchmarks.peers NAME FILE.qasm` runs one as a whole command, for the speed benchmark.
"""

import multiprocessing
import sys
from collections.abc import Callable, Iterable, Sequence
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from benchmarks.report import Costs
from exact_t import BooleanFunction
from exact_t.circuit.gates import Circuit


def toffoli_form(f: BooleanFunction, undo: bool, n_qubits: int = 0) -> str:
    """Return OpenQASM with one ancilla for each gate of the XAG, and a Toffoli for each AND.

    It keeps the `compute` contract, or with `undo` the `xor` contract.
    """
    xag = f.xag.cleaned()
    wires = ["", *[f"q[{i + f.n_out * (i >= f.n_in)}]" for i in range(len(xag) - 1)]]
    compute, copy = [], []
    for node in xag.gates:
        fanins = xag.left[node], xag.right[node]
        a, b, c = wires[fanins[0] >> 1], wires[fanins[1] >> 1], wires[node]
        flips = [f"x {wires[literal >> 1]};" for literal in fanins if literal & 1]
        gates = [f"ccx {a},{b},{c};"] if xag.is_and[node] else [f"cx {a},{c};", f"cx {b},{c};"]
        compute += [*flips, *gates, *flips]
    for i, literal in enumerate(xag.outputs, f.n_in):
        copy += [f"cx {wires[literal >> 1]},q[{i}];"] * (literal > 1)
        copy += [f"x q[{i}];"] * (literal & 1)
    size = max(n_qubits, len(xag) - 1 + f.n_out)
    head = ["OPENQASM 2.0;", 'include "qelib1.inc";', f"qreg q[{size}];"]
    return "\n".join([*head, *compute, *copy, *compute[::-1] * undo])


def by_qiskit(qasm: str) -> Costs:
    """Run Qiskit's Clifford+T pipeline at level 2."""
    from qiskit import qasm2
    from qiskit.transpiler import generate_preset_clifford_t_pass_manager

    result = generate_preset_clifford_t_pass_manager(2).run(qasm2.loads(qasm))
    place = {qubit: i for i, qubit in enumerate(result.qubits)}
    gates = ((g.name in ("t", "tdg"), [place[q] for q in g.qubits]) for g in result.data)
    return _costs(result.num_qubits, gates)


def by_tket(qasm: str) -> Costs:
    """Decompose the Toffolis, then commute and cancel gates."""
    from pytket import OpType, passes
    from pytket.qasm import circuit_from_qasm_str

    circuit = circuit_from_qasm_str(qasm)
    passes.DecomposeMultiQubitsCX().apply(circuit)
    passes.AutoRebase({OpType.CX, OpType.H, OpType.Rz, OpType.X}).apply(circuit)
    for step in (passes.RemoveRedundancies, passes.CommuteThroughMultis, passes.RemoveRedundancies):
        step().apply(circuit)
    gates = (
        (g.op.type == OpType.Rz and round(4 * g.op.params[0]) % 2, [q.index[0] for q in g.qubits])
        for g in circuit
    )
    return _costs(circuit.n_qubits, gates)


def by_pyzx(qasm: str) -> Costs:
    """Run PyZX's `full_reduce`, and extract a circuit."""
    import pyzx

    graph = _reduced(qasm)
    circuit = pyzx.extract_circuit(graph).to_basic_gates()
    gates = (
        (gate.tcount() > 0, [getattr(gate, w) for w in ("control", "target") if hasattr(gate, w)])
        for gate in circuit.gates
    )
    return _costs(circuit.qubits, gates)


PEERS = {"Qiskit": by_qiskit, "tket": by_tket, "PyZX": by_pyzx}


def within(seconds: float, work: Callable[..., Any], *arguments: Any) -> Any:
    """Return what a function does in another process, or why it did not."""
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_answer, args=(sender, work, arguments))
    process.start()
    sender.close()
    try:
        return receiver.recv() if receiver.poll(seconds) else f"none in {seconds:g} s"
    except EOFError:
        return "failed"
    finally:
        process.kill()
        process.join()


def _answer(pipe: Connection, work: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
    pipe.send(work(*arguments))


def _reduced(qasm: str) -> Any:
    import pyzx

    graph = pyzx.Circuit.from_qasm(qasm).to_basic_gates().to_graph()
    pyzx.full_reduce(graph)
    return graph


def _costs(n_qubits: int, gates: Iterable[tuple[bool, Sequence[int]]]) -> Costs:
    """Count a peer's gates as ours are counted. Each is (whether it is a T, its qubits)."""
    circuit = Circuit(n_qubits)
    for is_t, qubits in gates:
        if is_t or len(qubits) == 2:
            circuit.add("t" if is_t else "cx", *qubits)
    return Costs.of(circuit)


if __name__ == "__main__":
    text = Path(sys.argv[2]).read_text()
    if sys.argv[1] == "full_reduce":
        _reduced(text)
    else:
        PEERS[sys.argv[1]](text)
