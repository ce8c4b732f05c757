from random import Random

import pytest

from exact_t import BooleanFunction, gf2, synthesize
from tests.random_functions import CONTRACTS, random_table


def formula(n, m, contract, measure):
    def price(k):
        monomials = (1 << k) + (1 << n - k) - n - 2
        total = monomials * (4 if measure or contract == "compute" else 8)
        if contract != "phase":
            total += m * ((1 << k) + 2) + ((1 << k) + 1) * (contract == "xor" and not measure)
        return total

    return min(map(price, range(n + 1)))


def quick(f, *contract, **options):
    return synthesize(f, *contract, effort="fast", resynthesis=False, **options)


@pytest.mark.parametrize(("contract", "measure"), CONTRACTS)
def test_any_table_costs_at_most_the_formula(contract, measure):
    random = Random(0)
    for seed in range(40):
        n, m = random.randint(1, 8), 1 if contract == "phase" else random.randint(1, 9)
        holes, length = random.choice([0, 0, 0.2, 0.9]), random.choice([None, 1 + seed % (1 << n)])
        oracle = quick(random_table(seed, n, m, holes, length), contract, measure)
        assert oracle.t_count <= formula(n, m, contract, measure)


def test_an_erasure_finds_every_monomial_that_its_block_computed():
    rows = [Random(i).choice([None, 0, 1, 2, 3]) for i in range(50)]
    f = BooleanFunction.from_table(rows, n_out=2)
    assert synthesize(f, measure=True, resynthesis=False).verified == "proven"


def test_a_table_of_1024_bytes_takes_416_t():
    assert quick(random_table(0, 10, 8), "clean", True).t_count <= 416


def test_rows_that_never_occur_cost_nothing():
    short, sparse = random_table(0, 10, 8, length=600), random_table(0, 10, 8, holes=0.9)
    assert quick(short, "clean", True).t_count <= 350
    assert quick(sparse, "clean", True).t_count <= 310


def test_a_table_of_a_few_parities_of_its_address_costs_what_those_do():
    small, parities = random_table(0, 6, 8), [0x3C1, 0x0F2, 0x2A4, 0x348, 0x190, 0x2E0]
    rows = [small(sum(gf2.dot(p, x) << i for i, p in enumerate(parities))) for x in range(1024)]
    assert quick(BooleanFunction.from_table(rows), "clean", True).t_count <= formula(
        6, 8, "clean", True
    )


def test_outputs_that_are_sums_of_others_are_free():
    f = random_table(0, 8, 6)
    wide = BooleanFunction.from_table([row | (row ^ row >> 1) << 6 for row in f.table])
    assert quick(wide, "clean", True).t_count == quick(f, "clean", True).t_count


@pytest.mark.parametrize(("contract", "measure"), CONTRACTS)
def test_pages_trade_few_t_for_many_qubits(contract, measure):
    f = random_table(0, 9, 1 if contract == "phase" else 6)
    free = quick(f, contract, measure)
    paged = quick(f, contract, measure, max_ancillas=free.n_ancillas * 2 // 3)
    assert paged.n_ancillas <= free.n_ancillas * 2 // 3
    assert paged.t_count <= 2 * free.t_count
