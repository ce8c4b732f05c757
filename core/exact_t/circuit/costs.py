"""What a circuit costs on a fault-tolerant machine."""

import math
from dataclasses import dataclass

from exact_t.circuit.gates import NONE, Circuit
from exact_t.circuit.nested import N_PARAMETERS, Call, NestedCircuit
from exact_t.errors import ExactTError

_THRESHOLD = 0.01
_PREFACTOR = 0.03


def cost(circuit: Circuit) -> tuple[int, int]:
    """The one order in which circuits are compared: T gates, then size.

    Size is qubits² × gates, so an ancilla is spent only where it saves many Cliffords.
    """
    return circuit.t_count, circuit.n_qubits**2 * len(circuit.gates)


def t_depth(circuit: Circuit | NestedCircuit) -> int:
    """Return the most T gates on any path through the gates as they stand.

    The calls of a nested circuit are taken to run one after another.
    """
    if isinstance(circuit, NestedCircuit):
        return _nested_t_depth(circuit)
    depth = [0] * circuit.n_qubits
    known = [0] * circuit.n_clbits
    for name, a, b, condition in circuit.gates:
        if condition != NONE and known[condition] > depth[a]:
            depth[a] = known[condition]
        if b == NONE:
            depth[a] += name in ("t", "tdg")
        elif name == "measure":
            known[b] = depth[a]
        elif depth[a] > depth[b]:
            depth[b] = depth[a]
        else:
            depth[a] = depth[b]
    return max(depth, default=0)


def _nested_t_depth(circuit: NestedCircuit) -> int:
    depths: list[int] = []
    for body in circuit.routines:
        gates = [step for step in body if not isinstance(step, Call)]
        own = t_depth(Circuit(circuit.n_qubits + N_PARAMETERS, gates))
        depths.append(own + sum([depths[step.routine] for step in body if isinstance(step, Call)]))
    return depths[-1]


@dataclass(frozen=True)
class Footprint:
    """Surface-code tiles and logical time steps, after Beverland et al. 2022.

    >>> footprint = Footprint.of(n_qubits=10, t_count=100, measurements=0)
    >>> footprint.tiles, footprint.steps, footprint.code_distance(1e-4, 1e-3)
    (30, 100, 5)
    """

    tiles: int
    steps: int

    @staticmethod
    def of(n_qubits: int, t_count: int, measurements: int) -> "Footprint":
        """Lay out the logical qubits, and take one step for each T and each measurement."""
        tiles = math.ceil(2 * n_qubits + math.sqrt(8 * n_qubits) + 1)
        return Footprint(tiles, t_count + measurements)

    @property
    def volume(self) -> int:
        """The space-time volume, in tiles times steps."""
        return self.tiles * self.steps

    def code_distance(self, error_rate: float, failure_budget: float) -> int:
        """Return the least odd distance at which logical errors take a third of the budget."""
        check_rates(error_rate, failure_budget)
        allowed = math.log(failure_budget) - math.log(3 * _PREFACTOR) - math.log(self.volume or 1)
        # The slack keeps a bound that holds with equality from being lost to rounding.
        exponent = math.ceil(allowed / math.log(error_rate / _THRESHOLD) - 1e-9)
        return max(3, 2 * exponent - 1)


def check_rates(error_rate: float, failure_budget: float) -> None:
    """Refuse rates for which there is no code distance."""
    if not 0 < error_rate < _THRESHOLD:
        raise ExactTError(
            f"the physical error rate must lie between 0 and the threshold {_THRESHOLD}, "
            f"not {error_rate}"
        )
    if not 0 < failure_budget < 1:
        raise ExactTError(f"the failure budget must lie between 0 and 1, not {failure_budget}")
