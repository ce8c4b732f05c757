"""A circuit, together with the contract that it keeps."""

from dataclasses import dataclass

from exact_t.circuit.gates import Circuit
from exact_t.options import Contract


@dataclass(frozen=True)
class Oracle:
    """A Clifford+T oracle. Its qubits are the inputs, then the outputs, then the ancillas.

    Under the `phase` contract there are no output qubits, and `n_out` is 0.
    """

    circuit: Circuit
    contract: Contract
    n_in: int
    n_out: int
