from concurrent.futures import ThreadPoolExecutor
from random import Random

import numpy as np
import pytest

from exact_t import gf2
from exact_t.errors import ExactTError
from exact_t.solver.bounds import made_odd, phase_bound
from exact_t.solver.corrections import diagonal_correction
from exact_t.solver.cosets import phase_coset
from exact_t.solver.fold_decoder import Decoding, fold_decode
from exact_t.solver.minimize import minimize_t
from exact_t.solver.problem import Solution
from exact_t.solver.reduction import essential_parities
from exact_t.solver.signatures import parities_with, signature
from tests.solver.random_blocks import random_basis
from tests.solver.test_corrections import eighths


def inputs(rng, n, count):
    """Yield dense sets, sparse sets, and sums of a few T, CS and CCZ gates, or of CCZ alone."""
    monomials = [m for m in range(1, 1 << n) if m.bit_count() <= 3]
    cubics = [m for m in monomials if m.bit_count() == 3]
    for _ in range(count):
        yield list(gf2.bits(rng.getrandbits(1 << n)))
        yield rng.choices(range(1 << n), k=rng.randint(0, 18))
        for pool in (monomials, cubics):
            yield parities_with(frozenset(rng.sample(pool, min(len(pool), rng.randint(1, 8)))))


@pytest.mark.parametrize("n", range(1, 8))
def test_every_input_of_up_to_7_qubits_is_solved_optimally(n):
    for parities in inputs(Random(n), n, 12):
        best = minimize_t(parities, n, effort="fast")
        assert best.proven
        assert signature(best.parities) == signature(parities)
        # The reference uses no reduction and no bound.
        coset = phase_coset((p for p in set(parities) if p and parities.count(p) & 1), n)
        assert best.t_count == fold_decode(coset, Decoding(coset.start, 0)).bound
        reduced, transform = essential_parities(parities)
        assert phase_bound(reduced, len(transform.images)) <= best.t_count


def test_the_result_is_the_same_unitary_up_to_cliffords():
    parities = Random(0).sample(range(1, 128), 60)
    diagonal = diagonal_correction(dict.fromkeys(parities, 1), minimize_t(parities, 7).parities)
    for z in range(128):
        assert eighths(diagonal, z) == sum(gf2.dot(p, z) for p in parities) % 8


def test_a_small_problem_on_many_qubits_is_proven():
    rng = Random(0)
    basis = random_basis(rng, 12, 200)
    two_ccz = gf2.multiply([*range(1, 8), *range(8, 64, 8)], basis)
    identity = gf2.multiply(range(1, 16), basis[8:])
    best = minimize_t(two_ccz + identity, 200)
    assert (best.t_count, best.proven) == (13, True)


def test_8_qubits_are_proven_at_default_effort():
    for parities in inputs(Random(0), 8, 2):
        best = minimize_t(parities, 8)
        assert best.proven
        assert signature(best.parities) == signature(parities)


def test_a_search_that_runs_out_claims_no_proof_and_ignores_the_executor():
    parities = Random(0).sample(range(1, 512), 250)
    best = minimize_t(parities, 9, effort="fast")
    assert best.t_count <= 30
    assert not best.proven
    with ThreadPoolExecutor(3) as executor:
        assert minimize_t(parities, 9, effort="fast", executor=executor) == best


def test_independent_parities_are_proven_at_any_size():
    parities = tuple(1 << i for i in range(100))
    assert minimize_t(parities, 100) == Solution(parities, proven=True)


def test_repeats_cancel_and_any_iterable_of_integers_will_do():
    assert minimize_t(np.array([0, 3, 3, 5, 5, 5]), np.int64(3)).parities == (5,)
    assert minimize_t(iter([]), 0) == Solution((), proven=True)


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (([1, 8], 3), {}, r"parities\[1\] uses qubit 3, but n_qubits is 3"),
        (([-1], 3), {}, r"parities\[0\] must be a whole number"),
        (([1.0], 3), {}, r"parities\[0\] must be a whole number"),
        (("101", 3), {}, "list of bit masks"),
        ((5, 3), {}, "list of bit masks"),
        (({1: 2}, 3), {}, "list of bit masks"),
        (([1], -1), {}, "n_qubits"),
        (([1], 1), {"effort": "most"}, "effort"),
        (([1], 1), {"seed": None}, "seed"),
        (([1], 1), {"device": "tpu"}, "device"),
        (([1], 1), {"executor": 4}, "executor"),
    ],
)
def test_bad_input_is_named(arguments, options, message):
    with pytest.raises(ExactTError, match=message):
        minimize_t(*arguments, **options)


def test_the_shift_saves_one_t_only_where_it_keeps_the_signature():
    assert made_odd(range(8, 16)) == tuple(range(1, 8))
    for parities in inputs(Random(0), 6, 20):
        distinct = essential_parities(parities)[0]
        assert signature(made_odd(distinct)) == signature(distinct)


def test_past_9_qubits_todd_takes_over():
    four_ccz = [parity << 3 * i for i in range(4) for parity in range(1, 8)]
    best = minimize_t(four_ccz, 12)
    assert (best.t_count, best.proven) == (25, True)
