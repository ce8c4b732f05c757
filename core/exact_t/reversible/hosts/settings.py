"""The options that the passes of both hosts share."""

from collections.abc import Hashable, Iterable, Sequence
from numbers import Integral
from typing import Any

from exact_t.errors import ExactTError
from exact_t.reversible.operations import Qubits
from exact_t.reversible.rewrite import Rewriter


class Settings:
    """What a user asked of a pass, checked when the pass is made.

    `width` is the most qubits that the result may have. The other `options` are the `Rewriter`'s.
    """

    def __init__(
        self,
        max_ancillas: int | None,
        clean_qubits: Iterable[Hashable] | str,
        width: int | None,
        **options: Any,
    ) -> None:
        self._options = options
        self._max_ancillas = Rewriter(max_ancillas=max_ancillas, **options).options.max_ancillas
        self._width = width
        self._clean = None
        if isinstance(clean_qubits, Iterable) and not isinstance(clean_qubits, str):
            self._clean = tuple(clean_qubits)
        elif clean_qubits != "all":
            raise ExactTError(f"clean_qubits is a list of qubits or 'all', not {clean_qubits!r}")

    def rewriter(self, n_qubits: int, may_grow: bool = True) -> Rewriter:
        """Start a run on a circuit of so many qubits."""
        room = None if self._width is None else max(0, self._width - n_qubits)
        bounds = [self._max_ancillas, room, None if may_grow else 0]
        budget = min((bound for bound in bounds if bound is not None), default=None)
        return Rewriter(max_ancillas=budget, **self._options)

    def clean(self, qubits: Sequence[Hashable]) -> Qubits:
        """Return the indices of those of the host's `qubits` that start in 0."""
        if self._clean is None:
            return tuple(range(len(qubits)))
        return tuple(sorted({_index(name, qubits) for name in self._clean}))


def _index(name: object, qubits: Sequence[Hashable]) -> int:
    if isinstance(name, Integral) and not isinstance(name, bool):
        if 0 <= int(name) < len(qubits):
            return int(name)
    elif name in qubits:
        return qubits.index(name)
    raise ExactTError(f"clean_qubits names {name!r}, which is not a qubit of the circuit")
