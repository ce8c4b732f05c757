"""More ancillas out of one: while it says that some inputs have given values, they are free.

The function is the sum, over the values of those inputs, of a minterm times a cofactor. Where the
minterm is 0 the cofactor's circuit computes nonsense, which its inverse undoes.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from exact_t import gf2
from exact_t.circuit.gates import Circuit
from exact_t.logic.xag import Xag
from exact_t.mapper.budget.network import Network
from exact_t.mapper.budget.pebbling import Pebbler
from exact_t.mapper.budget.schedule import Schedule, Step
from exact_t.mapper.budget.task import Task
from exact_t.mapper.parities import wire_parity
from exact_t.mapper.part_gates import add_product

_NODES_IN_A_STEP = 16


def busiest_inputs(xag: Xag) -> list[int]:
    """Order the inputs by how many gates read them."""
    reads = [0] * len(xag)
    for node in xag.gates:
        reads[xag.left[node] >> 1] += 1
        reads[xag.right[node] >> 1] += 1
    return sorted(range(xag.n_in), key=lambda i: -reads[i + 1])


def conditioned(
    pebbler: Pebbler, task: Task, xag: Xag, fixed: Sequence[int], values: Iterable[int]
) -> Schedule:
    """Schedule the terms of these values of the fixed inputs. The task must have an ancilla."""
    task = replace(task, measure=False)
    flag, *spare = task.clean
    steps: list[Step] = []
    for value in values:
        pebbler.spend(len(xag) // _NODES_IN_A_STEP)
        cofactors = _cofactors(xag, fixed, value)
        terms = [
            step
            for k, parity in enumerate(cofactors.outputs)
            if parity
            for step in _term(pebbler, task, cofactors, k, flag, [*fixed, *spare])
        ]
        if terms:
            minterm = pebbler.step(task, _minterm(len(fixed), value), "clean", fixed, [flag], spare)
            flips = Circuit(len(fixed))
            for i in gf2.bits(value):
                flips.add("x", i)
            zeroing = Step(Schedule.of_circuit(flips), fixed)
            steps += [minterm, zeroing, *terms, zeroing, minterm.inverse()]
    return Schedule.of_steps(steps)


def _term(
    pebbler: Pebbler, task: Task, cofactors: Network, k: int, flag: int, free: list[int]
) -> list[Step]:
    part, inputs = cofactors.part([cofactors.outputs[k]])
    # The flag is never lent: where it is 0, the circuit might not give it back.
    schedule = pebbler.schedule(Task(part, "compute", False, len(free) - 1, 0))
    compute = Step(schedule, inputs + free)
    use = Circuit(3)
    add_product(use, (wire_parity(0), wire_parity(1)), 0 if task.action == "phase" else 0b100)
    qubits = [flag, free[0], *task.outputs[k : k + 1]]
    return [compute, Step(Schedule.of_circuit(use), qubits), compute.inverse()]


def _cofactors(xag: Xag, fixed: Sequence[int], value: int) -> Network:
    result = Xag(xag.n_in)
    inputs = result.inputs
    for place, i in enumerate(fixed):
        inputs[i] = value >> place & 1
    result.outputs = result.append(xag, inputs)
    return Network.of(result)


def _minterm(n_in: int, value: int) -> Network:
    xag = Xag(n_in)
    xag.outputs = [xag.and_all([x ^ ~value >> i & 1 for i, x in enumerate(xag.inputs)])]
    return Network.of(xag)
