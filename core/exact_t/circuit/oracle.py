"""A circuit, together with the contract that it keeps."""

from collections.abc import Callable
from dataclasses import dataclass, field

from exact_t.circuit import costs, qasm_writer
from exact_t.circuit.gates import Circuit
from exact_t.circuit.nested import NestedCircuit, shown_count
from exact_t.errors import ExactTError
from exact_t.options import Contract, require_choice


@dataclass(frozen=True, repr=False)
class Oracle:
    """A Clifford+T oracle. Its qubits are the inputs, then the outputs, then the ancillas.

    Under the `phase` contract there are no output qubits, and `n_out` is 0. `verified` is the
    status of the check that `synthesize` ran: "proven" or "sampled".
    """

    circuit: Circuit | NestedCircuit
    contract: Contract
    n_in: int
    n_out: int
    verified: str | None = None
    _picture: Callable[[], str] | None = field(default=None, compare=False)

    @property
    def t_count(self) -> int:
        """The number of T and T† gates."""
        return self.circuit.t_count

    @property
    def t_depth(self) -> int:
        """The most T gates on any path through the circuit."""
        return costs.t_depth(self.circuit)

    @property
    def cnots(self) -> int:
        """The number of two-qubit gates. A CZ counts as a CNOT, conditional or not."""
        return self.circuit.count("cx", "cz")

    @property
    def measurements(self) -> int:
        """The number of measurements."""
        return self.circuit.measurements

    @property
    def n_qubits(self) -> int:
        """The number of inputs, outputs and ancillas."""
        return self.circuit.n_qubits

    @property
    def n_ancillas(self) -> int:
        """The number of qubits that are neither inputs nor outputs. They must start at 0."""
        return self.n_qubits - self.n_in - self.n_out

    @property
    def is_nested(self) -> bool:
        """Whether the gates are too many to list, so that OpenQASM has them as definitions."""
        return isinstance(self.circuit, NestedCircuit)

    @property
    def registers(self) -> dict[str, int]:
        """The size of each register, in order."""
        return {"inp": self.n_in, "out": self.n_out, "anc": self.n_ancillas}

    def to_qasm(self, version: int = 2) -> str:
        """Return OpenQASM 2 or 3 text, on the registers `inp`, `out` and `anc`."""
        require_choice("version", version, (2, 3))
        return qasm_writer.to_qasm(self.circuit, self.registers, version)

    def to_dot(self) -> str:
        """Return a Graphviz picture of the XAG, with a box around the ANDs of each block."""
        if self._picture is None:
            raise ExactTError("only an oracle from `synthesize` knows its XAG")
        return self._picture()

    def costs(self) -> dict[str, int]:
        """Return every cost by name, as `exact-t synth --json` prints them."""
        return {
            "t_count": self.t_count,
            "t_depth": self.t_depth,
            "cnots": self.cnots,
            "czs": self.circuit.count("cz"),
            "qubits": self.n_qubits,
            "ancillas": self.n_ancillas,
            "measurements": self.measurements,
        }

    def __repr__(self) -> str:
        kind = "measured" if self.measurements else "unitary"
        t_count = shown_count(self.t_count).replace(",", "")
        return f"<Oracle {kind} {self.contract!r}: {t_count} T, {self.n_qubits} qubits>"

    def _repr_html_(self) -> str:
        from exact_t.circuit.drawing import oracle_html

        return oracle_html(
            self.contract, self.costs(), self.circuit, qasm_writer.qubit_names(self.registers)
        )
