"""Take two oracles through Qiskit and tket, check them, and print the T counts.

Each unitary result is run on the host's own simulator, beside the circuit that it came from. Each
measured one is proven by exact-t's verifier, since neither of those simulators can measure. Without
the pass, our gate and our box are plain multi-controlled X gates to their hosts.
"""

from itertools import combinations

import numpy as np
from pytket import Circuit, OpType
from pytket.passes import AutoRebase, DecomposeBoxes, RemoveRedundancies
from qiskit.circuit import Gate, QuantumCircuit
from qiskit.circuit.library import BitFlipOracleGate
from qiskit.quantum_info import Statevector
from qiskit.transpiler import generate_preset_clifford_t_pass_manager

from exact_t import BooleanFunction
from exact_t.functions import gf_mult
from exact_t_qiskit import ExactTSynthesis, OracleGate
from exact_t_tket import ExactTPass, oracle_box

MAJORITY = " | ".join(" & ".join(three) for three in combinations("abcde", 3))
TKET_SIMULATES = 11  # qubits


def through_qiskit(gate: Gate) -> tuple[str, int, int]:
    """Return the T counts of Qiskit alone, with our pass, and with measurement."""
    n = gate.num_qubits
    circuit = QuantumCircuit(n)
    circuit.append(gate, range(n))

    unitary = ExactTSynthesis()(circuit)
    measured = ExactTSynthesis(measure=True, verify=True)(circuit)
    state = Statevector(np.random.default_rng(0).normal(size=(2**n, 2)) @ [1, 1j])
    ancillas = Statevector.from_int(0, 2 ** (unitary.num_qubits - n))
    require_equal(state.expand(ancillas).evolve(unitary), state.evolve(circuit).expand(ancillas))

    roomy = QuantumCircuit(2 * n).compose(circuit, range(n))  # Qiskit gets ancillas too.
    alone = generate_preset_clifford_t_pass_manager(2).run(roomy)
    own, ours, fewer = (
        sum(step.name in ("t", "tdg") for step in each.data) for each in (alone, unitary, measured)
    )
    return str(own), ours, fewer


def through_tket(f: BooleanFunction) -> tuple[str, int, int]:
    """Return the T counts of tket alone, with our pass, and with measurement."""
    n = f.n_in + f.n_out
    circuit = Circuit(n).add_gate(oracle_box(f), range(n))

    unitary, measured, alone = circuit.copy(), circuit.copy(), circuit.copy()
    ExactTPass(max_ancillas=TKET_SIMULATES - n).apply(unitary)
    ExactTPass(measure=True, verify=True).apply(measured)
    state = np.random.default_rng(0).normal(size=(2**n, 2)) @ [[1], [1j]]
    ancillas = np.eye(2 ** (unitary.n_qubits - n), 1)
    require_equal(
        unitary.get_unitary_times_other(np.kron(state, ancillas)),
        np.kron(circuit.get_unitary_times_other(state), ancillas),
    )

    for step in (DecomposeBoxes(), AutoRebase({OpType.CX, OpType.H, OpType.Rz})):
        step.apply(alone)
    RemoveRedundancies().apply(alone)
    eighths = [round(4 * rotation.params[0], 6) for rotation in alone.ops_of_type(OpType.Rz)]
    own, finer = sum(angle % 2 == 1 for angle in eighths), sum(angle % 1 > 0 for angle in eighths)
    ours, fewer = (
        each.n_gates_of_type(OpType.T) + each.n_gates_of_type(OpType.Tdg)
        for each in (unitary, measured)
    )
    return f"{own} + {finer} finer rotations" if finer else str(own), ours, fewer


def require_equal(found: object, expected: object) -> None:
    """Stop unless two states are equal, global phase included."""
    if not np.allclose(np.asarray(found), np.asarray(expected)):
        raise SystemExit("the rewritten circuit acts differently")


def main() -> None:
    row = "{:<20}{:<8}{:>26}{:>10}{:>20}".format
    print("T gates for |x>|y> -> |x>|y xor f(x)>\n")
    print(row("f", "host", "the host alone", "exact-t", "exact-t, measuring"))
    product, majority = gf_mult(3), BooleanFunction.from_expression(MAJORITY)
    print(row("product in GF(2^3)", "Qiskit", *through_qiskit(OracleGate(product))))
    print(row("product in GF(2^3)", "tket", *through_tket(product)))
    print(row("majority of 5", "Qiskit", *through_qiskit(BitFlipOracleGate(MAJORITY))))
    print(row("majority of 5", "tket", *through_tket(majority)))
    print("\nEvery circuit was checked, phases included.")


if __name__ == "__main__":
    main()
