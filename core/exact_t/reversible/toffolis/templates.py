"""The small fixed circuits that Toffolis are made of. They are shared, so never change one."""

from collections.abc import Sequence
from functools import cache

from exact_t.circuit.gates import NONE, Circuit
from exact_t.circuit.phases import append_phases


@cache
def parity_phases(eighths: tuple[int, ...]) -> Circuit:
    """Return the circuit with these eighths on the parities 1 to 7 of three qubits."""
    circuit = Circuit(3)
    append_phases(circuit, dict(enumerate(eighths, 1)))
    return circuit


@cache
def relative_toffoli(sign: int) -> Circuit:
    """Return a Toffoli from qubits 0 and 1 to qubit 2, times i^(−sign·ab)."""
    circuit = Circuit(3)
    circuit.add("h", 2)
    for eighths, control in ((1, 0), (-1, 1), (1, 0), (-1, 1)):
        circuit.rotate(2, sign * eighths)
        circuit.add("cx", control, 2)
    circuit.add("h", 2)
    return circuit


@cache
def signed_toffoli() -> Circuit:
    """Return a Toffoli times (−1)^abc, where c is the target before it: −iY for −iX."""
    return Circuit(3, [("sdg", 2, NONE, NONE), *relative_toffoli(1).gates, ("s", 2, NONE, NONE)])


@cache
def new_and() -> Circuit:
    """Return an AND of qubits 0 and 1 into the clean qubit 2, with 4 T."""
    return Circuit(3, [*relative_toffoli(1).gates, ("s", 2, NONE, NONE)])


@cache
def erased_and(measure: bool) -> Circuit:
    """Return the circuit that undoes `new_and`."""
    return _measured_out(Circuit(3), [(0, 1)]) if measure else new_and().inverse()


@cache
def measured_cccz() -> Circuit:
    """Return a CCCZ with 6 T (Gidney and Jones): ab ⊕ cd, left with i^(cd − ab), has its sign."""
    circuit = Circuit(5)
    circuit.add("h", 4)
    for a, b, sign in ((0, 1, 1), (2, 3, -1)):
        for eighths, control in ((-1, a), (1, b), (-1, a), (0, b)):
            circuit.add("cx", control, 4)
            circuit.rotate(4, sign * eighths)
    circuit.add("h", 4)
    circuit.add("sdg", 4)
    circuit.add("cz", 0, 1)
    return _measured_out(circuit, [(0, 1), (2, 3)])


def _measured_out(circuit: Circuit, products: Sequence[tuple[int, int]]) -> Circuit:
    """Erase the last qubit, which holds a sum of products, by measuring it in the X basis."""
    last = circuit.n_qubits - 1
    circuit.n_clbits = 1
    circuit.add("h", last)
    circuit.add("measure", last, 0)
    for a, b in products:
        circuit.add("cz", a, b, condition=0)
    circuit.add("x", last, condition=0)
    return circuit
