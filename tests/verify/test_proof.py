"""The symbolic proof, on functions with too many inputs to try them all."""

from random import Random

import pytest

from exact_t import BooleanFunction, Oracle, functions, synthesize, verify
from exact_t.circuit.gates import Circuit
from exact_t.logic.xag import Xag
from exact_t.mapper.sum_gates import compute_selection
from exact_t.verify import miter, quick_check
from exact_t.verify.proof import prove
from exact_t.verify.quadratic import Quadratic, Relations
from exact_t.verify.specification import oracle_specification
from tests.verify.reference_circuits import CONTRACTS, mutant, plain_oracle, random_function


def closes(f, oracle):
    return prove(oracle_specification(f, oracle), oracle.circuit)[0]


def last_output(f):
    xag = f.xag.cleaned()
    xag.outputs = xag.outputs[-1:]
    return BooleanFunction.from_xag(xag)


@pytest.mark.parametrize(("contract", "measure"), CONTRACTS)
@pytest.mark.parametrize(
    "f",
    [
        functions.multiplier(12, 14),
        functions.comparator(40),
        random_function(Random(1), 30, 300, 20),
        BooleanFunction.from_expression(" & ".join(f"x{i}" for i in range(40))),
    ],
    ids=["multiplier", "comparator", "random", "conjunction"],
)
def test_large_oracles_are_proven(f, contract, measure):
    f = last_output(f) if contract == "phase" else f
    assert verify(f, synthesize(f, contract, measure, "fast", resynthesis=False)).status == "proven"
    assert verify(f, plain_oracle(f, contract, measure)).status == "proven"


def ripple_carry(n, majority):
    xag, carry = Xag(2 * n), 0
    for a, b in zip(xag.inputs[:n], xag.inputs[n:], strict=True):
        xag.outputs.append(xag.xor_all([a, b, carry]))
        carry = majority(xag, a, b, carry)
    return BooleanFunction.from_xag(xag)


def test_blocks_that_were_restructured_are_matched_without_a_global_query(monkeypatch):
    monkeypatch.setattr(miter, "CONFLICTS", 0)
    f = ripple_carry(64, lambda x, a, b, c: x.or_all([x.and_(a, b), x.and_(a, c), x.and_(b, c)]))
    g = ripple_carry(64, lambda x, a, b, c: x.mux(x.xor(a, b), c, a))
    assert closes(f, synthesize(g, effort="fast", resynthesis=False))
    assert closes(g, synthesize(f, effort="fast", resynthesis=False))


def test_a_proof_that_does_not_close_leaves_the_verdict_sampled(monkeypatch):
    monkeypatch.setattr(miter, "CONFLICTS", 200)
    f = functions.multiplier(11)
    swapped = Xag(22)
    swapped.outputs = swapped.append(f.xag, swapped.inputs[11:] + swapped.inputs[:11])
    oracle = synthesize(BooleanFunction.from_xag(swapped), effort="fast", resynthesis=False)
    assert verify(f, oracle).status == "sampled"


def evaluate(products, affine, point):
    def value(form):
        return (form & point).bit_count() & 1

    return (value(affine) + sum(value(a) & value(b) for a, b in products)) % 2


@pytest.mark.parametrize("seed", range(20))
def test_a_quadratic_form_keeps_its_value_and_has_products_only_if_it_is_not_affine(seed):
    random = Random(seed)
    products = [(random.getrandbits(6), random.getrandbits(6)) for _ in range(6)]
    form = Quadratic(1, products)
    for point in range(1, 64, 2):
        assert evaluate(form.products.values(), form.affine, point) == evaluate(products, 0, point)
    for a, b in products:
        form.add(a, a ^ b ^ 1)
    assert (form.products, form.affine) == ({}, 0)


def test_relations_reduce_a_regrouped_sum():
    a, b, c, ab, ac = 2, 4, 8, 16, 32
    relations = Relations()
    relations.add(Quadratic(1, [(a, b)], ab))
    relations.add(Quadratic(1, [(a, c)], ac))
    rest = relations.reduced(Quadratic(1, [(a ^ 1, b ^ c)]))
    assert (rest.products, rest.affine) == ({}, ab ^ ac ^ b ^ c)
    assert relations.reduced(Quadratic(1, [(b, c)])).products


@pytest.mark.parametrize("measure", [False, True])
def test_a_resynthesised_formula_is_proven_and_one_clause_more_is_refuted(measure):
    random, names = Random(0), [f"x{i}" for i in range(30)]
    clauses = [
        "(" + " | ".join("~" * random.getrandbits(1) + x for x in random.sample(names, 3)) + ")"
        for _ in range(70)
    ]
    f, g = (BooleanFunction.from_expression(" & ".join(c), names) for c in (clauses[1:], clauses))
    oracle = synthesize(f, "phase", measure)
    assert verify(f, oracle).status == "proven"
    x = verify(g, oracle).counterexample
    assert (f(x), g(x)) == (1, 0)


def larger_word(n, as_tree):
    xag = Xag(2 * n)
    pairs = list(zip(xag.inputs[:n], xag.inputs[n:], strict=True))
    spans = [(xag.and_(a, b ^ 1), xag.xor(a, b) ^ 1) for a, b in pairs]  # greater, equal
    while len(spans) > 1:
        n_joined = len(spans) if as_tree else 2
        halves = zip(spans[:n_joined:2], spans[1:n_joined:2], strict=True)
        spans[:n_joined] = [(xag.mux(e, g0, g), xag.and_(e, e0)) for (g0, e0), (g, e) in halves]
    xag.outputs = [xag.mux(spans[0][0], a, b) for a, b in pairs]
    return BooleanFunction.from_xag(xag)


def test_a_signal_that_is_built_quite_differently_is_matched_by_its_samples(monkeypatch):
    monkeypatch.setattr(miter, "CONFLICTS", 0)
    oracle = plain_oracle(larger_word(64, as_tree=True), "compute")
    assert closes(larger_word(64, as_tree=False), oracle)


def multiplexer(n_address):
    xag = Xag(n_address + (1 << n_address))
    selects = [1]
    for bit in xag.inputs[:n_address]:
        selects = [xag.and_(select, bit ^ flip) for flip in (1, 0) for select in selects]
    xag.outputs = [xag.xor_all(map(xag.and_, selects, xag.inputs[n_address:])), *selects]
    return BooleanFunction.from_xag(xag)


def test_a_block_that_relies_on_one_hot_selects_is_proven_and_no_wrong_mutant_is(monkeypatch):
    monkeypatch.setattr(miter, "CONFLICTS", 0)
    f, random = multiplexer(3), Random(0)
    oracle = synthesize(f, "clean", measure=True, effort="fast", resynthesis=False)
    assert oracle.t_count < 4 * f.xag.n_ands - 8
    assert closes(f, oracle)
    for _ in range(150):
        changed = mutant(oracle, random)
        assert not closes(f, changed) or quick_check(f, changed).status == "proven"


def test_selects_that_only_seem_one_hot_are_not_trusted():
    """The block is right only if at most one select is 1, which fails on one input in 2^30."""
    xag = Xag(36)
    a, b, c, *data = xag.inputs[:6]
    overlap = xag.and_all([a, *xag.inputs[6:]])
    for flaw, right in ((0, True), (overlap, False)):
        selects = [a, xag.and_(a ^ 1, b), xag.xor(xag.and_all([a ^ 1, b ^ 1, c]), flaw)]
        xag.outputs = [*selects, xag.xor_all(map(xag.and_, selects, data))]
        f = BooleanFunction.from_xag(xag.cleaned())
        xag.outputs = selects
        circuit = synthesize(BooleanFunction.from_xag(xag.cleaned()), "clean").circuit
        wider = Circuit(circuit.n_qubits + 1)
        wider.extend(circuit, [q + (q >= 39) for q in range(circuit.n_qubits)])
        compute_selection(wider, 39, [(2 << 36 + i, 2 << 3 + i) for i in range(3)])
        assert verify(f, Oracle(wider, "clean", 36, 4)).status == ("proven" if right else "refuted")
