"""Checked circuits for functions. Each is synthesised once, however often a circuit calls it."""

from collections.abc import Callable, Hashable
from dataclasses import replace

from exact_t import synthesis
from exact_t.errors import BudgetError
from exact_t.logic.function import BooleanFunction
from exact_t.options import Contract, Options
from exact_t.resynthesis.proposals import propose_xags
from exact_t.reversible.calls.ladders import and_ladder
from exact_t.reversible.calls.pieces import Piece, budget_left, cheapest
from exact_t.reversible.checks import Checker
from exact_t.solver.search import Search


class Oracles:
    """A budget is the most ancillas that a piece may have, or None. All raise BudgetError."""

    def __init__(self, options: Options, checker: Checker, search: Search) -> None:
        self.options = options
        self.checker = checker
        self._search = search
        self._pieces: dict[Hashable, list[tuple[int | None, Piece | BudgetError]]] = {}

    def oracle(
        self, f: BooleanFunction, contract: Contract, budget: int | None, n_idle: int = 0
    ) -> Piece:
        """Return an oracle, which borrows some of `n_idle` qubits if it must."""
        return self._oracle(f, contract, self.options.measure, budget, n_idle)

    def eraser(self, f: BooleanFunction, budget: int | None, n_idle: int = 0) -> Piece:
        """Return a circuit that takes |x⟩|f(x)⟩ to |x⟩|0⟩."""

        def inverted() -> Piece:
            piece = self._oracle(f, "clean", False, budget, n_idle)
            return replace(piece, circuit=piece.circuit.inverse(), method="inverse of 'clean'")

        def measured() -> Piece:
            options = replace(self.options, oracle="clean", max_ancillas=budget)
            circuit = synthesis.build_eraser(f, options, self._search)
            self.checker.eraser(f, circuit)
            return Piece(circuit, circuit.n_qubits - f.n_in - f.n_out, "erased by measurement")

        def build() -> Piece:
            if not self.options.measure:
                return inverted()
            return measured() if budget is None else cheapest(measured, inverted)

        return self.remembered((f, "eraser", n_idle), budget, build)

    def pair(self, f: BooleanFunction, budget: int | None) -> Piece:
        """Return a circuit that takes |x⟩|0⟩ to |x⟩|f(x)⟩, with the one that undoes it later."""

        def relative() -> Piece:
            piece = self._oracle(f, "compute", False, budget, 0)
            return replace(piece, method="compute and uncompute", undo=piece.circuit.inverse())

        def measured() -> Piece:
            xags = [f.xag.cleaned(), *propose_xags(f, self.options)]
            xag = min(xags, key=lambda xag: xag.n_ands)
            budget_left(budget, xag.n_ands)
            circuit, undo = and_ladder(xag)
            self.checker.pair(f, circuit, undo)
            return Piece(circuit, xag.n_ands, "compute, and erase by measurement", undo=undo)

        builders = (relative, measured) if self.options.measure else (relative,)
        return self.remembered((f, "pair"), budget, lambda: cheapest(*builders))

    def remembered(self, key: Hashable, budget: int | None, build: Callable[[], Piece]) -> Piece:
        """Build a piece, unless one that was built with at least this much room fits."""
        tried = self._pieces.setdefault(key, [])
        for room, outcome in tried:
            if room is None or (budget is not None and budget <= room):
                if isinstance(outcome, BudgetError):
                    raise outcome
                if budget is None or outcome.n_ancillas <= budget:
                    return outcome
        try:
            piece = build()
        except BudgetError as error:
            tried.append((budget, error))
            raise
        tried.append((budget, piece))
        return piece

    def _oracle(
        self, f: BooleanFunction, contract: Contract, measure: bool, budget: int | None, n_idle: int
    ) -> Piece:
        options = replace(self.options, oracle=contract, measure=measure, max_ancillas=budget)

        def build(n_borrowed: int) -> Piece:
            oracle = synthesis.build_oracle(f, options, self._search, n_borrowed)
            circuit = synthesis.listed(f, options, oracle.circuit)
            self.checker.oracle(f, oracle, n_borrowed)
            method = f"'{contract}' oracle" + (", borrowing" if n_borrowed else "")
            return Piece(circuit, oracle.n_ancillas - n_borrowed, method, n_borrowed)

        try:
            return self.remembered((f, contract, measure, 0), budget, lambda: build(0))
        except BudgetError:
            if not n_idle:
                raise
        return self.remembered((f, contract, measure, n_idle), budget, lambda: build(n_idle))
