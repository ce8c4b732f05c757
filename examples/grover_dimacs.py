"""Grover's search for an assignment that satisfies a DIMACS file, in Qiskit.

Usage: python grover_dimacs.py [FILE.cnf]
"""

import sys
from math import asin, pi, sqrt
from pathlib import Path

from qiskit import QuantumCircuit
from qiskit.circuit.library import grover_operator
from qiskit_aer import AerSimulator

import exact_t
from exact_t_qiskit import ExactTSynthesis, OracleGate, original_counts

SEATING = Path(__file__).with_name("seating.cnf")
SHOTS = 8


def main(path: Path = SEATING) -> None:
    formula = exact_t.read(path)
    n = formula.n_in
    n_solutions = formula.truth_tables()[0].bit_count()  # A real search would have to guess this.
    if not n_solutions:
        raise SystemExit(f"{path} has no solution")
    rounds = int(pi / 4 / asin(sqrt(n_solutions / 2**n)))

    oracle = QuantumCircuit(n)
    oracle.append(OracleGate(formula, oracle="phase"), range(n))
    search = QuantumCircuit(n)
    search.h(range(n))
    for _ in range(rounds):
        search.compose(grover_operator(oracle), inplace=True)
    search.measure_all()

    synthesis = ExactTSynthesis(measure=True)
    compiled = synthesis(search)
    print(synthesis.report)

    simulator = AerSimulator(method="matrix_product_state", seed_simulator=0)
    counts = original_counts(simulator.run(compiled, shots=SHOTS).result().get_counts(), compiled)
    best = max(counts, key=counts.__getitem__)
    literals = [i + 1 if bit == "1" else -i - 1 for i, bit in enumerate(reversed(best))]
    print(f"\n{counts[best]} of {SHOTS} shots give", *literals)
    if not formula(int(best, 2)):
        raise SystemExit("which does not satisfy the formula")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:2]))
