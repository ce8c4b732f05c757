"""A network and the qubits that it may use."""

from dataclasses import dataclass

from exact_t.mapper.budget.network import Network
from exact_t.mapper.emission import Action


@dataclass(frozen=True)
class Task:
    """A network on these qubits: its inputs, its outputs, ancillas, and qubits in any state."""

    network: Network
    action: Action
    measure: bool
    n_clean: int
    n_dirty: int

    @property
    def n_data(self) -> int:
        """The number of inputs and outputs."""
        return self.network.n_in + (0 if self.action == "phase" else len(self.network.outputs))

    @property
    def inputs(self) -> list[int]:
        """The qubits of the inputs."""
        return list(range(self.network.n_in))

    @property
    def outputs(self) -> list[int]:
        """The qubits of the outputs."""
        return list(range(self.network.n_in, self.n_data))

    @property
    def clean(self) -> list[int]:
        """The qubits that start at 0."""
        return list(range(self.n_data, self.n_data + self.n_clean))

    @property
    def n_qubits(self) -> int:
        """The number of all qubits."""
        return self.n_data + self.n_clean + self.n_dirty

    @property
    def adding(self) -> Action:
        """The action of a piece that is not the only one to reach its outputs."""
        return "phase" if self.action == "phase" else "xor"
