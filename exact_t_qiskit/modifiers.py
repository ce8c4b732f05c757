"""Controls, inverses and powers, taken off a gate."""

from dataclasses import dataclass

from qiskit.circuit import (
    AnnotatedOperation,
    ControlledGate,
    ControlModifier,
    Gate,
    InverseModifier,
    Operation,
    PowerModifier,
)

from exact_t.reversible.operations import Controls, Qubits
from exact_t_qiskit.oracle_gate import ControlledOracleGate

MAX_POWER = 1024


@dataclass(frozen=True)
class Modified:
    """`base` to a whole `power`, under controls that ask for `values` on the first qubits."""

    base: Operation
    values: tuple[int, ...] = ()
    power: int = 1

    @property
    def ctrl_state(self) -> int:
        """The values as Qiskit packs them."""
        return sum(value << i for i, value in enumerate(self.values))

    def split(self, qubits: Qubits) -> tuple[Controls, Qubits]:
        """Return the controls, and the qubits of the base."""
        return tuple(zip(qubits, self.values, strict=False)), qubits[len(self.values) :]


def unwrap(operation: Operation) -> Modified:
    """Take off every modifier that is understood. What is left may be the operation itself."""
    values: list[int] = []
    power = 1
    while True:
        if _controls_its_base(operation):
            values += _values(operation)
            operation = operation.base_gate
        elif type(operation) is AnnotatedOperation and all(map(_is_whole, operation.modifiers)):
            for modifier in reversed(operation.modifiers):
                if isinstance(modifier, ControlModifier):
                    values += _values(modifier)
                else:
                    power *= -1 if isinstance(modifier, InverseModifier) else int(modifier.power)
            operation = operation.base_op
        else:
            return Modified(operation, tuple(values), power)


def gate_class(operation: Operation) -> type:
    """Return the public type of an operation, which for a singleton is not `type(operation)`."""
    return getattr(operation, "base_class", type(operation))


def is_qiskits(operation: Operation) -> bool:
    """Whether the type is Qiskit's own. A user's subclass may have any definition."""
    return gate_class(operation).__module__.startswith("qiskit.")


def _controls_its_base(operation: Operation) -> bool:
    if not isinstance(operation, ControlledGate) or operation.base_gate is None:
        return False
    base = operation.base_gate
    if operation.num_qubits != operation.num_ctrl_qubits + base.num_qubits:
        return False  # It has further targets, or ancillas.
    if base.params and (gate_class(base) is Gate or not is_qiskits(base)):
        return False  # Binding its parameters leaves the definition of the base unbound.
    return isinstance(operation, ControlledOracleGate) or is_qiskits(operation)


def _values(controlled: ControlledGate | ControlModifier) -> list[int]:
    return [controlled.ctrl_state >> i & 1 for i in range(controlled.num_ctrl_qubits)]


def _is_whole(modifier: object) -> bool:
    if isinstance(modifier, PowerModifier):
        return 0 < abs(modifier.power) <= MAX_POWER and modifier.power == int(modifier.power)
    return isinstance(modifier, ControlModifier | InverseModifier)
