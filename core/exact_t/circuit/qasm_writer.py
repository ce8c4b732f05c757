"""OpenQASM 2 and 3 text of a circuit."""

from collections.abc import Mapping

from exact_t.circuit.gates import NONE, Circuit


def to_qasm(circuit: Circuit, registers: Mapping[str, int], version: int) -> str:
    """Write the circuit on the named registers, in order. Empty registers are left out.

    Each classical bit is a register of its own, since OpenQASM 2 tests whole registers only.
    """
    sizes = {name: size for name, size in registers.items() if size}
    if version == 2:
        lines = ["OPENQASM 2.0;", 'include "qelib1.inc";']
        lines += [f"qreg {name}[{size}];" for name, size in sizes.items()]
        lines += [f"creg m{bit}[1];" for bit in range(circuit.n_clbits)]
        measure, conditional = "measure {0} -> m{1}[0];", "if(m{0}==1) {1}"
    else:
        lines = ["OPENQASM 3.0;", 'include "stdgates.inc";']
        lines += [f"qubit[{size}] {name};" for name, size in sizes.items()]
        lines += [f"bit[1] m{bit};" for bit in range(circuit.n_clbits)]
        lines += [f"gphase({circuit.phase}*pi/4);"] if circuit.phase else []
        measure, conditional = "m{1}[0] = measure {0};", "if (m{0}[0]) {{ {1} }}"
    qubits = qubit_names(registers)
    for name, a, b, condition in circuit.gates:
        if b == NONE:
            line = f"{name} {qubits[a]};"
        elif name == "measure":
            line = measure.format(qubits[a], b)
        else:
            line = f"{name} {qubits[a]},{qubits[b]};"
        lines.append(line if condition == NONE else conditional.format(condition, line))
    return "\n".join([*lines, ""])


def qubit_names(registers: Mapping[str, int]) -> list[str]:
    """Return the name of each qubit."""
    return [f"{name}[{i}]" for name, size in registers.items() for i in range(size)]
