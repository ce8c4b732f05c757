import random

from exact_t.reversible.operations import Elementary, Instruction, Opaque, controlled, inverse
from tests.reversible.random_circuits import EVERYTHING, random_circuit
from tests.reversible.simulator import run

CLASSICAL = tuple(kind for kind in EVERYTHING if kind not in ("h", "phase", "opaque", "diagonal"))
START = {x: x + 1 for x in range(256)}


def classical_sequences():
    for seed in range(25):
        operations = [op for each in random_circuit(seed, CLASSICAL)[0] for op in each.operations]
        yield [operation for operation in operations if not isinstance(operation, Elementary)]


def effect(operations, state):
    return run([Instruction(tuple(operations))], state, random.Random(0))


def test_an_inverse_undoes_its_operations():
    for operations in classical_sequences():
        assert effect([*operations, *inverse(operations)], START) == START


def test_controlled_operations_act_only_where_the_control_holds():
    for operations in classical_sequences():
        acted = effect(operations, {x: a for x, a in START.items() if x < 128})
        assert effect(controlled(operations, ((7, 0),)), START) == START | acted


def test_what_is_not_classical_cannot_be_controlled():
    assert controlled([Elementary("h", 0)], ((1, 1),)) is None
    assert controlled([Opaque((0,))], ((1, 1),)) is None
