"""The gate of a Boolean function."""

from math import pi

from qiskit.circuit import (
    AnnotatedOperation,
    ControlledGate,
    ControlModifier,
    Gate,
    QuantumCircuit,
)
from qiskit.circuit.library import XGate, ZGate

from exact_t.errors import ExactTError
from exact_t.logic.function import BooleanFunction
from exact_t.options import Contract
from exact_t.reversible.hosts.cubes import MAX_CUBES, cube_gates
from exact_t.reversible.hosts.declared_oracles import oracle_query
from exact_t.reversible.operations import Controls, Flip, closed, control_qubits


class OracleGate(Gate):
    """The oracle of a Boolean function, on its inputs and then its outputs, bit 0 first.

    | `oracle`  | action                                                      |
    |-----------|-------------------------------------------------------------|
    | `xor`     | ∣x⟩∣y⟩ → ∣x⟩∣y ⊕ f(x)⟩                                      |
    | `clean`   | ∣x⟩∣0⟩ → ∣x⟩∣f(x)⟩                                          |
    | `phase`   | ∣x⟩ → (−1)^f(x) ∣x⟩, with no output qubit                   |
    | `compute` | as `clean`, and undone later by its inverse                 |

    `ExactTSynthesis` turns it into Clifford+T. Without that pass Qiskit uses the definition, an
    ancilla-free circuit of multi-controlled gates that is built when first asked for.

    >>> gate = OracleGate(BooleanFunction.from_expression("a & b ^ c"))
    >>> gate.num_qubits, sorted(gate.definition.count_ops())
    (4, ['ccx', 'cx'])
    """

    def __init__(
        self, f: BooleanFunction, oracle: Contract = "xor", *, label: str | None = None
    ) -> None:
        n_qubits = len(oracle_query(f, oracle).qubits)
        super().__init__("exact_t_oracle", n_qubits, [], label=label)
        self.function = f
        self.oracle = oracle
        self.inverted = False

    def inverse(self, annotated: bool = False) -> "OracleGate":
        """Return the gate that undoes this one: under `xor` and `phase`, an equal gate."""
        gate = OracleGate(self.function, self.oracle, label=self.label)
        gate.inverted = self.oracle in ("clean", "compute") and not self.inverted
        return gate

    def control(
        self,
        num_ctrl_qubits: int = 1,
        label: str | None = None,
        ctrl_state: int | str | None = None,
        annotated: bool | None = None,
    ) -> Gate | AnnotatedOperation:
        """Return the gate under controls, which come first. No definition is built."""
        modifier = ControlModifier(num_ctrl_qubits, ctrl_state)
        if num_ctrl_qubits == 0:
            return self.copy()
        if annotated:
            return AnnotatedOperation(self, modifier)
        return ControlledOracleGate(self, num_ctrl_qubits, modifier.ctrl_state, label)

    def _define(self) -> None:
        self.definition = _cube_circuit(self, 0)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, OracleGate) and (
            (self.function, self.oracle, self.inverted)
            == (other.function, other.oracle, other.inverted)
        )

    def __repr__(self) -> str:
        return f"OracleGate({self.function!r}, {self.oracle!r}){'.inverse()' * self.inverted}"


class ControlledOracleGate(ControlledGate):
    """What `OracleGate.control` returns, since Qiskit's own would build the definition at once."""

    _definition: QuantumCircuit | None

    def __init__(
        self, gate: OracleGate, n_controls: int, ctrl_state: int, label: str | None = None
    ) -> None:
        super().__init__(
            f"c{n_controls}_{gate.name}",
            n_controls + gate.num_qubits,
            [],
            label=label,
            num_ctrl_qubits=n_controls,
            ctrl_state=ctrl_state,
            base_gate=gate,
        )

    def control(
        self,
        num_ctrl_qubits: int = 1,
        label: str | None = None,
        ctrl_state: int | str | None = None,
        annotated: bool | None = None,
    ) -> Gate | AnnotatedOperation:
        """Return the gate under further controls, which come first."""
        state = ControlModifier(num_ctrl_qubits, ctrl_state).ctrl_state
        state |= self.ctrl_state << num_ctrl_qubits
        n_controls = num_ctrl_qubits + self.num_ctrl_qubits
        return self.base_gate.control(n_controls, label, state, annotated)

    @property
    def definition(self) -> QuantumCircuit:
        """The gate as multi-controlled gates, built when first asked for."""
        # QPY reads the closed form, which `ControlledGate` would build only on a copy.
        if self._definition is None:
            self._definition = _cube_circuit(self.base_gate, self.num_ctrl_qubits)
        return super().definition

    @definition.setter
    def definition(self, circuit: QuantumCircuit | None) -> None:
        self._definition = circuit

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ControlledOracleGate) and (
            (self.base_gate, self.num_ctrl_qubits, self.ctrl_state)
            == (other.base_gate, other.num_ctrl_qubits, other.ctrl_state)
        )


def _cube_circuit(oracle: OracleGate, n_controls: int) -> QuantumCircuit:
    gates = cube_gates(oracle.function, oracle.oracle)
    if gates is None:
        raise ExactTError(
            f"{oracle!r} takes more than {MAX_CUBES:,} gates without ancillas, so it has no "
            "definition: run ExactTSynthesis first"
        )
    circuit = QuantumCircuit(n_controls + oracle.num_qubits)
    for gate in gates:
        shifted = [(qubit + n_controls, value) for qubit, value in gate.controls]
        controls = (*closed(*range(n_controls)), *shifted)
        if isinstance(gate, Flip):
            _append_controlled(circuit, XGate(), controls, gate.target + n_controls)
        else:
            _append_sign(circuit, controls)
    return circuit


def _append_sign(circuit: QuantumCircuit, controls: Controls) -> None:
    if not controls:
        circuit.global_phase += pi
        return
    target, value = controls[-1]
    if not value:
        circuit.x(target)
    _append_controlled(circuit, ZGate(), controls[:-1], target)
    if not value:
        circuit.x(target)


def _append_controlled(
    circuit: QuantumCircuit, gate: Gate, controls: Controls, target: int
) -> None:
    if controls:
        state = sum(value << i for i, (_, value) in enumerate(controls))
        gate = gate.control(len(controls), ctrl_state=state, annotated=False)
    circuit.append(gate, [*control_qubits(controls), target], copy=False)
