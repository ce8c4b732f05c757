from exact_t.resynthesis.diagrams import rippled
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
