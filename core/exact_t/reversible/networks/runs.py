"""Replacing the classical runs of a span by oracles, wherever that saves T gates."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from exact_t.errors import BudgetError
from exact_t.reversible.calls.oracles import Oracles
from exact_t.reversible.calls.permutations import permutation_piece
from exact_t.reversible.networks.gathering import networks, wires
from exact_t.reversible.networks.lifting import Run, liftings
from exact_t.reversible.operations import (
    Built,
    Flip,
    Operation,
    Permutation,
    Query,
    Sign,
    is_plain,
    relabelled,
)
from exact_t.reversible.plans.in_place import in_place_plans
from exact_t.reversible.plans.spans import Span
from exact_t.reversible.values.numbering import Values
from exact_t.reversible.values.tracing import Start

_MOST_TO_LIFT = {"fast": 300, "default": 3_000, "high": 30_000}
_LIFTS_A_RUN = 8


class RunLifter:
    """Lifts runs of up to `most_products` Toffolis. One that comes again is lifted once."""

    def __init__(self, oracles: Oracles) -> None:
        self._oracles = oracles
        self._options = oracles.options
        self._lifted: dict[Span, Sequence[Operation]] = {}
        self.most_products = _MOST_TO_LIFT[oracles.options.effort]

    def with_runs_lifted(self, span: Span) -> Iterator[Operation]:
        """Yield the span's operations, with classical runs replaced wherever that pays."""
        operations = span.operations
        is_classical = [isinstance(operation, Flip | Sign) for operation in operations]
        values, turned = Values(dict(span.start.constants)), set(span.start.turned)
        for group in networks([wires([operation]) for operation in operations], is_classical):
            run = [operations[index] for index in group]
            if turned.isdisjoint(run[0].qubits) or is_classical[group[0]]:
                yield from self._run_lifted(run, values, span) if len(run) > 1 else run
                for operation in run:
                    values.apply(operation)
            else:  # The H that straightening put first, to see a turned qubit's own value.
                turned.difference_update(run[0].qubits)
                yield run[0]

    def _run_lifted(self, run: list[Operation], values: Values, span: Span) -> Sequence[Operation]:
        qubits = sorted({qubit for gate in run for qubit in gate.qubits})
        place = {qubit: i for i, qubit in enumerate(qubits)}
        constants = tuple([(i, values[q]) for i, q in enumerate(qubits) if values[q] < 2])
        local = tuple([relabelled(gate, place.__getitem__) for gate in run])
        alone = Span(local, Start(constants), replace(span.room, n_qubits=len(qubits)))
        if alone not in self._lifted:
            self._lifted[alone] = self._lift(alone)
        if not (lifted := self._lifted[alone]):
            return run

        def image(qubit: int) -> int:
            return (
                qubits[qubit] if qubit < len(qubits) else span.room.n_qubits + qubit - len(qubits)
            )

        return [relabelled(operation, image) for operation in lifted]

    def _lift(self, alone: Span) -> Sequence[Operation]:
        """Return the run with its oracles built, from the front; or nothing if none pays."""
        rest = [gate for gate in alone.operations if isinstance(gate, Flip | Sign)]
        if _n_products(rest) > self.most_products:
            return ()
        values = Values(dict(alone.start.constants))
        result: list[Operation] = []
        pays = False
        for _ in range(_LIFTS_A_RUN):
            if _n_products(rest) < 2:
                break
            qubits = range(alone.room.n_qubits)
            start = Start(tuple([(qubit, values[qubit]) for qubit in qubits if values[qubit] < 2]))
            length, built = self._best_lifting(rest, replace(alone, start=start))
            pays |= built is not None
            result += rest[:length] if built is None else built
            for gate in rest[:length]:
                values.apply(gate)
            rest = rest[length:]
        return result + rest if pays else ()

    def _best_lifting(self, run: Run, alone: Span) -> tuple[int, list[Operation] | None]:
        """Return how many gates to pass, and what is to replace them if anything is."""
        most_saved, passed, best = 0, 1, None
        for length, operations in liftings(run, dict(alone.start.constants)):
            passed = max(passed, length) if best is None and length < len(run) else passed
            if _n_products(run[:length]) < 2:
                continue
            with suppress(BudgetError):
                built = [self._built(operation, alone) for operation in operations]
                saved = self._price(replace(alone, operations=tuple(run[:length])))
                saved -= sum(op.circuit.t_count for op in built if isinstance(op, Built))
                if saved > most_saved:
                    most_saved, passed, best = saved, length, built
        return passed, best

    def _price(self, span: Span) -> int:
        try:
            return next(in_place_plans(span, self._options))[0].t_count
        except BudgetError:  # It can borrow in its span, but not alone; any oracle may beat that.
            return 1 << 30

    def _built(self, operation: Operation, alone: Span) -> Operation:
        budget = alone.room.max_ancillas
        if isinstance(operation, Query):
            piece = self._oracles.oracle(operation.function, operation.contract, budget)
            read = operation.inputs
        elif isinstance(operation, Permutation):
            piece, read = permutation_piece(self._oracles, operation, budget), ()
        else:
            return operation
        ancillas = tuple(alone.room.ancillas(piece.n_ancillas))
        return Built((*operation.qubits, *ancillas), (*read, *ancillas), circuit=piece.circuit)


def _n_products(run: Run) -> int:
    return sum([not is_plain(gate) for gate in run])
