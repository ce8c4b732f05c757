"""The one pool of ancillas that a circuit and its bodies draw on."""

from collections.abc import Collection, Iterable
from itertools import islice

from exact_t.reversible.operations import Qubits


class Pool:
    """Ancillas, which follow the circuit's `n_qubits`. `size` is how many are in being so far."""

    def __init__(self, n_qubits: int, max_ancillas: int | None, size: int) -> None:
        self.n_qubits = n_qubits
        self.max_ancillas = max_ancillas
        self.size = size

    def room(self, spare: Collection[int]) -> int | None:
        """Count the ancillas at hand: the spare clean qubits, and what the pool may grow by."""
        return None if self.max_ancillas is None else len(spare) + self.max_ancillas - self.size

    def take(self, spare: Iterable[int], count: int) -> Qubits:
        """Return clean qubits, the spare ones first."""
        taken = list(islice(spare, count))
        first = self.n_qubits + self.size
        self.size += count - len(taken)
        return (*taken, *range(first, self.n_qubits + self.size))

    def idle(self, busy: Collection[int], count: int) -> Qubits:
        """Return up to `count` qubits to borrow. Without a limit on ancillas none is needed."""
        if self.max_ancillas is None:
            return ()
        qubits = range(self.n_qubits + self.size)
        return tuple(islice((qubit for qubit in qubits if qubit not in busy), count))
