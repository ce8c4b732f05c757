import re

import pytest

from exact_t import BooleanFunction, synthesize
from tests.random_functions import CONTRACTS, random_function


def test_each_block_is_a_box_around_its_ands():
    f = BooleanFunction.from_expression(["(a & b ^ c & d) & e", "(a & b ^ c & d) & g & h"])
    dot = synthesize(f, "compute", effort="fast", resynthesis=False).to_dot()
    boxes = re.findall(r'subgraph cluster_\w+ \{.*"; (.*) \}', dot)
    assert sorted(len(box.split()) for box in boxes) == [1, 1, 1, 2]


@pytest.mark.parametrize(("contract", "measure"), CONTRACTS)
def test_every_edge_joins_nodes_that_are_declared(contract, measure):
    for seed in range(40):
        f = random_function(seed, 1 if contract == "phase" else None)
        dot = synthesize(f, contract, measure, "fast").to_dot()
        joined = {node for edge in re.findall(r"(\w+) -> (\w+)", dot) for node in edge}
        assert joined <= set(re.findall(r"^(\w+) \[", dot, re.M))


def test_a_name_stays_text():
    xag = BooleanFunction.from_expression("a & b").xag
    f = BooleanFunction.from_xag(xag, input_names=['"]; evil [\n', "b\\"])
    dot = synthesize(f).to_dot()
    assert r'label="\"]; evil [ "]' in dot
    assert r'label="b\\"]' in dot
