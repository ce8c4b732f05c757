"""A circuit as routines that call each other, which can hold more gates than any list."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from exact_t.circuit.gates import NONE, Circuit, Gate, gate_qubits

N_PARAMETERS = 3
_MOST_DIGITS_SHOWN = 15


class Call(NamedTuple):
    """A routine, with its parameters on these qubits."""

    routine: int
    arguments: tuple[int, ...]


Body = Sequence[Gate | Call]


@dataclass(frozen=True)
class NestedCircuit:
    """A unitary circuit, the last of its routines. Each calls only earlier ones.

    The others have three parameters, which they know as the qubits from `n_qubits` on. They may
    act on the circuit's own qubits as well, if those are none of the arguments.

    >>> swap = [("cx", 3, 4, NONE), ("cx", 4, 3, NONE), ("cx", 3, 4, NONE)]
    >>> circuit = NestedCircuit(3, [swap, [Call(0, (0, 1, 2)), Call(0, (2, 1, 0))]])
    >>> circuit.count("cx"), circuit.written_out().gates[3][:3]
    (6, ('cx', 2, 1))
    """

    n_qubits: int
    routines: Sequence[Body]

    def count(self, *names: str) -> int:
        """Count the gates with any of these names, each as often as it is applied."""
        return sum([self._counts[name] for name in names])

    @property
    def n_gates(self) -> int:
        """The number of all gates."""
        return self._counts.total()

    @property
    def t_count(self) -> int:
        """The number of T and T† gates."""
        return self.count("t", "tdg")

    @property
    def measurements(self) -> int:
        """The number of measurements and resets."""
        return self.count("measure", "reset")

    @cached_property
    def reach(self) -> list[int]:
        """For each routine, the mask of the qubits that it acts on beside its parameters."""
        masks: list[int] = []
        for body in self.routines:
            mask = 0
            for step in body:
                if isinstance(step, Call):
                    mask |= masks[step.routine]
                for qubit in step.arguments if isinstance(step, Call) else gate_qubits(step):
                    mask |= 1 << qubit
            masks.append(mask % (1 << self.n_qubits))
        return masks

    def gates_in_order(self) -> Iterator[Gate]:
        """Yield each gate as often as it is applied."""
        first = self.n_qubits
        stack = [(iter(self.routines[-1]), tuple[int, ...]())]
        while stack:
            body, arguments = stack[-1]
            for step in body:
                if isinstance(step, Call):
                    passed = [q if q < first else arguments[q - first] for q in step.arguments]
                    stack.append((iter(self.routines[step.routine]), tuple(passed)))
                    break
                name, a, b, _ = step
                a = a if a < first else arguments[a - first]
                yield name, a, b if b < first else arguments[b - first], NONE
            else:
                stack.pop()

    def written_out(self) -> Circuit:
        """Return the list of all gates."""
        return Circuit(self.n_qubits, list(self.gates_in_order()))

    @cached_property
    def _counts(self) -> Counter[str]:
        counts: list[Counter[str]] = []
        for body in self.routines:
            own = Counter([step[0] for step in body if not isinstance(step, Call)])
            for step in body:
                if isinstance(step, Call):
                    own.update(counts[step.routine])
            counts.append(own)
        return counts[-1]


def shown_count(count: int) -> str:
    """Write a count for people to read, however many digits it has.

    >>> shown_count(1234), shown_count(7**6000)
    ('1,234', '3.87e+5070')
    """
    return f"{count:,}" if count < 10**_MOST_DIGITS_SHOWN else f"{Decimal(count):.2e}"
