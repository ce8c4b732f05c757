"""The Clifford+T gate list."""

from collections.abc import Sequence
from dataclasses import dataclass, field

NONE = -1

# (name, qubit, second, condition). The names are x z h s sdg t tdg cx cz measure reset.
# `second` is the target of cx, the other qubit of cz, the classical bit of measure, or NONE.
# A gate whose `condition` is not NONE acts only if that classical bit is 1.
Gate = tuple[str, int, int, int]

_INVERSE = {"s": "sdg", "sdg": "s", "t": "tdg", "tdg": "t"}
_PHASE_GATES = ((), ("t",), ("s",), ("s", "t"), ("z",), ("z", "t"), ("sdg",), ("tdg",))


@dataclass
class Circuit:
    """Gates in order, times the global phase ω^`phase`, where ω = e^(iπ/4).

    >>> circuit = Circuit(2)
    >>> circuit.add("cx", 0, 1)
    >>> circuit.rotate(1, 3)
    >>> [gate[0] for gate in circuit.inverse().gates], circuit.t_count
    (['tdg', 'sdg', 'cx'], 1)
    """

    n_qubits: int
    gates: list[Gate] = field(default_factory=list)
    n_clbits: int = 0
    phase: int = 0

    def add(self, name: str, qubit: int, second: int = NONE, condition: int = NONE) -> None:
        """Append one gate."""
        self.gates.append((name, qubit, second, condition))

    def rotate(self, qubit: int, eighths: int, condition: int = NONE) -> None:
        """Append diag(1, ω^eighths), which takes one T if `eighths` is odd."""
        for name in _PHASE_GATES[eighths % 8]:
            self.gates.append((name, qubit, NONE, condition))

    def extend(self, other: "Circuit", qubits: Sequence[int] | None = None) -> None:
        """Append another circuit, with its qubit i on `qubits[i]`. Classical bits are shared."""
        if qubits is None:
            self.gates += other.gates
        else:
            self.gates += [
                (name, qubits[a], qubits[b] if name in ("cx", "cz") else b, condition)
                for name, a, b, condition in other.gates
            ]
        self.n_clbits = max(self.n_clbits, other.n_clbits)
        self.phase = (self.phase + other.phase) % 8

    def inverse(self) -> "Circuit":
        """Return the inverse of a circuit that does not measure."""
        if self.measurements:
            raise ValueError("a circuit that measures has no inverse")
        return Circuit(self.n_qubits, inverse_gates(self.gates), self.n_clbits, -self.phase % 8)

    def absorb_phase(self) -> None:
        """Turn the global phase into Clifford gates, so that OpenQASM 2 keeps it too."""
        if not self.n_qubits:
            return
        if self.phase % 2:
            self.gates += [("h", 0, NONE, NONE), ("s", 0, NONE, NONE)] * 3  # (SH)³ = ω
        if even := self.phase & 6:
            for _ in range(2):
                self.add("x", 0)
                self.rotate(0, even)
        self.phase = 0

    def count(self, *names: str) -> int:
        """Count the gates with any of these names."""
        return sum([gate[0] in names for gate in self.gates])

    @property
    def t_count(self) -> int:
        """The number of T and T† gates."""
        return self.count("t", "tdg")

    @property
    def measurements(self) -> int:
        """The number of measurements and resets."""
        return self.count("measure", "reset")


def gate_qubits(gate: Gate) -> tuple[int, ...]:
    """Return the qubits that a gate acts on. The second operand of a measurement is none."""
    return gate[1:3] if gate[0] in ("cx", "cz") else gate[1:2]


def inverse_gates(gates: Sequence[Gate]) -> list[Gate]:
    """Return the gates that undo some unitary gates."""
    return [
        (_INVERSE[gate[0]], gate[1], NONE, gate[3]) if gate[0] in _INVERSE else gate
        for gate in reversed(gates)
    ]
