"""The circuit on its way through the pass."""

from typing import NamedTuple

from exact_t.reversible.operations import Operation, needs_rewriting


class Item(NamedTuple):
    """Operations of the instruction `owner`. If it `may_stay`, they are all of it."""

    owner: int
    operations: tuple[Operation, ...]
    may_stay: bool = False

    @property
    def is_anchor(self) -> bool:
        """Whether it holds a gate to rewrite. A network reaches from its first to its last."""
        return any(map(needs_rewriting, self.operations))
