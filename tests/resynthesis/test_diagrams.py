from exact_t import functions
from exact_t.logic.truth_tables import xag_tables
from exact_t.resynthesis.diagrams import rippled, rippled_apart
from tests.random_functions import random_function
from tests.resynthesis.networks import agree, array_multiplier, priority_encoder, random_xag


def test_a_diagram_keeps_the_function():
    pairs = [(xag, rippled(xag)) for xag in map(random_xag, range(400))]
    assert sum(new is not None for _, new in pairs) > 300
    assert all(agree(old, new) for old, new in pairs if new is not None)


def test_a_priority_encoder_takes_an_and_for_each_request():
    xag = priority_encoder(5)
    assert rippled(xag).n_ands <= 31 < xag.n_ands
    assert agree(xag, rippled(xag))


def test_a_wide_diagram_is_given_up():
    assert rippled(array_multiplier(10)) is None


def test_outputs_that_ripple_apart_keep_their_values():
    for seed in range(40):
        xag = random_function(seed).xag
        apart = rippled_apart(xag)
        assert apart is None or xag_tables(apart) == xag_tables(xag)
    adder = functions.adder(6).xag
    assert xag_tables(rippled_apart(adder)) == xag_tables(adder)
