"""Plans for a function whose cover has more ancillas than are allowed."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from random import Random

from exact_t.circuit.gates import Circuit, gate_qubits
from exact_t.circuit.nested import NestedCircuit
from exact_t.logic.xag import Xag
from exact_t.mapper.budget.commutators import commutator_circuit
from exact_t.mapper.budget.conditioning import busiest_inputs, conditioned
from exact_t.mapper.budget.network import Network
from exact_t.mapper.budget.pebbling import MOST_GATES, Manner, NoFitError, Pebbler
from exact_t.mapper.budget.schedule import Schedule
from exact_t.mapper.budget.task import Task
from exact_t.mapper.plans import Goal, Plan
from exact_t.progress import progress

# Steps are about ANDs looked at: a fixed allowance, and some passes over the network.
_WORK = 100_000
_PASSES = 16
_WORK_FOR_A_T_TO_BEAT = 3  # A short schedule is found in few steps, or not at all.
_WORK_OF_A_SAMPLE = 10_000
_WORK_OF_ALL_COFACTORS = 600_000
_MOST_FIXED_INPUTS = 14
_COFACTORS_SAMPLED = 4
_PATIENCE = 5
# At this many T an AND, more pebbling is not worth trying. At twice that, conditioning is not.
_GOOD_ENOUGH = 12


def budget_plans(
    xags: Sequence[Xag], goal: Goal, n_ancillas: int, n_borrowed: int, to_beat: int | None = None
) -> Iterator[Plan]:
    """Yield plans on at most so many ancillas. Their last `n_borrowed` qubits are in any state."""
    networks = [Network.of(xag) for xag in xags]
    tasks = [Task(each, goal.action, goal.measure, n_ancillas, n_borrowed) for each in networks]
    prices = [] if to_beat is None else [to_beat]

    def is_within(t_an_and: int, task: Task) -> bool:
        return bool(prices) and min(prices) <= t_an_and * len(task.network.ands)

    def pebbled(task: Task, manner: Manner, n_clean: int) -> Iterator[Plan]:
        work = min([_WORK, *(_WORK_FOR_A_T_TO_BEAT * price for price in prices)])
        pebbler = Pebbler(work + _PASSES * task.network.size, manner)
        with suppress(NoFitError):
            qubits = task.inputs, task.outputs, task.clean[:n_clean]
            schedule = Schedule.of_steps([pebbler.step(task, task.network, task.action, *qubits)])
            prices.append(schedule.t_count)
            yield Plan(schedule.t_count, partial(_written_out, schedule, task))

    for task in tasks:
        yield from (in_stages := list(pebbled(task, "stages", n_ancillas)))
        # With fewer ancillas to pebble on, the rest may be swept in place, and for less.
        if in_stages and n_ancillas > 1 and not is_within(2 * _GOOD_ENOUGH, task):
            yield from pebbled(task, "stages", n_ancillas // 2)
    for task in tasks:
        yield from pebbled(task, "chain", n_ancillas)
        if not is_within(_GOOD_ENOUGH, task):
            yield from pebbled(task, "tree", n_ancillas)
        # A measured piece needs a scratch wire, so where qubits are few a unitary one may win.
        if task.measure and task.action != "erase" and not is_within(_GOOD_ENOUGH, task):
            yield from pebbled(replace(task, measure=False), "chain", n_ancillas)
    for xag, task in sorted(zip(xags, tasks, strict=True), key=lambda pair: pair[0].n_ands):
        if n_ancillas and not is_within(2 * _GOOD_ENOUGH, task):
            for schedule in _by_conditioning(xag, task, min(prices, default=None)):
                prices.append(schedule.t_count)
                yield Plan(schedule.t_count, partial(_written_out, schedule, task))


def last_resort(
    xags: Sequence[Xag], goal: Goal, n_ancillas: int, n_borrowed: int
) -> Circuit | NestedCircuit:
    """Return commutators, which fit on any ancilla. They stay nested if they are too many."""
    circuits = (commutator_circuit(xag, goal.action, n_ancillas) for xag in xags)
    best = min(circuits, key=lambda circuit: circuit.t_count)
    if best.n_gates > MOST_GATES:
        return best
    return Circuit(best.n_qubits + n_borrowed, list(best.gates_in_order()))


def _by_conditioning(xag: Xag, task: Task, to_beat: int | None) -> Iterator[Schedule]:
    """Price each number of fixed inputs on a few cofactors, and schedule the best that works."""
    order, random, estimates, n_worse = busiest_inputs(xag), Random(0), [], 0
    for n_fixed in range(2, min(xag.n_in - 1, _MOST_FIXED_INPUTS) + 1):
        if n_worse == _PATIENCE or (to_beat is not None and 4 << n_fixed > to_beat):
            break
        sample = random.sample(range(1 << n_fixed), _COFACTORS_SAMPLED)
        n_worse += to_beat is not None
        with suppress(NoFitError):
            found = conditioned(Pebbler(_WORK_OF_A_SAMPLE), task, xag, order[:n_fixed], sample)
            scale = (1 << n_fixed) / len(sample)
            price = int(found.t_count * scale)
            if found.n_gates * scale <= MOST_GATES and (to_beat is None or price < to_beat):
                estimates.append((price, n_fixed))
                to_beat, n_worse = price or to_beat, 0
    for _, n_fixed in sorted(estimates)[:2]:
        with suppress(NoFitError):
            values = progress(range(1 << n_fixed), "cofactors")
            found = conditioned(Pebbler(_WORK_OF_ALL_COFACTORS), task, xag, order[:n_fixed], values)
            if found.n_gates <= MOST_GATES:
                yield found
                return


def _written_out(schedule: Schedule, task: Task) -> Circuit:
    """Write a schedule out, without the ancillas that it does not touch."""
    circuit = schedule.written_out(task.n_qubits)
    touched = {qubit for gate in circuit.gates for qubit in gate_qubits(gate)}
    idle = set(task.clean) - touched
    place, result = [], Circuit(0)
    for qubit in range(task.n_qubits):
        place.append(result.n_qubits)
        result.n_qubits += qubit not in idle
    result.extend(circuit, place)
    return result
