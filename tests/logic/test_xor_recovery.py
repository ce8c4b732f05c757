import random

from exact_t.logic.truth_tables import xag_tables
from exact_t.logic.xag import Xag
from exact_t.logic.xor_recovery import recover_xors


def test_an_xor_of_four_nands_is_recovered():
    aig = Xag(2)
    a, b = aig.inputs
    both = aig.and_(a, b) ^ 1
    aig.outputs = [aig.and_(aig.and_(a, both) ^ 1, aig.and_(b, both) ^ 1) ^ 1]
    xag = recover_xors(aig)
    assert (xag.n_ands, xag_tables(xag)) == (0, [0b0110])


def test_recovery_keeps_the_function_of_random_graphs():
    rng, n_xors = random.Random(0), 0
    for _ in range(2000):
        aig = Xag(2)
        literals = aig.inputs
        for _ in range(12):
            literals.append(
                aig.and_(*(x ^ rng.getrandbits(1) for x in rng.sample(literals[-4:], 2)))
            )
        aig.outputs = literals
        xag = recover_xors(aig)
        assert xag_tables(xag) == xag_tables(aig)
        n_xors += len(xag.gates) - xag.n_ands
    assert n_xors > 0
