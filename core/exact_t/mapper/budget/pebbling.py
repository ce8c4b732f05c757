"""A network cut into pieces that fit, which are computed again when they are needed again."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from math import inf
from typing import Literal

from exact_t import gf2
from exact_t.mapper.budget.moves import Move, halves, ranked_moves
from exact_t.mapper.budget.network import Network
from exact_t.mapper.budget.overwriting import Overwritten, overwritten
from exact_t.mapper.budget.schedule import Schedule, Step
from exact_t.mapper.budget.task import Task
from exact_t.mapper.budget.whole_circuits import whole_circuits
from exact_t.mapper.emission import Action

MOST_GATES = 5_000_000
_MOST_NESTING = 120
_BORROWED_AT_LEAST = 3
_WORK_OF_A_PIECE = 20
_GATES_IN_A_STEP = 8
_WIRES_IN_A_STEP = 64
_MOST_ANDS_TO_COMPARE = 12


# A network is taken as a chain in depth-first order, as a formula, or in the stages it was made in.
Manner = Literal["chain", "tree", "stages"]


class NoFitError(Exception):
    """A piece has no circuit on the qubits that it is given, or the search has run out of steps."""


class Pebbler:
    """Finds schedules, in at most `work` steps for all of them together."""

    def __init__(self, work: int, manner: Manner = "chain") -> None:
        self._manner = manner
        self._work = work
        self._known: dict[Task, Schedule | None] = {}
        self._nesting = 0

    def spend(self, steps: int) -> None:
        """Count steps, and give up if there are none left."""
        self._work -= steps
        if self._work < 0:
            raise NoFitError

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
        part, read = network.part([network.outputs[k] for k in written], self._manner == "stages")
        qubits = [inputs[i] for i in read]
        qubits += [*([] if action == "phase" else [outputs[k] for k in written]), *clean]
        taken = set(qubits)
        dirty = [qubit for qubit in range(task.n_qubits) if qubit not in taken]
        del dirty[max(_BORROWED_AT_LEAST, len(part.ands)) :]
        piece = Task(part, action, task.measure, len(clean), len(dirty))
        return Step(self.schedule(piece), qubits + dirty)

    def schedule(self, task: Task) -> Schedule:
        """Return the cheapest schedule that is found."""
        if task not in self._known:
            self.spend(task.network.size + _WORK_OF_A_PIECE)
            if self._nesting > _MOST_NESTING:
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
        whole, is_final = whole_circuits(task, self._manner == "stages")
        self._work -= sum(len(circuit.gates) for circuit in whole) // _GATES_IN_A_STEP
        yield from map(Schedule.of_circuit, whole)
        if is_final:
            return
        moves = ranked_moves(task.network, task.n_clean, task.n_dirty, self._manner == "tree")
        # Estimates are rough where the ancillas cannot pebble the network, and for few ANDs.
        n_wanted = 2 if len(task.network.ands) <= _MOST_ANDS_TO_COMPARE else 1
        if self._manner == "stages" and (done := self._overwritten(task)):
            with suppress(NoFitError):
                yield Schedule.of_steps(self._after_overwriting(task, done))
                moves = [move for move in moves[:1] if move.chain_estimate < inf]
        for move in moves:
            with suppress(NoFitError):
                yield Schedule.of_steps(self._pieces(task, move))
                if not (n_wanted := n_wanted - 1):
                    return

    def _pieces(self, task: Task, move: Move) -> list[Step]:
        if move.kind == "cut":
            return self._cut(task, move.position)
        if move.kind == "linear cut":
            return self._linear_cut(task, move.position)
        if move.kind == "borrowed cut":
            return self._borrowed_cut(task, move.position)
        return self._halves(task) if move.kind == "halves" else self._factor(task)

    def _overwritten(self, task: Task) -> Overwritten | None:
        self._work -= len(task.network.ands) * task.n_data // _WIRES_IN_A_STEP
        return overwritten(task.network, task.n_clean)

    def _after_overwriting(self, task: Task, done: Overwritten) -> list[Step]:
        qubits, n_in = task.inputs + task.clean, done.rest.n_in
        stages = Step(Schedule.of_circuit(done.circuit), qubits)
        # Garbage on an ancilla would keep the stages from being undone.
        action = "clean" if task.action == "compute" else task.action
        rest = self.step(task, done.rest, action, qubits[:n_in], task.outputs, qubits[n_in:])
        return [stages, rest, stages.inverse()]

    def _linear_cut(self, task: Task, position: int) -> list[Step]:
        """Hold the cut u of a branching program on qubits in any state w.

        The rest is affine in it, so it is the rest on w ⊕ u plus its linear part on w.
        """
        network = task.network.as_branching_program() or task.network
        read, lacking, rest = network.cut(position)
        spare = range(task.n_qubits - len(read), task.n_qubits)
        clean = [qubit for qubit in task.clean if qubit not in spare]

        def add(network: Network, action: Action, outputs: Sequence[int]) -> Step:
            return self.step(task, network, action, [*task.inputs, *spare], outputs, clean)

        toggle = add(replace(network, outputs=tuple(read)), "xor", spare)
        parts = (
            rest,
            rest.linear_in_inputs_from(network.n_in),
            replace(network, outputs=(*lacking,)),
        )
        whole, linear, early = (add(part, task.adding, task.outputs) for part in parts)
        return [toggle, whole, toggle, linear, early]

    def _halves(self, task: Task) -> list[Step]:
        action = task.adding
        if len(task.outputs) > 1:
            action = "clean" if task.action == "compute" else task.action
        parts = [replace(task.network, outputs=half) for half in halves(task.network)]
        return [self.step(task, p, action, task.inputs, task.outputs, task.clean) for p in parts]

    def _borrowed_cut(self, task: Task, position: int) -> list[Step]:
        """Hold the cut u on qubits in any state w. The rest is multilinear in it.

        So its terms with exactly the set S of u are the sum, over the subsets A of S, of the rest
        on w ⊕ u(A), with 0 outside S.
        """
        read, lacking, rest = task.network.cut(position)
        spare = range(task.n_qubits - len(read), task.n_qubits)
        clean = [qubit for qubit in task.clean if qubit not in spare]

        def add(network: Network, action: Action, outputs: Sequence[int]) -> Step:
            return self.step(task, network, action, [*task.inputs, *spare], outputs, clean)

        toggles = [
            add(replace(task.network, outputs=(parity,)), "xor", [wire])
            for parity, wire in zip(read, spare, strict=True)
        ]
        steps = [add(replace(task.network, outputs=tuple(lacking)), task.adding, task.outputs)]
        for subset in range(1 << len(read)):
            zeros = (1 << len(read)) - 1 - subset << task.network.n_in
            term, members = (
                add(rest.with_zeros(zeros), task.adding, task.outputs),
                [*gf2.bits(subset)],
            )
            for i in range(1, (1 << len(members)) + 1):  # A Gray code, which ends where it began.
                changed = members[min(gf2.lowest_bit(i), len(members) - 1) :][:1]
                steps += [term, *(toggles[member] for member in changed)]
        return steps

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
