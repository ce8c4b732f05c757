import subprocess
import sys
from random import Random

import pytest

from exact_t import BooleanFunction, functions, synthesize
from exact_t.logic.xag import Xag
from exact_t.mapper.pricing import mapped_t
from exact_t.options import Options
from exact_t.resynthesis.proposals import propose_xags
from tests.random_functions import CONTRACTS, random_function, random_table
from tests.resynthesis import networks


def best_proposal(xag, options=None):
    options = options or Options("compute")
    proposals = list(propose_xags(BooleanFunction.from_xag(xag), options))
    assert all(networks.agree(xag, proposal) for proposal in proposals)
    return min(proposals, key=lambda new: mapped_t(new, options.oracle, options.measure))


@pytest.mark.parametrize("effort", ["fast", "default"])
@pytest.mark.parametrize(("contract", "measure"), CONTRACTS)
def test_proposals_equal_the_network_and_cost_no_more(contract, measure, effort):
    for seed in range(25):
        f = random_function(seed, 1 if contract == "phase" else None, max_in=14, max_gates=60)
        for xag in propose_xags(f, Options(contract, measure, effort, seed=seed)):
            assert networks.agree(f.xag, xag)
            assert mapped_t(xag, contract, measure) <= mapped_t(f.xag, contract, measure)


@pytest.mark.parametrize("effort", ["fast", "default"])
def test_proposals_equal_the_table_on_every_address_that_occurs(effort):
    for seed in range(30):
        rng = Random(seed)
        n_in = rng.randint(1, 6)
        f = random_table(seed, n_in, rng.randint(1, 3), rng.random() / 2, rng.randint(1, 1 << n_in))
        (xag,) = propose_xags(f, Options(effort=effort, seed=seed))
        assert all(f(x) in (None, xag.evaluate(x)) for x in range(1 << n_in))


@pytest.mark.parametrize(("n", "n_ands", "unitary", "measured"), [(3, 1, 7, 4), (5, 3, 23, 12)])
@pytest.mark.parametrize("effort", ["fast", "default"])
def test_majority_as_a_sum_of_products(n, n_ands, unitary, measured, effort):
    f = BooleanFunction.from_xag(networks.majority(n))
    assert best_proposal(f.xag, Options(effort=effort)).n_ands == n_ands
    assert synthesize(f, effort=effort).t_count == unitary
    assert synthesize(f, effort=effort, measure=True).t_count <= measured


@pytest.mark.parametrize(
    ("network", "size", "t_count"),
    [
        (networks.ripple_adder, 64, 256),
        (networks.lookahead_adder, 32, 128),
        (networks.tree_comparator, 32, 128),
        (networks.rotator, 4, 196),
        (networks.priority_encoder, 6, 252),
        (networks.array_multiplier, 8, 480),
    ],
)
def test_plain_netlists_reach_their_figures(network, size, t_count):
    assert mapped_t(best_proposal(network(size)), "compute", False) <= t_count


def test_an_adder_given_as_a_table_gets_one_and_a_bit():
    f = BooleanFunction.from_table([(x & 63) + (x >> 6) for x in range(1 << 12)])
    assert [xag.n_ands for xag in propose_xags(f, Options())] == [6]


def test_high_effort_goes_further():
    rng = Random(0)
    cubes = [[2 * i + rng.getrandbits(1) for i in rng.sample(range(1, 19), 3)] for _ in range(25)]
    xag = networks.sum_of_products(18, cubes)
    default, high = (best_proposal(xag, Options("compute", effort=e)) for e in ("default", "high"))
    assert mapped_t(high, "compute", False) < mapped_t(default, "compute", False)


def test_the_aes_s_box_is_recognised_from_its_table():
    f = BooleanFunction.from_table(map(functions.aes_sbox(), range(256)))
    assert [xag.n_ands for xag in propose_xags(f, Options(measure=True))] == [32]


def test_the_same_seed_gives_the_same_xag():
    first, second = (best_proposal(networks.array_multiplier(9)) for _ in range(2))
    assert BooleanFunction.from_xag(first) == BooleanFunction.from_xag(second)


def test_a_deep_chain_needs_no_deep_recursion():
    xag, rng = Xag(40), Random(0)
    last = [2, 4]
    for _ in range(1100):
        product = xag.and_(last[-1], rng.choice(xag.inputs))
        last.append(xag.xor(last[-2], xag.and_(product, last[-1])))
    xag.outputs = last[-2:]
    assert best_proposal(xag).n_ands <= 1100


def test_a_small_function_does_not_import_numba():
    script = (
        "import sys\n"
        "from exact_t import BooleanFunction\n"
        "from exact_t.options import Options\n"
        "from exact_t.resynthesis.proposals import propose_xags\n"
        "f = BooleanFunction.from_expression(['a&b | a&c | b&c | d&e&f', 'a&d | ~a&e&g'])\n"
        "print(len(list(propose_xags(f, Options()))) > 0, 'numba' in sys.modules)"
    )
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert result.stdout.split() == ["True", "False"]
