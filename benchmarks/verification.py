"""The verifier: proofs of large oracles, two peers on the same circuits, and mutants.

python -m benchmarks.verification proofs --data DIR [--resynthesis] [--contracts ...] [NAME ...]
python -m benchmarks.verification peers --data DIR [--seconds 60] [NAME ...]
python -m benchmarks.verification mutants --data DIR [--count 1000] [--seed 0]

A NAME is a file in DIR/xag or DIR/tables without its suffix, gf2 to gf16, or a whole family:
netlists, tables or fields. Times are CPU seconds.
"""

import argparse
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from random import Random
from typing import Any

from benchmarks.peers import toffoli_form, within
from exact_t import BooleanFunction, Oracle, Verdict, functions, read, synthesize, verify
from tests.verify.ground_truth import is_right, named_inputs, shows_fault
from tests.verify.reference_circuits import mutant, needle_oracle, random_function

CONTRACTS = ("compute", "xor", "xor+m", "clean", "clean+m", "phase", "phase+m")
PEER_NAMES = ("gf2", "gf4", "ctrl", "int2float", "router", "cavlc")
MUTATED_NAMES = ("gf4", "gf8", "random_6_4_0", "thc_12_4", "ctrl", "router", "adder", "i2c", "max")
MOST_DENSE_QUBITS = 9
CONFIRMING_RUNS = 24
CLEARING_RUNS = 8


def named_functions(data: Path, names: list[str]) -> Iterator[tuple[str, BooleanFunction]]:
    """Yield each function that the names stand for."""
    paths = {
        path.stem: path for path in sorted([*data.glob("xag/*.v"), *data.glob("tables/*.json")])
    }
    families = {
        "netlists": [name for name, path in paths.items() if path.suffix == ".v"],
        "tables": [name for name, path in paths.items() if path.suffix == ".json"],
        "fields": [f"gf{n}" for n in range(2, 17)],
    }
    for name in [member for word in names or families for member in families.get(word, [word])]:
        yield name, read(paths[name]) if name in paths else functions.gf_mult(int(name[2:]))


def oracle_of(
    f: BooleanFunction, contract: str, resynthesis: bool = False
) -> tuple[BooleanFunction, Oracle]:
    """Synthesise f; under `phase`, its middle output. A contract with "+m" measures."""
    kind: Any = contract.removesuffix("+m")
    if kind == "phase" and f.table:
        rows = [row and row >> f.n_out // 2 & 1 for row in f.table]
        f = BooleanFunction.from_table(rows, f.n_in, 1)
    elif kind == "phase":
        xag = f.xag.cleaned()
        xag.outputs = [xag.outputs[f.n_out // 2]]
        f = BooleanFunction.from_xag(xag.cleaned())
    return f, synthesize(f, kind, measure=kind != contract, resynthesis=resynthesis)


def proofs(args: argparse.Namespace) -> bool:
    """Print each oracle's verdict, and the time to prove it beside the time to build it."""
    print("| function | contract | T | gates | verdict | synthesis | proof |\n" + "|---" * 7 + "|")
    tally, totals = Counter[str](), [0.0, 0.0]
    for name, whole in named_functions(args.data, args.names):
        for contract in args.contracts:
            start = time.process_time()
            f, oracle = oracle_of(whole, contract, args.resynthesis)
            built = time.process_time()
            status = verify(f, oracle).status
            times = built - start, time.process_time() - built
            tally[status] += 1
            totals = [total + spent for total, spent in zip(totals, times, strict=True)]
            sizes = f"{oracle.t_count:,} | {len(oracle.circuit.gates):,}"
            print(f"| {name} | {contract} | {sizes} | {status} | {times[0]:.2f} | {times[1]:.2f} |")
    print(f"\n{dict(tally)}; synthesis {totals[0]:.1f} s, proofs {totals[1]:.1f} s")
    return set(tally) == {"proven"}


def ask_pyzx(ours: str, reference: str, n_data: int) -> str:
    """Reduce one circuit and the inverse of the other, with the ancillas plugged."""
    import pyzx

    miter = pyzx.Circuit.from_qasm(ours)
    miter.add_circuit(pyzx.Circuit.from_qasm(reference).adjoint())
    graph, plugs = miter.to_graph(), "/" * n_data + "0" * (miter.qubits - n_data)
    graph.apply_state(plugs)
    graph.apply_effect(plugs)
    pyzx.full_reduce(graph)
    return "identity" if graph.is_id() else "not reduced"


def ask_qcec(ours: str, reference: str, n_data: int) -> str:
    """Run MQT QCEC with its defaults, with the ancillas marked."""
    from mqt import qcec
    from mqt.core.ir import QuantumComputation

    circuits = [QuantumComputation.from_qasm_str(text) for text in (ours, reference)]
    for circuit in circuits:
        for qubit in range(n_data, circuit.num_qubits):
            circuit.set_circuit_qubit_ancillary(qubit)
    return str(qcec.verify(*circuits).equivalence.name).replace("_", " ")


def timed(ask: Callable[..., str], *arguments: Any) -> str:
    """Return a peer's answer, and its CPU seconds."""
    start = time.process_time()
    return f"{ask(*arguments)}, {time.process_time() - start:.1f}"


def peers(args: argparse.Namespace) -> bool:
    """Compare unitary `xor` oracles with their Toffoli forms, by PyZX and by MQT QCEC."""
    from exact_t.circuit.qasm_writer import to_qasm

    print("| function | T | exact-t | PyZX | MQT QCEC |\n" + "|---" * 5 + "|")
    for name, f in named_functions(args.data, args.names or list(PEER_NAMES)):
        _, oracle = oracle_of(f, "xor")
        n_data = f.n_in + f.n_out
        n_qubits = max(oracle.n_qubits, n_data + len(f.xag.cleaned().gates))
        ours, reference = (
            to_qasm(oracle.circuit, {"q": n_qubits}, 2),
            toffoli_form(f, True, n_qubits),
        )
        if not verify(f, reference):
            return False
        start = time.process_time()
        cells = [f"{verify(f, ours).status}, {time.process_time() - start:.2f}"]
        cells += [
            within(args.seconds, timed, ask, ours, reference, n_data)
            for ask in (ask_pyzx, ask_qcec)
        ]
        print(f"| {name} | {oracle.t_count:,} | {' | '.join(cells)} |")
    return True


def small_mutants(random: Random) -> Iterator[tuple[str, str, bool]]:
    """Yield verdicts on mutants whose Kraus operators can be worked out in full."""
    while True:
        whole = random_function(random, random.randint(3, 4), random.randint(4, 8), 2)
        f, oracle = oracle_of(whole, random.choice(CONTRACTS))
        for _ in range(4 if oracle.t_count and oracle.n_qubits <= MOST_DENSE_QUBITS else 0):
            changed = mutant(oracle, random)
            yield "small", verify(f, changed).status, is_right(f, changed)


def large_mutants(data: Path, random: Random) -> Iterator[tuple[str, str, bool]]:
    """Yield verdicts on mutants of benchmark oracles, with the finding of a sparse simulator."""
    named = named_functions(data, list(MUTATED_NAMES))
    subjects = [oracle_of(f, contract) for _, f in named for contract in CONTRACTS]
    while True:
        f, oracle = random.choice([subject for subject in subjects if subject[1].t_count])
        changed = mutant(oracle, random)
        verdict = verify(f, changed)
        yield "large", verdict.status, seems_right(f, changed, verdict, random)


def seems_right(f: BooleanFunction, oracle: Oracle, verdict: Verdict, random: Random) -> bool:
    """Simulate the counterexample beside random inputs, or else random inputs alone."""
    shown = named_inputs(verdict)
    for _ in range(CONFIRMING_RUNS if shown else CLEARING_RUNS):
        inputs = list(shown)
        while len(inputs) < (1 if shown and not oracle.measurements else 3):
            x = random.getrandbits(f.n_in)
            inputs += [x] * (f(x) is not None)
        if shows_fault(f, oracle, inputs, random):
            return False
    return True


def mutants(args: argparse.Namespace) -> bool:
    """Judge mutants: half small, half large, and one that is wrong on 1 input in 2^32."""
    random, f = Random(args.seed), functions.adder(16)
    needle = needle_oracle(f, random.getrandbits(32), random)
    verdict = verify(f, needle)
    tally = Counter([("1 in 2^32", verdict.status, seems_right(f, needle, verdict, random))])
    small, large = small_mutants(random), large_mutants(args.data, random)
    tally.update(next(large if i % 2 else small) for i in range(args.count - 1))
    print("| mutants | simulator | verdict | count |\n" + "|---" * 4 + "|")
    for (kind, status, right), count in sorted(tally.items()):
        print(f"| {kind} | {'right' if right else 'wrong'} | {status} | {count} |")
    return all(status == ("proven" if right else "refuted") for _, status, right in tally)


def main() -> int:
    """Run one part. The exit status is 1 if it missed."""
    parts = {part.__name__: part for part in (proofs, peers, mutants)}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("part", choices=parts)
    parser.add_argument("names", nargs="*", metavar="NAME")
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--contracts", nargs="+", choices=CONTRACTS, default=CONTRACTS)
    parser.add_argument("--resynthesis", action="store_true")
    parser.add_argument("--seconds", type=int, default=60)
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_intermixed_args()
    return 0 if parts[args.part](args) else 1


if __name__ == "__main__":
    sys.exit(main())
