"""T counts of the pass on Toffoli networks, beside PyZX's and the best published.

    python benchmarks/toffoli.py --data DIR [--effort high] [--verify] [NAME ...]

DIR/toffoli holds the OpenQASM files of Amy's benchmark set (meamy/feynman).
"""

import argparse
import re
from pathlib import Path

from exact_t.circuit.gates import Circuit
from exact_t.options import EFFORTS, Effort
from exact_t.reversible.operations import Elementary, Flip, Instruction, Operation, Sign, closed
from exact_t.reversible.rewrite import Rewriter

# PyZX's full_reduce, the best published unitary circuit, and the best with Hadamard gadgets.
PEERS = {
    "tof_3": (15, 15, 13),
    "tof_5": (31, 31, 25),
    "tof_10": (71, 71, 55),
    "barenco_tof_3": (16, 16, 13),
    "barenco_tof_5": (40, 32, 33),
    "barenco_tof_10": (100, 72, 83),
    "mod5_4": (8, 7, 7),
    "vbe_adder_3": (24, 24, 19),
    "csla_mux_3": (62, 45, 39),
    "rc_adder_6": (47, 47, 37),
    "mod_mult_55": (35, 20, 17),
    "mod_red_21": (73, 73, 51),
    "qcla_com_7": (95, 91, 59),
    "qcla_adder_10": (162, 158, 107),
    "adder_8": (173, 167, 117),
}


def read_network(path: Path) -> tuple[list[Instruction], int]:
    """Read a file of the set, which has one register and one gate a line."""
    instructions, n_qubits = [], 0
    for line in path.read_text().splitlines():
        name, qubits = line.partition(" ")[0], [int(q) for q in re.findall(r"\[(\d+)\]", line)]
        if name == "qreg":
            n_qubits = qubits[0]
        elif qubits:
            instructions.append(Instruction((_operation(name, qubits),), name))
    return instructions, n_qubits


def _operation(name: str, qubits: list[int]) -> Operation:
    if name in ("x", "cx", "ccx"):
        return Flip(qubits[-1], closed(*qubits[:-1]))
    if name in ("z", "cz", "ccz"):
        return Sign(closed(*qubits))
    if name in ("h", "s", "sdg", "t", "tdg"):
        return Elementary(name, qubits[0])
    raise SystemExit(f"{name!r} is not a gate of a Toffoli network")


def rewritten(
    path: Path,
    measure: bool,
    max_ancillas: int | None = None,
    effort: Effort = "default",
    verify: bool = False,
) -> Circuit:
    """Return the gates that the pass makes of a file."""
    instructions, n_qubits = read_network(path)
    result = Rewriter(measure, effort, max_ancillas, verify=verify).rewrite(instructions, n_qubits)
    circuit = Circuit(n_qubits + result.n_ancillas)
    for step in result.steps:
        if isinstance(step, Circuit):
            circuit.extend(step)
        elif step.label in ("ccx", "ccz"):
            raise SystemExit(f"{path.name}: the pass has left a Toffoli")
        else:
            circuit.add(step.label, *step.operations[0].qubits)
    return circuit


def cell(circuit: Circuit, n_qubits: int) -> str:
    """Return the T count, and the ancillas if there are any."""
    n_ancillas = circuit.n_qubits - n_qubits
    return f"{circuit.t_count}" + f" ({n_ancillas})" * bool(n_ancillas)


def main() -> None:
    parser = argparse.ArgumentParser(description="T counts of the pass on Toffoli networks.")
    parser.add_argument("names", nargs="*", help="circuits to run; by default all")
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--effort", choices=EFFORTS, default="default")
    parser.add_argument("--verify", action="store_true", help="prove each result")
    args = parser.parse_args()
    folder = args.data / "toffoli"
    print("Our columns give T (ancillas).\n")
    print(
        "| circuit | as written | PyZX | best unitary | unitary, no ancilla | unitary "
        "| best with gadgets | measured |\n|---|---|---|---|---|---|---|---|"
    )
    for name in args.names or sorted(path.stem for path in folder.glob("*.qasm")):
        path = folder / f"{name}.qasm"
        instructions, n_qubits = read_network(path)
        written = 7 * sum(gate.label in ("ccx", "ccz") for gate in instructions)
        pyzx, best, gadgets = PEERS.get(name, ("", "", ""))
        tight, unitary, measured = (
            cell(rewritten(path, measure, budget, args.effort, args.verify), n_qubits)
            for measure, budget in ((False, 0), (False, None), (True, None))
        )
        cells = (name, written, pyzx, best, tight, unitary, gadgets, measured)
        print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    main()
