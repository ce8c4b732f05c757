"""Merging, layers and gadgets all work on rotations, and are tested on the same circuits."""

import random

import pytest

from exact_t.circuit.gates import Circuit
from exact_t.reversible.operations import Flip, Sign, closed
from exact_t.reversible.rewrite import Rewritten
from exact_t.reversible.rotations.cancelling import without_inverse_pairs
from exact_t.reversible.rotations.gadgets import with_gadgets
from exact_t.reversible.rotations.layers import reduce_layers
from exact_t.reversible.rotations.merging import merge_rotations
from exact_t.reversible.textbook import append_textbook
from exact_t.solver.search import Search
from tests.reversible.simulator import assert_acts_alike

SEARCH = Search("fast")
REWORKS = {
    "merging": lambda circuit: merge_rotations([circuit], [])[0],
    "layers": lambda circuit: reduce_layers(circuit, SEARCH),
    "gadgets": lambda circuit: with_gadgets(circuit, 4, SEARCH),
}


def clifford_t(seed):
    rng, circuit = random.Random(seed), Circuit(5, phase=seed % 8)
    names = ["t", "tdg", "cx", "cx"] * 6 + ["x", "z", "s", "sdg", "cz"] + ["h"] * (seed % 3)
    for name in rng.choices(names, k=120):
        circuit.add(name, *rng.sample(range(5), 2 if name[0] == "c" else 1))
    return circuit


def network(n_qubits, *operations):
    circuit = Circuit(n_qubits)
    for operation in operations:
        append_textbook(circuit, operation, n_qubits)
    return circuit


@pytest.mark.parametrize("name", REWORKS)
def test_reworking_keeps_the_unitary_and_saves_t_gates(name):
    saved = 0
    for circuit in map(clifford_t, range(12)):
        found = REWORKS[name](circuit)
        assert_acts_alike([circuit], Rewritten([found], n_clbits=found.n_clbits), 5)
        saved += circuit.t_count - found.t_count
    assert saved > 100


def test_dropping_inverse_pairs_keeps_the_unitary():
    for circuit in map(clifford_t, range(12)):
        merged = REWORKS["merging"](circuit)
        shorter = without_inverse_pairs(merged)
        assert len(shorter.gates) < len(merged.gates)
        assert_acts_alike([circuit], Rewritten([shorter]), 5)


def test_two_separate_ccz_share_a_t_gate():
    circuit = network(6, Sign(closed(0, 1, 2)), Sign(closed(3, 4, 5)))
    assert [REWORKS[name](circuit).t_count for name in ("merging", "layers")] == [14, 13]


def test_gadgets_reach_the_published_figure_of_a_chain():
    pair = Flip(4, closed(0, 1))
    found = REWORKS["gadgets"](network(5, pair, Flip(3, closed(2, 4)), pair))
    assert (found.t_count, found.n_qubits) == (13, 7)
