import random

import pytest

from exact_t import BooleanFunction
from exact_t.logic.xag import Xag
from exact_t.reversible.hosts.cubes import cube_gates


def value(gates, n_in, x):
    y = 0
    for gate in gates:
        if all(x >> qubit & 1 == bit for qubit, bit in gate.controls):
            y ^= 1 << getattr(gate, "target", n_in) - n_in
    return y


@pytest.mark.parametrize("n_in", range(7))
@pytest.mark.parametrize(("contract", "n_out"), [("xor", 3), ("phase", 1)])
def test_the_cubes_of_a_table_xor_to_it(n_in, contract, n_out):
    rng = random.Random(n_in)
    table = [rng.getrandbits(n_out) for _ in range(2**n_in)]
    gates = cube_gates(BooleanFunction.from_table(table, n_in, n_out), contract)
    assert [value(gates, n_in, x) for x in range(2**n_in)] == table


@pytest.mark.parametrize("seed", range(10))
def test_the_cubes_of_a_wide_network_xor_to_it(seed):
    rng, xag = random.Random(seed), Xag(30)
    literals = [0, *xag.inputs[::5]]
    for _ in range(14):
        a, b = (rng.choice(literals) ^ rng.getrandbits(1) for _ in range(2))
        literals.append(rng.choice([xag.and_, xag.xor])(a, b))
    xag.outputs = [literal ^ rng.getrandbits(1) for literal in [0, 2, *literals[-3:]]]
    gates = cube_gates(BooleanFunction.from_xag(xag), "xor")
    for x in [rng.getrandbits(30) for _ in range(64)]:
        assert value(gates, 30, x) == xag.evaluate(x)


@pytest.mark.parametrize("n_in", [12, 40])
def test_a_product_of_negated_inputs_is_one_cube(n_in):
    f = BooleanFunction.from_expression(" & ".join(f"~x{i}" for i in range(n_in)))
    assert len(cube_gates(f, "xor")) == 1


def test_a_formula_with_exponentially_many_cubes_is_refused():
    f = BooleanFunction.from_expression(" & ".join(f"(a{i} | b{i})" for i in range(40)))
    assert cube_gates(f, "phase") is None
