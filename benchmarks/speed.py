"""Whole commands, with their checks on, against peers and against ourselves, in one run.

Each time is the least of a few runs on the clock, after one that fills numba's cache.
"""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.peers import toffoli_form
from benchmarks.report import argument_parser, print_table
from exact_t import read

ROUNDS = 5
COLD_ROUNDS = 20
SECONDS_FOR_ROUNDS = 20
GROVER = """
from qiskit import QuantumCircuit
from qiskit.circuit.library import PhaseOracleGate
from qiskit.transpiler import PassManager, generate_preset_pass_manager

circuit = QuantumCircuit(4)
circuit.h(range(4))
for _ in range(2):
    circuit.append(PhaseOracleGate("(a | b) & (~a | c) & (~b | ~d) & (c ^ d)"), range(4))
    circuit.h(range(4))
    circuit.append(PhaseOracleGate("~a & ~b & ~c & ~d"), range(4))
    circuit.h(range(4))
manager = generate_preset_pass_manager(2, basis_gates=["cx", "rz", "sx", "x"])
{ours}
manager.run(circuit)
"""
OUR_LINES = """
from exact_t_qiskit import ExactTSynthesis
manager.pre_init = PassManager([ExactTSynthesis()])
"""


class Usage(NamedTuple):
    seconds: float
    mebibytes: float


def run_once(*arguments: object) -> Usage:
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"failed: {arguments}")
    return Usage(time.perf_counter() - start, usage.ru_maxrss / 1024)


def run(*arguments: object) -> Usage:
    runs: list[Usage] = []
    while len(runs) < ROUNDS and sum(usage.seconds for usage in runs) < SECONDS_FOR_ROUNDS:
        runs.append(run_once(*arguments))
    return min(runs)


def synth(path: Path, folder: Path, *options: str) -> Usage:
    output = folder / "out.qasm"
    return run("-m", "exact_t", "synth", path, "--oracle", "compute", "-o", output, *options)


def peer(name: str, path: Path, folder: Path) -> Usage:
    (folder / "peer.qasm").write_text(toffoli_form(read(path), undo=False))
    return run("-m", "benchmarks.peers", name, folder / "peer.qasm")


def grover() -> tuple[Usage, Usage]:
    """Time a cold process with us and without, in turns, since drift would swamp the difference."""
    scripts = [GROVER.format(ours=lines) for lines in (OUR_LINES, "")]
    rounds = [[run_once("-c", script) for script in scripts] for _ in range(COLD_ROUNDS)]
    return min(ours for ours, _ in rounds), min(theirs for _, theirs in rounds)


def chained(path: Path, copies: int, folder: Path) -> Path:
    """Write copies of a netlist in series, each on the inputs XOR the outputs of the one before."""
    xag, random = read(path).xag, Random(0)
    inputs = [f"x{i}" for i in range(xag.n_in)]
    lines, results = [], []
    for copy in range(copies):
        wires = ["1'b0", *(f"c{copy}_{node}" for node in range(1, len(xag)))]
        for wire, x in zip(wires[1:], random.sample(inputs, len(inputs)), strict=False):
            lines.append(f"assign {wire} = {x}{f' ^ {random.choice(results)}' if results else ''};")
        for node in xag.gates:
            a, b = ("~" * (f & 1) + wires[f >> 1] for f in (xag.left[node], xag.right[node]))
            lines.append(f"assign {wires[node]} = {a} {'^&'[xag.is_and[node]]} {b};")
        results = ["~" * (literal & 1) + wires[literal >> 1] for literal in xag.outputs]
    outputs = [f"y{k}" for k in range(len(results))]
    lines += [f"assign {y} = {result};" for y, result in zip(outputs, results, strict=True)]
    ports = f"input {', '.join(inputs)}, output {', '.join(outputs)}"
    target = folder / f"chain{copies}.v"
    target.write_text("\n".join([f"module top({ports});", *lines, "endmodule"]))
    return target


def rows(data: Path, folder: Path) -> Iterator[list[object]]:
    def faster(work: str, against: str, ours: Usage, theirs: Usage) -> list[object]:
        ratio = f"{theirs.seconds / ours.seconds:.1f}× faster"
        return [work, against, ours.seconds, theirs.seconds, ratio]

    multiplier, cavlc = data / "xag/multiplier.v", data / "xag/cavlc.v"
    synth(multiplier, folder)
    for path, name in ((multiplier, "Qiskit"), (cavlc, "full_reduce")):
        theirs = peer(name, path, folder)
        for effort in ("fast", "default"):
            ours = synth(path, folder, "--effort", effort)
            yield faster(f"`{path.name}`, {effort} effort", name, ours, theirs)
    ours, theirs = grover()
    ratio = f"{ours.seconds / theirs.seconds:.2f}× the time"
    yield ["Grover on 4 qubits, cold process", "Qiskit alone", ours.seconds, theirs.seconds, ratio]
    for effort in ("fast", "default"):
        one, ten = (
            synth(chained(multiplier, n, folder), folder, "--effort", effort) for n in (1, 10)
        )
        ratio = (
            f"{ten.seconds / one.seconds:.1f}× time, {ten.mebibytes / one.mebibytes:.1f}× memory"
        )
        yield [f"10 multipliers, {effort} effort", "1 multiplier", ten.seconds, one.seconds, ratio]
    for effort in ("fast", "default"):
        hyp = synth(data / "epfl/hyp.aig", folder, "--effort", effort)
        yield [f"`hyp.aig`, {effort} effort", None, hyp.seconds, None, f"{hyp.mebibytes:,.0f} MiB"]


def main() -> None:
    data = argument_parser(__doc__).parse_args().data
    with TemporaryDirectory() as scratch:
        # Users' installs have bytecode, so let every process keep its own.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        headings = ["work", "against", "our seconds", "theirs", "result"]
        print_table("Speed", headings, rows(data, Path(scratch)))


if __name__ == "__main__":
    main()
