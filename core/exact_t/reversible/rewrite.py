"""The pass itself, for any host: first the calls, then the networks, and never for the worse."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from typing import TYPE_CHECKING

from exact_t.circuit.gates import Circuit
from exact_t.errors import BudgetError, ExactTError
from exact_t.options import Effort, Options, require_choice
from exact_t.reversible.calls.builder import CallBuilder
from exact_t.reversible.calls.matching import is_call
from exact_t.reversible.calls.oracles import Oracles
from exact_t.reversible.checks import Checker
from exact_t.reversible.items import Item
from exact_t.reversible.ledger import Ledger
from exact_t.reversible.networks.gathering import wires
from exact_t.reversible.networks.strategist import Strategist
from exact_t.reversible.networks.writer import SpanWriter
from exact_t.reversible.operations import Instruction, Opaque, needs_rewriting
from exact_t.reversible.pool import Pool
from exact_t.reversible.prices import HostPrices
from exact_t.reversible.report import Entry, Report
from exact_t.reversible.toffolis.adders import by_summands
from exact_t.reversible.values.tracing import Start
from exact_t.solver.search import Search, opened_library

if TYPE_CHECKING:
    from exact_t.solver.user_library import Library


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


@dataclass(frozen=True)
class _Attempt:
    steps: list[int | Circuit]
    ledger: Ledger
    n_ancillas: int
    found_pairs: bool

    @property
    def cost(self) -> tuple[int, int]:
        return len(self.ledger.refused), sum(account.t_after for account in self.ledger.accounts)


class Rewriter:
    """One run of a pass: a circuit and the bodies of its control flow, with one report.

    >>> from exact_t.reversible.operations import Flip, closed
    >>> toffoli = Instruction((Flip(2, closed(0, 1)),), "ccx")
    >>> rewriter = Rewriter()
    >>> result = rewriter.rewrite([toffoli, Instruction((Opaque((2,)),)), toffoli], 3)
    >>> rewriter.report.t_before, rewriter.report.t_after
    (14, 8)
    """

    def __init__(
        self,
        measure: bool = False,
        effort: Effort = "default",
        max_ancillas: int | None = None,
        seed: int = 0,
        verify: bool = False,
        library: "Library | str | PathLike[str] | None" = None,
    ) -> None:
        require_choice("verify", verify, (False, True))
        self.options = Options(measure=measure, effort=effort, max_ancillas=max_ancillas, seed=seed)
        self.report = Report()
        search = Search(self.options.effort, self.options.seed, library=opened_library(library))
        self._oracles = Oracles(self.options, Checker(verify), search)
        self._strategist = Strategist(self._oracles)

    def rewrite(
        self, instructions: Sequence[Instruction], n_qubits: int, clean: Iterable[int] = ()
    ) -> Rewritten:
        """Rewrite straight-line code, in which the qubits named `clean` start in 0."""
        start = _start(clean, n_qubits)
        prices = HostPrices(instructions, self.options.max_ancillas != 0)
        left_alone: dict[int, str] = {}
        while True:
            items = [_item(i, each, i in left_alone) for i, each in enumerate(instructions)]
            attempt = min(self._attempts(items, n_qubits, start), key=lambda each: each.cost)
            losses = dict(prices.losses(attempt.ledger))
            if not losses:
                break
            for index, reason in losses.items():
                if instructions[index].always:
                    raise BudgetError(f"{instructions[index].label}: {reason}")
            left_alone |= losses
        self._record(instructions, attempt, prices, left_alone)
        return _result(instructions, n_qubits, attempt)

    def _attempts(self, items: Sequence[Item], n_qubits: int, start: Start) -> Iterator[_Attempt]:
        """Yield the plain attempt, and under a budget those that need less room."""
        first = self._attempt(items, n_qubits, start, pairs=True)
        yield first
        if self.options.max_ancillas is None:
            return
        if first.found_pairs:  # A pair's garbage can starve what lies between its halves.
            yield self._attempt(items, n_qubits, start, pairs=False)
        if (summed := list(map(_by_summands, items))) != items:
            yield self._attempt(summed, n_qubits, start, pairs=True)

    def _attempt(self, items: Sequence[Item], n_qubits: int, start: Start, pairs: bool) -> _Attempt:
        operations = [operation for item in items for operation in item.operations]
        in_bodies = max([op.n_ancillas for op in operations if isinstance(op, Opaque)], default=0)
        pool, ledger = Pool(n_qubits, self.options.max_ancillas, in_bodies), Ledger()
        if all(item.may_stay for item in items):
            return _Attempt([item.owner for item in items], ledger, pool.size, False)
        calls = CallBuilder(self._oracles, pool, ledger, start)
        if any(map(is_call, operations)):
            items = list(calls.build(items, pairs))
        steps = list(SpanWriter(self._strategist, pool, ledger, start).write(items))
        return _Attempt(steps, ledger, pool.size, calls.found_pairs)

    def _record(
        self,
        instructions: Sequence[Instruction],
        attempt: _Attempt,
        prices: HostPrices,
        left_alone: Mapping[int, str],
    ) -> None:
        entries = {min(a.owners): prices.entry(a) for a in attempt.ledger.accounts}
        for index, instruction in enumerate(instructions):
            if reason := left_alone.get(index, instruction.reason):
                price = prices[index] if index in left_alone else None
                qubits = tuple([q for q in wires(instruction.operations) if q >= 0])
                entries[index] = Entry(instruction.label, qubits, price, price, reason=reason)
        self.report.entries += [entries[index] for index in sorted(entries)]
        self.report.n_ancillas = max(self.report.n_ancillas, attempt.n_ancillas)


def _start(clean: Iterable[int], n_qubits: int) -> Start:
    qubits = sorted(set(clean))
    for qubit in qubits:
        if not 0 <= qubit < n_qubits:
            raise ExactTError(
                f"qubit {qubit} is named clean, but the circuit has {n_qubits} qubits"
            )
    return Start(tuple([(qubit, 0) for qubit in qubits]))


def _item(index: int, instruction: Instruction, is_left_alone: bool) -> Item:
    operations = instruction.operations
    if is_left_alone:
        return Item(index, (Opaque(wires(operations)),), may_stay=True)
    if not operations and not instruction.always:
        return Item(index, (Opaque(()),), may_stay=True)
    must_go = instruction.always or any(map(needs_rewriting, operations))
    return Item(index, operations, may_stay=not must_go)


def _by_summands(item: Item) -> Item:
    operations = [part for operation in item.operations for part in by_summands(operation)]
    return item._replace(operations=tuple(operations))


def _result(instructions: Sequence[Instruction], n_qubits: int, attempt: _Attempt) -> Rewritten:
    """Join circuits that follow each other, and collect their phases."""
    kept = {step for step in attempt.steps if isinstance(step, int)}
    phase = sum(each.phase for index, each in enumerate(instructions) if index not in kept)
    steps: list[Instruction | Circuit] = []
    for step in attempt.steps:
        if isinstance(step, int):
            steps.append(instructions[step])
            continue
        last = steps[-1] if steps else None
        if not isinstance(last, Circuit):
            last = Circuit(n_qubits + attempt.n_ancillas)
            steps.append(last)
        last.extend(step)
        phase, last.phase = phase + last.phase, 0
    n_clbits = max([step.n_clbits for step in steps if isinstance(step, Circuit)], default=0)
    return Rewritten(steps, attempt.n_ancillas, n_clbits, phase % 8)
