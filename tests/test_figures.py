"""The T counts that users rely on. One T more is a failing test."""

from itertools import combinations
from random import Random

import pytest

from exact_t import BooleanFunction, functions, gf2, synthesize
from exact_t.logic.xag import Xag
from tests.solver.fields.multipliers import MODULI, multiplier
from tests.solver.random_blocks import CLASSES, parse_block, scrambled

# n: unitary xor, measured xor, compute
FIELDS = {
    2: (17, 12, 12),
    3: (29, 22, 22),
    4: (39, 36, 30),
    5: (65, 52, 52),
    6: (81, 60, 60),
    7: (107, 88, 88),
    8: (115, 96, 96),
}


def netlist(block, random):
    """One AND for each term of the forms, and random linear terms."""
    xag = Xag(block.n_in)
    x = xag.inputs
    for form in block.forms:
        terms = [xag.and_(x[i], x[j]) for i, row in enumerate(form) for j in gf2.bits(row) if i < j]
        xag.outputs.append(xag.xor_all(terms + [v for v in [1, *x] if random.getrandbits(1)]))
    return BooleanFunction.from_xag(xag)


def as_table(f):
    return BooleanFunction.from_table(map(f, range(1 << f.n_in)), n_out=f.n_out)


def t_counts(f, *contracts, **options):
    return tuple(synthesize(f, *contract, **options).t_count for contract in contracts)


@pytest.mark.parametrize("forms", CLASSES)
@pytest.mark.parametrize("effort", ["fast", "default"])
def test_each_class_costs_its_entry_in_any_basis_without_ancillas(forms, effort):
    random = Random(forms + effort)
    for _ in range(3):
        f = netlist(scrambled(random, parse_block(forms)), random)
        for given in (f, as_table(f)):
            counts = t_counts(given, ["xor"], ["clean"], ["compute"], max_ancillas=0, effort=effort)
            assert all(ours <= entry for ours, entry in zip(counts, CLASSES[forms], strict=True))


@pytest.mark.parametrize("n", FIELDS)
def test_a_field_multiplier_costs_the_same_in_any_modulus_and_basis(n):
    random = Random(n)
    for f in (functions.gf_mult(n), netlist(scrambled(random, multiplier(MODULI[n])), random)):
        counts = t_counts(f, ["xor"], ["xor", True], ["compute"])
        assert all(ours <= figure for ours, figure in zip(counts, FIELDS[n], strict=True))


def test_a_field_multiplier_is_recognised_in_a_table():
    assert t_counts(as_table(functions.gf_mult(4)), ["xor"], ["compute"]) == (39, 30)


def test_small_fields_need_no_ancilla_under_clean():
    oracles = [synthesize(functions.gf_mult(n), "clean", max_ancillas=0) for n in (2, 3)]
    assert [oracle.t_count for oracle in oracles] == [12, 22]


@pytest.mark.parametrize(("n", "figures"), [(3, (7, 4)), (5, (23, 12))])
def test_majority_as_a_sum_of_products(n, figures):
    terms = (" & ".join(term) for term in combinations("abcde"[:n], n // 2 + 1))
    counts = t_counts(BooleanFunction.from_expression(" | ".join(terms)), ["xor"], ["xor", True])
    assert all(ours <= figure for ours, figure in zip(counts, figures, strict=True))


@pytest.mark.parametrize("n", [3, 4, 9])
def test_an_and_of_n_inputs(n):
    f = BooleanFunction.from_expression(" & ".join(f"x{i}" for i in range(n)))
    counts = t_counts(f, ["xor"], ["xor", True], ["clean"], ["phase"], ["compute"])
    assert counts == (8 * n - 9, 4 * n - 6, 8 * n - 12, 8 * n - 17, 4 * n - 4)


def test_arithmetic_under_measured_xor():
    fs = functions.adder(32), functions.comparator(32), functions.aes_sbox()
    counts = [synthesize(f, measure=True).t_count for f in fs]
    assert all(ours <= figure for ours, figure in zip(counts, (124, 128, 128), strict=True))
