"""Counts as they were before the pass added its classical register."""

from collections.abc import Mapping

from qiskit.circuit import QuantumCircuit

from exact_t.errors import ExactTError
from exact_t_qiskit.writing import OUTCOME_REGISTER


def original_counts(counts: Mapping[str, int], circuit: QuantumCircuit) -> dict[str, int]:
    """Take the register that `measure=True` adds out of the keys, and sum the equal ones.

    `circuit` is the one that was run.

    >>> from qiskit.circuit import ClassicalRegister
    >>> circuit = QuantumCircuit(ClassicalRegister(2), ClassicalRegister(1, "exact_t_outcome"))
    >>> original_counts({"0 10": 3, "1 10": 4, "1 00": 1}, circuit)
    {'10': 7, '00': 1}
    """
    n_bits = circuit.num_clbits
    dropped = {
        n_bits - 1 - circuit.find_bit(register[0]).index
        for register in circuit.cregs
        if register.name.rstrip("_") == OUTCOME_REGISTER and register.size == 1
    }
    merged: dict[str, int] = {}
    for key, count in counts.items():
        places = [i for i, digit in enumerate(str(key)) if digit != " "]
        if not isinstance(key, str) or len(places) != n_bits or key.strip("01 "):
            raise ExactTError(f"the key {key!r} is not the {n_bits} classical bits of the circuit")
        gone = {places[i] for i in dropped}
        kept = " ".join("".join(digit for i, digit in enumerate(key) if i not in gone).split())
        merged[kept] = merged.get(kept, 0) + count
    return merged
