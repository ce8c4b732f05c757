from collections import Counter
from itertools import product
from random import Random

import pytest

from exact_t import gf2
from exact_t.solver.classes import count_spans, orbit_size, representatives, shapes
from exact_t.solver.cosets import block_coset
from exact_t.solver.equivalence import find_transform, fingerprint
from exact_t.solver.information_sets import information_set_walk
from exact_t.solver.library_build import build_entries, complete_qubits
from exact_t.solver.library_file import read_entries
from exact_t.solver.problem import Block
from exact_t.solver.reduction import concise_block
from exact_t.solver.search import Search
from exact_t.solver.shipped_library import PATH, canonical_form
from exact_t.solver.signatures import block_signature, parities_with, signature
from tests.solver.random_blocks import parse_block, scrambled


@pytest.fixture(scope="module")
def entries():
    return read_entries(PATH)


def test_all_43_classes_are_proven_in_every_mode(entries):
    assert all(entry.solution.proven for entry in entries)
    sizes = Counter(entry.block.n_qubits for entry in entries)
    assert sizes == {3: 3 * 1, 5: 3 * 2, 6: 3 * 4, 7: 3 * 8, 8: 3 * 28}
    totals = Counter()
    for entry in entries:
        if entry.block.n_qubits == 8:
            totals[entry.mode] += entry.solution.t_count
    assert totals == {"dirty": 552, "clean": 472, "relative": 406}


def test_counting_orbits_shows_that_no_class_is_missing(entries):
    assert complete_qubits(entries, 8) == 8
    assert complete_qubits(entries[:-1], 8) == 7


def test_orbit_sizes_agree_with_a_count_of_every_pair_of_forms_on_4_inputs():
    terms = [(1 << i, 1 << j, 1) for i in range(4) for j in range(i)]
    forms = [Block.from_products(4, 1, [terms[i] for i in gf2.bits(k)]).forms for k in range(64)]
    blocks = (Block(4, f + g) for f, g in product(forms, repeat=2))
    counted = Counter(fingerprint(b) for b in blocks if concise_block(b)[0] == b)
    # A span of two forms has 6 ordered bases.
    assert counted == {fingerprint(b): 6 * orbit_size(b) for b in representatives(4, 2)}
    assert counted.total() == 6 * count_spans(4, 2)


def test_a_build_from_nothing_gives_the_shipped_entries(entries):
    assert build_entries(7, Search()) == entries[:45]
    built = [block for shape in shapes(8) for block in representatives(*shape)]
    assert built == [entry.block for entry in entries[::3]]


def test_information_sets_beat_no_proof(entries):
    for entry in entries[45:]:
        word = information_set_walk(block_coset(entry.block, entry.mode), 100, 0)
        assert word.bit_count() >= entry.solution.t_count


def test_the_canonical_form_maps_the_representative_onto_the_block(entries):
    rng = Random(0)
    for entry in entries:
        block = scrambled(rng, entry.block)
        representative, transform = canonical_form(block)
        assert representative == entry.block
        moved = gf2.multiply(parities_with(block_signature(representative)), transform.images)
        assert signature(moved) == block_signature(block)


def test_blocks_of_different_classes_have_no_transform():
    assert find_transform(parse_block("ab, cd"), parse_block("ab, ad+bc")) is None
