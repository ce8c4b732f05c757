"""The pass itself, for any host."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from exact_t.circuit.gates import Circuit
from exact_t.options import Effort, Options, require_choice
from exact_t.reversible.operations import Instruction
from exact_t.reversible.report import Report


@dataclass(frozen=True)
class Rewritten:
    """The instructions that stay and the circuits that replace the others, in order.

    In a circuit, qubit `n_qubits + i` is ancilla i of the pool, and the only classical bit is 0.
    The circuits' own phases are 0: the whole is to be multiplied by ω^`phase`.
    """

    steps: list[Instruction | Circuit]
    n_ancillas: int = 0
    n_clbits: int = 0
    phase: int = 0

    @property
    def changed(self) -> bool:
        """Whether anything was rewritten."""
        return any(isinstance(step, Circuit) for step in self.steps)


class Rewriter:
    """One run of a pass: a circuit and the bodies of its control flow, with one report."""

    def __init__(
        self,
        measure: bool = False,
        effort: Effort = "default",
        max_ancillas: int | None = None,
        seed: int = 0,
        verify: bool = False,
    ) -> None:
        require_choice("verify", verify, (False, True))
        self.options = Options(measure=measure, effort=effort, max_ancillas=max_ancillas, seed=seed)
        self.report = Report()

    def rewrite(
        self, instructions: Sequence[Instruction], n_qubits: int, clean: Iterable[int] = ()
    ) -> Rewritten:
        """Rewrite straight-line code, in which the qubits named `clean` start in 0."""
        return Rewritten(list(instructions))
