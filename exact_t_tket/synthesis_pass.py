"""The compilation pass."""

from collections.abc import Iterable
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal

from pytket.architecture import Architecture
from pytket.circuit import Circuit, Qubit, UnitID
from pytket.passes import CustomPass, CustomPassMap, RepeatUntilSatisfiedPass, SequencePass
from pytket.predicates import CompilationUnit, UserDefinedPredicate

from exact_t.errors import BudgetError, ExactTError
from exact_t.options import Effort
from exact_t.reversible.hosts.settings import Settings
from exact_t.reversible.report import Report
from exact_t_tket.reading import Reader, with_explicit_swaps
from exact_t_tket.writing import write_circuit

if TYPE_CHECKING:
    from exact_t import Library

UnitMap = dict[UnitID, UnitID]

_NODE_REGISTERS = {"node", "gridNode", "ringNode", "fcNode"}


class ExactTPass(SequencePass):
    """Rewrite every classical oracle in a circuit as Clifford+T, with few T gates.

    The circuit acts as before on every input state, global phase included. Ancillas sort after
    its own qubits, and start and end in 0. The pass belongs first in a sequence, before boxes
    are decomposed and qubits renamed.

    Args:
        measure: Erase ancillas by measurement and conditional Cliffords, which about halves
            the T count. This adds one bit.
        effort: `"fast"`, `"default"` or `"high"`.
        max_ancillas: The most qubits to add. With 0, the circuit's own are borrowed.
        seed: The seed of the searches.
        verify: Prove each rewriting right, where by default it gets a quick check.
        clean_qubits: The qubits, or their indices, that start in 0; or `"all"`. Those of
            `qubit_create` do too. No other is assumed to.
        target: An `Architecture`, whose width is not exceeded.
        library: A `Library` of solved blocks, or the path of one.

    >>> from pytket import OpType
    >>> circuit = Circuit(5).add_gate(OpType.CnX, range(5))
    >>> synthesis = ExactTPass(measure=True)
    >>> synthesis.apply(circuit), synthesis.report.t_before, synthesis.report.t_after <= 12
    (True, 23, True)
    """

    def __init__(
        self,
        measure: bool = False,
        effort: Effort = "default",
        max_ancillas: int | None = None,
        *,
        seed: int = 0,
        verify: bool = False,
        clean_qubits: Iterable[int | Qubit] | Literal["all"] = (),
        target: Architecture | None = None,
        library: "Library | str | PathLike[str] | None" = None,
    ) -> None:
        if target is not None and not isinstance(target, Architecture):
            raise ExactTError(f"target is an Architecture, not a {type(target).__name__}")
        options = {"measure": measure, "effort": effort, "seed": seed, "verify": verify}
        width = None if target is None else len(target.nodes)
        self.__setstate__(Settings(max_ancillas, clean_qubits, width, library=library, **options))

    def __getstate__(self) -> Settings:  # type: ignore[override]
        """tket cannot store callbacks, so a copy builds its own from the settings."""
        return self._run.settings

    def __setstate__(self, settings: Settings) -> None:  # type: ignore[override]
        run = _Run(settings)
        # `CustomPass` leaves new units out of the unit maps, and `CustomPassMap` overwrites the
        # maps of earlier passes. So the second runs only to deliver a result that has new units.
        deliver = RepeatUntilSatisfiedPass(
            CustomPassMap(run.deliver, "ExactTPass.maps"), UserDefinedPredicate(run.is_done)
        )
        super().__init__([CustomPass(run.rewrite, "ExactTPass"), deliver])
        self._run = run

    @property
    def report(self) -> Report | None:
        """What the last run found, and what it costs."""
        return self._run.report

    def apply(self, *args: Any, **kwargs: Any) -> bool:
        """Rewrite a circuit or a compilation unit in place, and say whether it changed."""
        units = [*args, kwargs.get("circuit"), kwargs.get("compilation_unit")]
        self._run.outermost = next((unit for unit in units if unit is not None), None)
        try:
            return super().apply(*args, **kwargs)
        finally:
            self._run.outermost = None


class _Run:
    """The callbacks of a pass. They must not hold the pass, or tket could never free it.

    Within a sequence, tket shows a callback the circuit alone. `outermost` is what the pass was
    applied to, if that was done directly: only then can it see the unit maps.
    """

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self._waiting: list[tuple[Circuit, tuple[UnitMap, UnitMap]]] = []
        self.outermost: Circuit | CompilationUnit | None = None
        self.report: Report | None = None

    def rewrite(self, circuit: Circuit) -> Circuit:
        self.report, self._waiting = None, []
        if self.outermost is None and any(q.reg_name in _NODE_REGISTERS for q in circuit.qubits):
            # Placement has written maps that can be neither read nor extended from here.
            try:
                return self._rewritten(circuit, may_grow=False)
            except BudgetError:
                return self._rewritten(circuit, may_grow=True)
        result = self._rewritten(circuit, may_grow=True)
        old, new = _identity(circuit), _identity(result)
        added = {unit: unit for unit in new if unit not in old}
        if added and isinstance(self.outermost, CompilationUnit):
            maps = self.outermost.initial_map | added, self.outermost.final_map | added
        elif result.n_qubits > circuit.n_qubits:
            maps = new, new
        else:
            return result
        # Handed over twice, the result would be compared with itself, which tket is slow at.
        self._waiting.append((result, maps))
        return circuit

    def is_done(self, circuit: Circuit) -> bool:
        return not self._waiting

    def deliver(self, circuit: Circuit) -> tuple[Circuit, tuple[UnitMap, UnitMap]]:
        return self._waiting.pop()

    def _rewritten(self, circuit: Circuit, may_grow: bool) -> Circuit:
        qubits, source = circuit.qubits, with_explicit_swaps(circuit)
        created = map(qubits.index, circuit.created_qubits)
        clean = tuple(sorted({*self.settings.clean(qubits), *created}))
        rewriter = self.settings.rewriter(len(qubits), may_grow)
        result = write_circuit(source, Reader(rewriter, qubits).rewrite(source, clean))
        self.report = rewriter.report
        return circuit if result is source else result


def _identity(circuit: Circuit) -> UnitMap:
    return {unit: unit for unit in (*circuit.qubits, *circuit.bits)}
