"""A built circuit for one call, and the choice among several under a budget of ancillas."""

from collections.abc import Callable
from dataclasses import dataclass

from exact_t.circuit.gates import Circuit
from exact_t.errors import BudgetError


@dataclass(frozen=True)
class Piece:
    """A circuit whose own qubits are followed by ancillas, and then by borrowed qubits.

    If it is the first half of a pair, its ancillas hold garbage until `undo` has run.
    """

    circuit: Circuit
    n_ancillas: int
    method: str
    n_borrowed: int = 0
    undo: Circuit | None = None

    @property
    def t_count(self) -> int:
        """The T count, of both halves if there are two."""
        return self.circuit.t_count + (self.undo.t_count if self.undo else 0)

    @property
    def cost(self) -> tuple[int, int]:
        """T gates come first, then ancillas."""
        return self.t_count, self.n_ancillas


def cheapest(*builders: Callable[[], Piece]) -> Piece:
    """Return the best of the pieces that fit their budget. Raise BudgetError if none does."""
    pieces, errors = [], []
    for build in builders:
        try:
            pieces.append(build())
        except BudgetError as error:
            errors.append(error)
    if not pieces:
        raise errors[0]
    return min(pieces, key=lambda piece: piece.cost)


def budget_left(budget: int | None, count: int) -> int | None:
    """Return what is left of a budget. Raise BudgetError if it is too small."""
    if budget is not None and budget < count:
        raise BudgetError(f"it needs {count} ancillas, and {budget} are left")
    return None if budget is None else budget - count
