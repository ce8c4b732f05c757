"""OpenQASM 2 and 3 text of a circuit."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache

from exact_t import gf2
from exact_t.circuit.gates import NONE, Circuit, Gate, gate_qubits
from exact_t.circuit.nested import N_PARAMETERS, Call, NestedCircuit


def to_qasm(circuit: Circuit | NestedCircuit, registers: Mapping[str, int], version: int) -> str:
    """Write the circuit on the named registers, in order. Empty registers are left out.

    Each classical bit is a register of its own, since OpenQASM 2 tests whole registers only.
    """
    sizes = {name: size for name, size in registers.items() if size}
    if version == 2:
        lines = ["OPENQASM 2.0;", 'include "qelib1.inc";']
        lines += [f"qreg {name}[{size}];" for name, size in sizes.items()]
    else:
        lines = ["OPENQASM 3.0;", 'include "stdgates.inc";']
        lines += [f"qubit[{size}] {name};" for name, size in sizes.items()]
    if isinstance(circuit, NestedCircuit):
        lines += _nested_lines(circuit, qubit_names(registers))
    else:
        lines += _listed_lines(circuit, qubit_names(registers), version)
    return "\n".join([*lines, ""])


def _listed_lines(circuit: Circuit, qubits: Sequence[str], version: int) -> list[str]:
    if version == 2:
        lines = [f"creg m{bit}[1];" for bit in range(circuit.n_clbits)]
        measure, conditional = "measure {0} -> m{1}[0];", "if(m{0}==1) {1}"
    else:
        lines = [f"bit[1] m{bit};" for bit in range(circuit.n_clbits)]
        lines += [f"gphase({circuit.phase}*pi/4);"] if circuit.phase else []
        measure, conditional = "m{1}[0] = measure {0};", "if (m{0}[0]) {{ {1} }}"
    for name, a, b, condition in circuit.gates:
        if b == NONE:
            line = f"{name} {qubits[a]};"
        elif name == "measure":
            line = measure.format(qubits[a], b)
        else:
            line = f"{name} {qubits[a]},{qubits[b]};"
        lines.append(line if condition == NONE else conditional.format(condition, line))
    return lines


def _nested_lines(circuit: NestedCircuit, qubits: Sequence[str]) -> Iterator[str]:
    """Write each routine as a gate. It sees no register, so it takes all that it acts on."""
    formal = [f"q{i}" for i in range(circuit.n_qubits)] + [f"a{i}" for i in range(N_PARAMETERS)]
    parameters = tuple(range(circuit.n_qubits, len(formal)))
    statement = _statement_writer(circuit, formal)
    for index, body in enumerate(circuit.routines[:-1]):
        head = statement(Call(index, parameters))
        yield f"gate {head} {{ {' '.join([statement(step) + ';' for step in body])} }}"
    statement = _statement_writer(circuit, qubits)
    yield from [statement(step) + ";" for step in circuit.routines[-1]]


def _statement_writer(circuit: NestedCircuit, names: Sequence[str]) -> Callable[[Gate | Call], str]:
    @cache
    def listed(mask: int) -> str:
        return "".join(["," + names[qubit] for qubit in gf2.bits(mask)])

    def statement(step: Gate | Call) -> str:
        if isinstance(step, Call):
            arguments = ",".join([names[qubit] for qubit in step.arguments])
            return f"routine{step.routine} {arguments}{listed(circuit.reach[step.routine])}"
        return f"{step[0]} {','.join([names[qubit] for qubit in gate_qubits(step)])}"

    return statement


def qubit_names(registers: Mapping[str, int]) -> list[str]:
    """Return the name of each qubit."""
    return [f"{name}[{i}]" for name, size in registers.items() for i in range(size)]
