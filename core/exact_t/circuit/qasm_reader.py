"""OpenQASM 2 from any tool, as a Clifford+T circuit up to a global phase."""

import re
from collections.abc import Iterator
from functools import cache
from typing import TypeVar

from exact_t.circuit.gates import NONE, Circuit, Gate
from exact_t.circuit.qasm_angles import evaluate_angles
from exact_t.circuit.qasm_gates import PRIMITIVES, STANDARD_GATES, Definition
from exact_t.errors import ExactTError

Operand = TypeVar("Operand", int, str)

MAX_GATES = 12_000_000  # after definitions are expanded
MAX_BITS = 1_000_000  # qubits, and classical bits
MAX_DEPTH = 100  # definitions within definitions

_INCLUDES = ('"qelib1.inc"',)
_NAME = r"[A-Za-z_]\w*+"
_STATEMENT = re.compile(r"\s*+([^;{}]*+)([;{}]?)")
_CALL = re.compile(rf"({_NAME})\s*+(?:\((.*)\))?+(.*)", re.DOTALL)
_OPERAND = re.compile(rf"\s*+({_NAME})\s*+(?:\[\s*+([0-9]{{1,18}})\s*+\]\s*+)?")
_CONDITION = re.compile(
    rf"if\s*+\(\s*+({_NAME})\s*+==\s*+([0-9]{{1,999}})\s*+\)\s*+(.+)", re.DOTALL
)
_SCRATCH = ""  # The register that tests conditions on several bits.


def read_qasm(text: str, source: str = "<OpenQASM>") -> tuple[Circuit, dict[str, range]]:
    """Return the circuit, and the qubits of each register.

    >>> circuit, registers = read_qasm("OPENQASM 2.0; qreg q[2]; rz(-pi/4) q; cx q[1], q[0];")
    >>> [gate[:2] for gate in circuit.gates], registers
    ([('tdg', 0), ('tdg', 1), ('cx', 1)], {'q': range(0, 2)})
    """
    reader = _Reader(text, dict(_standard_gates()))
    try:
        reader.read()
    except ExactTError as error:
        line = reader.text.count("\n", 0, reader.position) + 1
        raise ExactTError(f"{source}:{line}: {error}") from None
    registers = {name: qubits for name, qubits in reader.qregs.items() if name != _SCRATCH}
    if not registers:
        raise ExactTError(f"{source}: there is no qreg, so this is no OpenQASM 2 circuit")
    return reader.circuit, registers


@cache
def _standard_gates() -> dict[str, Definition]:
    reader = _Reader(STANDARD_GATES, {gate.name: gate for gate in PRIMITIVES})
    reader.read()
    return reader.definitions


class _Reader:
    def __init__(self, text: str, definitions: dict[str, Definition]) -> None:
        self.text, self.position = re.sub(r"//[^\n]*", "", text.removeprefix("\ufeff")), 0
        self.circuit = Circuit(0)
        self.definitions = definitions
        self.qregs: dict[str, range] = {}
        self.cregs: dict[str, range] = {}
        self._defined: set[str] = set()
        self._written: set[int] = set()
        self._seen: dict[str, tuple[int, list[Gate]]] = {}
        self._size = 0
        self._statements = self._split()

    def read(self) -> None:
        for statement, end in self._statements:
            if end == ";":
                self._statement(statement)
            elif end == "{" and statement.split(None, 1)[:1] == ["gate"]:
                self._define(statement[4:].strip())
            else:
                raise ExactTError(f"unexpected {end!r}")

    def _split(self) -> Iterator[tuple[str, str]]:
        for match in _STATEMENT.finditer(self.text):
            self.position = match.start(1)
            if match[2]:
                yield match[1], match[2]
            elif match[1]:
                raise ExactTError(f"expected ';' after {_shown(match[1])}")

    def _statement(self, statement: str) -> None:
        if seen := self._seen.get(statement):
            self._grow(seen[0])
            self.circuit.gates += seen[1]
            return
        if not statement:
            return
        name, _, rest = _call(statement)
        if name == "OPENQASM":
            if rest.strip() not in ("2", "2.0"):
                raise ExactTError(f"only OpenQASM 2.0 can be read, not {_shown(rest)}")
        elif name == "include":
            if rest.strip() not in _INCLUDES:
                raise ExactTError(f"cannot include {_shown(rest)}: put its gates in this file")
        elif name in ("qreg", "creg"):
            register, size = _operand(rest)
            if size is None:
                raise ExactTError(f"the register {_shown(register)} has no size")
            self._declare(name, register, size)
        elif name == "opaque":
            self.definitions.pop(_call(rest.strip())[0], None)
            self._seen.clear()
        elif name == "if":
            self._conditional(statement)
        else:
            before, gates = self._size, self._operation(statement)
            self.circuit.gates += gates
            self._seen[statement] = self._size - before, gates

    def _declare(self, kind: str, name: str, size: int) -> None:
        if name and (name in self.qregs or name in self.cregs):
            raise ExactTError(f"the register {_shown(name)} is declared twice")
        circuit = self.circuit
        if kind == "qreg":
            self.qregs[name] = range(circuit.n_qubits, circuit.n_qubits + size)
            circuit.n_qubits += size
        else:
            self.cregs[name] = range(circuit.n_clbits, circuit.n_clbits + size)
            circuit.n_clbits += size
        if max(circuit.n_qubits, circuit.n_clbits) > MAX_BITS:
            raise ExactTError(f"more than the limit of {MAX_BITS:,} bits in {kind}s")

    def _operation(self, statement: str) -> list[Gate]:
        name, parameters, rest = _call(statement)
        if name == "measure":
            left, arrow, right = rest.partition("->")
            qubits = self._bits(left, self.qregs)
            bits = self._bits(right, self.cregs) if arrow else ()
            if len(qubits) != len(bits):
                raise ExactTError("measure needs as many bits after '->' as qubits before it")
            self._grow(len(bits))
            self._written.update(bits)
            return [(name, qubit, bit, NONE) for qubit, bit in zip(qubits, bits, strict=True)]
        if name == "reset":
            self._grow(len(qubits := self._bits(rest, self.qregs)))
            return [(name, qubit, NONE, NONE) for qubit in qubits]
        gate = None if name == "barrier" else self._gate(name, rest.count(",") + 1)
        texts = rest.split(",")
        operands = [self._bits(text, self.qregs) for text in texts]
        if gate is None:
            return []
        widths = {len(o) for o, text in zip(operands, texts, strict=True) if "[" not in text}
        if len(widths) > 1:
            raise ExactTError(f"{name!r} is applied to registers of different sizes")
        width = min(widths, default=1)
        self._grow(gate.size * width)
        part, angles = Circuit(0), evaluate_angles(parameters, {}) if parameters else ()
        for i in range(width):
            gate.expand(part, angles, _distinct([o[i % len(o)] for o in operands], name))
        return part.gates

    def _conditional(self, statement: str) -> None:
        if not (match := _CONDITION.fullmatch(statement)):
            raise ExactTError("expected 'if(register==number)' and one operation")
        register, wanted = self._bits(match[1], self.cregs), int(match[2])
        self._grow(len(register))
        tests = {bit: wanted >> i & 1 for i, bit in enumerate(register) if bit in self._written}
        gates = self._operation(match[3])
        if sum(tests.values()) != wanted.bit_count():  # It wants a 1 from a bit that is still 0.
            return
        unitary = not Circuit(0, gates).measurements
        if not tests:
            bit = NONE
        elif len(tests) == 1 and unitary:
            (bit,) = tests
            if not wanted:
                self.circuit.gates += gates
                gates = Circuit(0, gates).inverse().gates
        else:
            bit = self._all_match(tests)
        self.circuit.gates += [(name, a, b, bit) for name, a, b, _ in gates]

    def _all_match(self, tests: dict[int, int]) -> int:
        """Return a classical bit that is 1 if all the tests pass, computed on two more qubits."""
        if _SCRATCH not in self.qregs:
            self._declare("qreg", _SCRATCH, 2)
            self._declare("creg", _SCRATCH, 1)
        self._grow(3 * len(tests) + 3)
        (full, empty), add = self.qregs[_SCRATCH], self.circuit.add
        add("x", full)
        for bit, wanted in tests.items():
            if not wanted:
                add("cx", full, empty)
            add("cx", full, empty, bit)
            add("reset", full)
            full, empty = empty, full
        add("measure", full, self.cregs[_SCRATCH][0])
        add("reset", full)
        return self.cregs[_SCRATCH][0]

    def _define(self, head: str) -> None:
        name, parameters, rest = _call(head)
        if name in self._defined:
            raise ExactTError(f"the gate {_shown(name)} is defined twice")
        names = _names(parameters, name) if parameters.strip() else []
        places = {qubit: i for i, qubit in enumerate(_names(rest, name))}
        start, body = self.position, []
        for statement, end in self._statements:
            if end == "}" and not statement:
                break
            if end != ";":
                raise ExactTError(f"expected ';' before {end!r}")
            if statement and (call := _call(statement))[0] != "barrier":
                qubits = _names(call[2], call[0])
                if unknown := [qubit for qubit in qubits if qubit not in places]:
                    raise ExactTError(f"{_shown(unknown[0])} is no qubit of {_shown(name)}")
                gate = self._gate(call[0], len(qubits))
                body.append((gate, call[1], tuple(places[qubit] for qubit in qubits)))
        else:
            self.position = start
            raise ExactTError(f"the gate {_shown(name)} has no closing '}}'")
        size = max(1, sum(gate.size for gate, _, _ in body))
        depth = 1 + max((gate.depth for gate, _, _ in body), default=0)
        if depth > MAX_DEPTH:
            raise ExactTError(f"more than the limit of {MAX_DEPTH} nested gate definitions")
        self.definitions[name] = Definition(
            name, tuple(names), len(places), tuple(body), size, depth
        )
        self._defined.add(name)
        self._seen.clear()

    def _gate(self, name: str, n_qubits: int) -> Definition:
        if name not in self.definitions:
            raise ExactTError(f"{_shown(name)} is no Clifford+T gate, and has no definition")
        gate = self.definitions[name]
        if n_qubits != gate.n_qubits:
            raise ExactTError(f"{_shown(name)} takes {gate.n_qubits} qubits, not {n_qubits}")
        return gate

    def _bits(self, text: str, registers: dict[str, range]) -> range:
        name, index = _operand(text)
        if name not in registers:
            kind = "qreg" if registers is self.qregs else "creg"
            raise ExactTError(f"there is no {kind} {_shown(name)}")
        bits = registers[name]
        if index is not None and index >= len(bits):
            raise ExactTError(f"{_shown(name)} has {len(bits)} bits, so it has no bit {index}")
        return bits if index is None else bits[index : index + 1]

    def _grow(self, n_gates: int) -> None:
        self._size += n_gates
        if self._size > MAX_GATES:
            raise ExactTError(f"more than the limit of {MAX_GATES:,} gates")


def _call(statement: str) -> tuple[str, str, str]:
    """Split a statement into its first word, what is in brackets after that, and the rest."""
    if not (match := _CALL.match(statement)):
        raise ExactTError(f"expected a statement, not {_shown(statement)}")
    return match[1], match[2] or "", match[3]


def _operand(text: str) -> tuple[str, int | None]:
    if not (match := _OPERAND.fullmatch(text)):
        raise ExactTError(f"expected a register or one of its bits, not {_shown(text)}")
    return match[1], None if match[2] is None else int(match[2])


def _names(text: str, gate: str) -> list[str]:
    names = [name.strip() for name in text.split(",")]
    if not all(re.fullmatch(_NAME, name) for name in names):
        raise ExactTError(f"expected a list of names, not {_shown(text)}")
    return _distinct(names, gate)


def _distinct(operands: list[Operand], gate: str) -> list[Operand]:
    if len(set(operands)) != len(operands):
        raise ExactTError(f"{_shown(gate)} has the same operand twice")
    return operands


def _shown(text: str) -> str:
    text = text.strip()
    return repr(text if len(text) <= 40 else text[:37] + "...")
