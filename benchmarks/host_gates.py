"""The hosts' own gates and boxes, through each host alone and through our passes.

Qiskit alone is its Clifford+T pipeline at level 2, with as many clean ancillas as the gate has
qubits. tket adds no ancillas, so it needs rotations finer than T from three controls on: its
figure is that of its decomposition into gates with n controls, at the usual 8n − 9 each.
"""

import argparse
import random
from collections.abc import Iterator
from itertools import combinations

from pytket.circuit import Circuit as TketCircuit
from pytket.circuit import Conditional, Op, OpType, ToffoliBox, ToffoliBoxSynthStrat
from qiskit.circuit import Gate, QuantumCircuit, library
from qiskit.transpiler import generate_preset_clifford_t_pass_manager

from exact_t.circuit.costs import t_depth
from exact_t.circuit.gates import NONE, Circuit
from exact_t.options import EFFORTS, Effort
from exact_t_qiskit import ExactTSynthesis
from exact_t_tket import ExactTPass
from exact_t_tket.host_prices import host_t_count

PRESENT = [0xC, 0x5, 0x6, 0xB, 0x9, 0x0, 0xA, 0xD, 0x3, 0xE, 0xF, 0x8, 0x4, 0x7, 0x1, 0x2]
MAJORITY = " | ".join(" & ".join(three) for three in combinations("abcde", 3))


def toffoli_box(images: list[int]) -> ToffoliBox:
    """Return a permutation, to be decomposed by the strategy that needs no rotations."""
    width = len(images).bit_length() - 1
    states = [tuple(bit == "1" for bit in f"{x:0{width}b}") for x in range(len(images))]
    pairs = {states[x]: states[y] for x, y in enumerate(images)}
    return ToffoliBox(pairs, ToffoliBoxSynthStrat.Cycle)


def cnx(n_controls: int) -> Op:
    """Return the op, which has a width only once it is in a circuit."""
    return (
        TketCircuit(n_controls + 1).add_gate(OpType.CnX, range(n_controls + 1)).get_commands()[0].op
    )


GATES: dict[str, Gate | Op] = {
    "`CCXGate`": library.CCXGate(),
    **{f"`MCXGate({n})`": library.MCXGate(n) for n in (3, 5, 10)},
    "`BitFlipOracleGate`, majority of 5": library.BitFlipOracleGate(MAJORITY),
    "`BitFlipOracleGate`, inner product of 4 + 4 bits": library.BitFlipOracleGate(
        "a & e ^ b & f ^ c & g ^ d & h"
    ),
    "`IntegerComparatorGate(8, 100)`": library.IntegerComparatorGate(8, 100),
    "`ModularAdderGate(8)`": library.ModularAdderGate(8),
    "`HalfAdderGate(8)`": library.HalfAdderGate(8),
    "`MultiplierGate(4)`": library.MultiplierGate(4),
    "`WeightedSumGate`, weights 1 to 6": library.WeightedSumGate(6, [1, 2, 3, 4, 5, 6]),
    "`CCX`": Op.create(OpType.CCX),
    **{f"`CnX`, {n} controls": cnx(n) for n in (3, 5, 10)},
    "`ToffoliBox`, the PRESENT S-box": toffoli_box(PRESENT),
    "`ToffoliBox`, a random 6-bit permutation": toffoli_box(random.Random(0).sample(range(64), 64)),
}


def rewritten(gate: Gate | Op, measure: bool, effort: Effort = "default") -> Circuit:
    """Take a gate through its host's pass, and read back the gates that came out."""
    if isinstance(gate, Gate):
        synthesis = ExactTSynthesis(measure, effort)
        return _from_qiskit(synthesis(_qiskit_circuit(gate, gate.num_qubits)))
    circuit = TketCircuit(gate.n_qubits).add_gate(gate, range(gate.n_qubits))
    ExactTPass(measure, effort).apply(circuit)
    return _from_tket(circuit)


def host_alone(gate: Gate | Op) -> int | None:
    """Return the host's own T count."""
    if isinstance(gate, Op):
        return host_t_count(gate)
    circuit = _qiskit_circuit(gate, 2 * gate.num_qubits)
    counts = generate_preset_clifford_t_pass_manager(2).run(circuit).count_ops()
    return counts.get("t", 0) + counts.get("tdg", 0)


def _qiskit_circuit(gate: Gate, n_qubits: int) -> QuantumCircuit:
    circuit = QuantumCircuit(n_qubits)
    circuit.append(gate, range(gate.num_qubits))
    return circuit


def _from_qiskit(source: QuantumCircuit) -> Circuit:
    circuit = Circuit(source.num_qubits, n_clbits=source.num_clbits)
    for step in source.data:
        is_conditional = step.name == "if_else"
        (inner,) = step.operation.blocks[0].data if is_conditional else (step,)
        qubits = [source.find_bit(qubit).index for qubit in step.qubits]
        _add(circuit, inner.name, qubits, is_conditional)
    return circuit


def _from_tket(source: TketCircuit) -> Circuit:
    circuit, qubits = Circuit(source.n_qubits, n_clbits=source.n_bits), source.qubits
    for step in source:
        op = step.op.op if isinstance(step.op, Conditional) else step.op
        places = [qubits.index(qubit) for qubit in step.qubits]
        _add(circuit, op.type.name.lower(), places, isinstance(step.op, Conditional))
    return circuit


def _add(circuit: Circuit, name: str, qubits: list[int], is_conditional: bool) -> None:
    if name not in ("x", "z", "h", "s", "sdg", "t", "tdg", "cx", "cz", "measure", "reset"):
        raise SystemExit(f"the pass has left a gate {name!r}")
    second = 0 if name == "measure" else qubits[1] if len(qubits) == 2 else NONE
    circuit.add(name, qubits[0], second, 0 if is_conditional else NONE)


def table(effort: Effort = "default") -> Iterator[str]:
    """Yield the lines of a Markdown table."""
    costs = ["qubits", "CNOTs", "T-depth"]
    header = ["host", "gate", "host's T", "unitary T", *costs, "measured T", *costs]
    yield f"| {' | '.join(header)} |"
    yield "|---|---|" + "--:|" * (len(header) - 2)
    for name, gate in GATES.items():
        row = ["Qiskit" if isinstance(gate, Gate) else "tket", name, host_alone(gate)]
        for measure in (False, True):
            circuit = rewritten(gate, measure, effort)
            row += [circuit.t_count, circuit.n_qubits, circuit.count("cx", "cz"), t_depth(circuit)]
        yield f"| {' | '.join(map(str, row))} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--effort", choices=EFFORTS, default="default")
    parser.add_argument("--data", help="not needed: this benchmark makes its own inputs")
    for line in table(parser.parse_args().effort):
        print(line, flush=True)


if __name__ == "__main__":
    main()
