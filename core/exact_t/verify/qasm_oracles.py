"""An OpenQASM 2 text or file, laid out as an oracle of a given function."""

import json
import os

from exact_t.circuit.gates import Circuit
from exact_t.circuit.oracle import Oracle
from exact_t.circuit.qasm_reader import read_qasm
from exact_t.errors import ExactTError
from exact_t.logic.function import BooleanFunction
from exact_t.logic.limits import require_within
from exact_t.options import Contract

MAX_FILE_BYTES = 256 << 20


def qasm_oracle(f: BooleanFunction, qasm: str | os.PathLike[str], contract: Contract) -> Oracle:
    """Read a circuit. A string is the circuit itself if it has a semicolon, and else a path.

    With a register `inp`, that and `out` hold the inputs and the outputs. Without one, they are
    the first qubits in order of declaration. All other qubits are ancillas.
    """
    if isinstance(qasm, str) and (";" in qasm or "\n" in qasm or not qasm):
        text, source = qasm, "<OpenQASM>"
    else:
        text, source = _file_text(qasm), os.fspath(qasm)
    circuit, registers = read_qasm(text, source)
    n_out = 0 if contract == "phase" else f.n_out
    order = [qubit for qubits in registers.values() for qubit in qubits]
    if "inp" in registers:
        order = []
        for name, size in (("inp", f.n_in), ("out", n_out)):
            order += registers.get(name, ())
            if (found := len(registers.get(name, ()))) != size:
                raise ExactTError(
                    f"{source}: the register {name!r} has {found} qubits, "
                    f"but {f.name!r} needs {size} under {contract!r}"
                )
    if len(order) < f.n_in + n_out:
        raise ExactTError(
            f"{source}: the circuit has {len(order)} qubits, "
            f"but {f.name!r} needs {f.n_in + n_out} under {contract!r}"
        )
    return Oracle(_with_first(circuit, order), contract, f.n_in, n_out)


def _with_first(circuit: Circuit, first: list[int]) -> Circuit:
    if first == list(range(len(first))):
        return circuit
    places = {old: new for new, old in enumerate(dict.fromkeys([*first, *range(circuit.n_qubits)]))}
    result = Circuit(circuit.n_qubits)
    result.extend(circuit, [places[qubit] for qubit in range(circuit.n_qubits)])
    return result


def _file_text(path: str | os.PathLike[str]) -> str:
    try:
        with open(path, "rb") as file:
            data = bytearray()
            while chunk := file.read(1 << 20):
                data += chunk
                require_within("bytes", len(data), MAX_FILE_BYTES, os.fspath(path))
    except (OSError, ValueError) as error:
        raise ExactTError(f"{path}: {getattr(error, 'strerror', None) or error}") from error
    # Only comments can hold anything but ASCII, so a code page needs no more than "replace".
    text = data.decode(json.detect_encoding(data), "replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")
