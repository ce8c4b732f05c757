"""The PREPARE step of qubitization for the hydrogen molecule, by alias sampling, in Qiskit.

The index register is to read j with probability |c_j| / Σ|c|. It starts uniform. A table gives
each index an alias and a threshold, and the index is swapped for its alias unless a random word
falls below the threshold.
"""

import numpy as np
from qiskit import QuantumCircuit, QuantumRegister
from qiskit_aer import AerSimulator

from exact_t import BooleanFunction
from exact_t.functions import comparator
from exact_t_qiskit import ExactTSynthesis, OracleGate

# In hartree: the 14 Pauli terms of H₂ at 0.74 Å, in a minimal basis under Jordan–Wigner.
COEFFICIENTS = [0.171, 0.171, -0.223, -0.223, 0.169, 0.174, 0.121, 0.121, 0.166, 0.166]
COEFFICIENTS += [0.045, 0.045, -0.045, -0.045]
INDEX_BITS, PRECISION = 4, 3


def rounded_shares(chances: np.ndarray) -> np.ndarray:
    """Split 2^(INDEX_BITS + PRECISION) equal shares among the terms."""
    edges = np.rint(np.cumsum(chances) * 2 ** (INDEX_BITS + PRECISION)).astype(int)
    return np.diff(edges, prepend=0)


def alias_table(shares: np.ndarray) -> list[int]:
    """Walker's method. Each row holds the alias, and above it the shares that the index keeps."""
    full, left = 2**PRECISION, shares.tolist()
    rows = list(range(len(left)))  # An index that is its own alias keeps all.
    waiting = set(rows)
    while poor := [j for j in sorted(waiting) if left[j] < full]:
        j, alias = poor[0], max(sorted(waiting), key=left.__getitem__)
        rows[j] = alias | left[j] << INDEX_BITS
        left[alias] -= full - left[j]
        waiting.remove(j)
    return rows


def prepare(table: list[int]) -> QuantumCircuit:
    index, alias = QuantumRegister(INDEX_BITS, "index"), QuantumRegister(INDEX_BITS, "alias")
    keep, dice = QuantumRegister(PRECISION, "keep"), QuantumRegister(PRECISION, "dice")
    flag = QuantumRegister(1, "flag")
    circuit = QuantumCircuit(index, alias, keep, dice, flag)
    circuit.h([*index, *dice])
    lookup = BooleanFunction.from_table(table, INDEX_BITS, INDEX_BITS + PRECISION)
    circuit.append(OracleGate(lookup, "clean", label="lookup"), [*index, *alias, *keep])
    circuit.append(OracleGate(comparator(PRECISION, ">="), "clean"), [*dice, *keep, *flag])
    for a, b in zip(index, alias, strict=True):
        circuit.cswap(flag[0], a, b)
    return circuit


def main() -> None:
    wanted = np.pad(np.abs(COEFFICIENTS), (0, 2**INDEX_BITS - len(COEFFICIENTS)))
    wanted /= wanted.sum()
    shares = rounded_shares(wanted)

    synthesis = ExactTSynthesis(max_ancillas=3, clean_qubits="all")
    compiled = synthesis(prepare(alias_table(shares)))
    print(synthesis.report)

    compiled.save_probabilities(range(INDEX_BITS))
    found = AerSimulator().run(compiled, shots=1).result().data()["probabilities"]
    print(f"\nEach probability is within {abs(found - wanted).max():.4f} of |c_j| / sum |c|.")
    if not np.allclose(found, shares / shares.sum()):
        raise SystemExit("the probabilities are not those of the table")


if __name__ == "__main__":
    main()
