"""What a circuit must do, in a form that covers every contract."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from exact_t.circuit.gates import Circuit
from exact_t.circuit.nested import NestedCircuit
from exact_t.circuit.oracle import Oracle
from exact_t.errors import ExactTError
from exact_t.logic.function import BooleanFunction
from exact_t.options import CONTRACTS, require_choice

ZERO = 0
GARBAGE = None


def input_signals(f: BooleanFunction) -> list[int]:
    """Return the signals that stand for the inputs of f."""
    return list(range(1, f.n_in + 1))


def output_signals(f: BooleanFunction) -> list[int]:
    """Return the signals that stand for the outputs of f."""
    return list(range(f.n_in + 1, f.n_in + f.n_out + 1))


@dataclass(frozen=True)
class Specification:
    """For each input x of `function`, a basis state and the basis state that it must become.

    `start` and `end` give a *signal* for each qubit: ZERO, an input or an output of the function.
    Qubits past their end are ancillas, from 0 to 0. A qubit in `free` also has any bit y added to
    both. The state gains the sign (−1)^`sign`. Its phase is otherwise 1 if `phase` is "exact", the
    same for all inputs if "constant", and anything if "any"; only then may a qubit end as GARBAGE.
    In a circuit that measures, "exact" means "constant" for each sequence of outcomes.
    """

    function: BooleanFunction
    start: Sequence[int]
    end: Sequence[int | None]
    free: Sequence[int] = ()
    sign: int = ZERO
    phase: Literal["exact", "constant", "any"] = "exact"

    def __post_init__(self) -> None:
        if len(self.start) != len(self.end):
            raise ValueError("start and end must cover the same qubits")
        if GARBAGE in self.end and self.phase != "any":
            raise ValueError("a state with garbage has no phase to compare")

    def ends(self, circuit: Circuit | NestedCircuit) -> list[tuple[int, int]]:
        """Return each qubit that does not end as garbage, with its signal."""
        signals = [*self.end, *[ZERO] * (circuit.n_qubits - len(self.end))]
        return [(qubit, signal) for qubit, signal in enumerate(signals) if signal is not None]


def oracle_specification(
    f: BooleanFunction, oracle: Oracle, n_borrowed: int = 0, global_phase: bool = True
) -> Specification:
    """Spell out an oracle's contract. Its last `n_borrowed` qubits may start in any state."""
    _require_fit(f, oracle)
    n_qubits = oracle.circuit.n_qubits
    inputs, outputs = input_signals(f), output_signals(f)
    start = inputs + [ZERO] * (n_qubits - f.n_in)
    free = list(range(n_qubits - n_borrowed, n_qubits))
    phase: Literal["exact", "constant"] = "exact" if global_phase else "constant"
    if oracle.contract == "phase":
        return Specification(f, start, start, free, outputs[0], phase)
    n_ancillas = n_qubits - f.n_in - f.n_out - n_borrowed
    ancilla = GARBAGE if oracle.contract == "compute" else ZERO
    end = [*inputs, *outputs, *[ancilla] * n_ancillas, *[ZERO] * n_borrowed]
    if oracle.contract == "xor":
        free = [*range(f.n_in, f.n_in + f.n_out), *free]
    return Specification(f, start, end, free, phase="any" if ancilla is GARBAGE else phase)


def _require_fit(f: BooleanFunction, oracle: Oracle) -> None:
    require_choice("oracle", oracle.contract, CONTRACTS)
    if oracle.contract == "phase" and f.n_out != 1:
        raise ExactTError(f"a 'phase' oracle has one output, but {f.name!r} has {f.n_out}")
    n_out = 0 if oracle.contract == "phase" else f.n_out
    if (oracle.n_in, oracle.n_out) != (f.n_in, n_out):
        raise ExactTError(
            f"the oracle has {oracle.n_in} input and {oracle.n_out} output qubits, "
            f"but {f.name!r} needs {f.n_in} and {n_out} under {oracle.contract!r}"
        )
    if oracle.circuit.n_qubits < f.n_in + n_out:
        raise ExactTError(
            f"the circuit has {oracle.circuit.n_qubits} qubits, "
            f"but {f.name!r} needs {f.n_in + n_out} under {oracle.contract!r}"
        )
    if oracle.contract == "compute" and oracle.circuit.measurements:
        raise ExactTError("a 'compute' oracle is undone by its inverse, so it cannot measure")
