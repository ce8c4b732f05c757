"""A network cut into pieces that fit, which are computed again when they are needed again."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import inf

from exact_t import gf2
from exact_t.logic.function import BooleanFunction
from exact_t.mapper.budget.cut_choice import best_cut, estimate
from exact_t.mapper.budget.in_place import in_place_circuit
from exact_t.mapper.budget.ladder import conjunction_literals, ladder_circuit
from exact_t.mapper.budget.network import Network
from exact_t.mapper.budget.schedule import Schedule, Step
from exact_t.mapper.emission import Action
from exact_t.mapper.plans import Goal, cheapest, cover_plans
from exact_t.mapper.tables.strategy import table_plans
from exact_t.solver.search import Search

MOST_GATES = 5_000_000
_MOST_NESTING = 120
_MOST_BORROWED = 3
_MOST_TABLE_INPUTS = 10
_WORK_OF_A_PIECE = 30


class NoFitError(Exception):
    """A piece has no circuit on the qubits that it is given, or the search has run out of steps."""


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


class Pebbler:
    """Finds schedules, in at most `work` steps for all of them together."""

    def __init__(self, work: int) -> None:
        self.work = work
        self._known: dict[Task, Schedule | None] = {}
        self._nesting = 0

    def step(
        self,
        task: Task,
        network: Network,
        action: Action,
        inputs: Sequence[int],
        outputs: Sequence[int],
        clean: Sequence[int],
    ) -> Step:
        """Schedule a piece on some qubits of a task. It may borrow all that it does not read."""
        written = [k for k, parity in enumerate(network.outputs) if parity or action == "phase"]
        part, read = network.part([network.outputs[k] for k in written])
        qubits = [inputs[i] for i in read]
        qubits += [*([] if action == "phase" else [outputs[k] for k in written]), *clean]
        taken = set(qubits)
        dirty = [qubit for qubit in range(task.n_qubits) if qubit not in taken][:_MOST_BORROWED]
        piece = Task(part, action, task.measure, len(clean), len(dirty))
        return Step(self.schedule(piece), qubits + dirty)

    def schedule(self, task: Task) -> Schedule:
        """Return the cheapest schedule that is found."""
        if task not in self._known:
            self.work -= len(task.network.ands) + _WORK_OF_A_PIECE
            if self.work < 0 or self._nesting > _MOST_NESTING:
                raise NoFitError
            self._nesting += 1
            try:
                found = [s for s in self._candidates(task) if s.n_gates <= MOST_GATES]
            finally:
                self._nesting -= 1
            self._known[task] = min(found, key=lambda s: (s.t_count, s.n_gates), default=None)
        if (known := self._known[task]) is None:
            raise NoFitError
        return known

    def _candidates(self, task: Task) -> Iterator[Schedule]:
        network, as_sign = task.network, task.action == "phase"
        goal = Goal(task.action, task.measure, Search("fast"), task.n_data + task.n_clean)
        n_ands = len(network.ands)
        may_fit = _n_blocks_read(network) <= (1 if task.measure else 2) * task.n_clean + 1
        if may_fit and (mapped := cheapest(cover_plans(network.to_xag(), goal), goal).circuit):
            yield Schedule.of_circuit(mapped)
            return
        is_dense = n_ands > max(network.n_in, (1 << network.n_in) // 16)
        if network.n_in <= _MOST_TABLE_INPUTS and task.n_clean and is_dense:
            self.work -= len(network.outputs) << max(0, network.n_in - 2)
            plans = table_plans(BooleanFunction.from_xag(network.to_xag()), goal)
            if table := cheapest(plans, goal).circuit:
                yield Schedule.of_circuit(table)
        circuit = in_place_circuit(network, as_sign, task.n_clean)
        if (
            not circuit
            and task.n_clean + task.n_dirty
            and (literals := conjunction_literals(network))
        ):
            circuit = ladder_circuit(
                literals, network.outputs[0] & 1 == 1, as_sign, task.n_clean > 0
            )
        if circuit:
            yield Schedule.of_circuit(circuit)
            # Pieces can beat 8 T an AND only where undoing one is free, or is left out.
            if not (task.measure or task.action == "compute") or 4 * task.n_clean**2 < n_ands:
                return
        try:
            yield Schedule.of_steps(self._pieces(task))
        except NoFitError:
            return

    def _pieces(self, task: Task) -> list[Step]:
        network = task.network
        price, position, rank = best_cut(network, task.n_clean)
        halves = _halves(network)
        if halves is None:
            return self._cut(task, position) if price < inf else self._factor(task)
        apart = sum(estimate(network.n_ands_under(half), task.n_clean, rank) for half in halves)
        if price < apart:
            return self._cut(task, position)
        separate = not any(a and b for a, b in zip(*halves, strict=True))
        action = task.action if separate and task.action != "compute" else task.adding
        action = "clean" if separate and task.action == "compute" else action
        return [
            self.step(
                task, replace(network, outputs=half), action, task.inputs, task.outputs, task.clean
            )
            for half in halves
        ]

    def _cut(self, task: Task, position: int) -> list[Step]:
        """Compute what the rest reads of the first ANDs, then the rest, then erase it (Bennett)."""
        read, lacking, rest = task.network.cut(position)
        held, clean = task.clean[: len(read)], task.clean[len(read) :]
        early = replace(task.network, outputs=tuple(read))
        if not any(lacking):
            steps = [self.step(task, early, "clean", task.inputs, held, clean)]
        elif task.action == "phase":
            signs = replace(early, outputs=tuple(lacking))
            steps = [self.step(task, signs, "phase", task.inputs, [], task.clean)]
            steps.append(self.step(task, early, "clean", task.inputs, held, clean))
        else:
            both = replace(early, outputs=(*read, *lacking))
            steps = [self.step(task, both, "xor", task.inputs, held + task.outputs, clean)]
        reached = any(a and b for a, b in zip(lacking, rest.outputs, strict=True))
        action = task.adding if reached and task.action != "erase" else task.action
        steps.append(self.step(task, rest, action, task.inputs + held, task.outputs, clean))
        return (
            steps if task.action == "compute" else [*steps, self._eraser(task, early, held, clean)]
        )

    def _factor(self, task: Task) -> list[Step]:
        """For one output that is one AND, put a factor on an ancilla or on a borrowed qubit."""
        network = task.network
        light, heavy = sorted(network.ands[-1], key=lambda operand: network.n_ands_under([operand]))
        if not task.n_clean + task.n_dirty:
            raise NoFitError
        wire, clean = task.n_data, task.clean[1:]
        factor, product = replace(network, outputs=(heavy,)), network.with_factor_given(light)
        if task.n_clean:
            return [
                self.step(task, factor, "clean", task.inputs, [wire], clean),
                self.step(task, product, task.action, [*task.inputs, wire], task.outputs, clean),
                *([] if task.action == "compute" else [self._eraser(task, factor, [wire], clean)]),
            ]
        # w·v ⊕ (w ⊕ u)·v = u·v, whatever w is.
        return 2 * [
            self.step(task, product, task.adding, [*task.inputs, wire], task.outputs, clean),
            self.step(task, factor, "xor", task.inputs, [wire], clean),
        ]

    def _eraser(self, task: Task, network: Network, wires: list[int], clean: list[int]) -> Step:
        if task.measure:
            return self.step(task, network, "erase", task.inputs, wires, clean)
        return self.step(task, network, "clean", task.inputs, wires, clean).inverse()


def _n_blocks_read(network: Network) -> int:
    """Return the rank of what ANDs read of other ANDs. Blocks that share a wire may halve it."""
    return gf2.rank([operand >> network.first_and for pair in network.ands for operand in pair])


def _halves(network: Network) -> tuple[tuple[int, ...], tuple[int, ...]] | None:
    """Split the outputs in two, or the terms of a single one. None if that is one AND alone."""
    outputs = network.outputs
    if len(outputs) > 1:
        first = tuple([parity * (2 * k < len(outputs)) for k, parity in enumerate(outputs)])
    else:
        terms = list(gf2.bits(outputs[0] >> network.first_and))
        if outputs[0].bit_count() == 1:
            return None
        first = (outputs[0] % (1 << network.first_and + terms[len(terms) // 2]),)
    return first, tuple([a ^ b for a, b in zip(outputs, first, strict=True)])
