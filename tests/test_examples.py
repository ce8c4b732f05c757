"""Each example stops with an error if its own answer is wrong."""

import runpy
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parent.parent / "examples"
ANSWERS = {
    "demo": "Every circuit was checked",
    "grover_dimacs": "1 -2 -3 4 -5 -6",
    "order_finding": "the order is 6, and the factors are 3 7",
    "sbox_key_search": "key 0xb",
    "state_preparation": "within 0.00",
}


@pytest.mark.parametrize("script", sorted(EXAMPLES.glob("*.py")), ids=lambda path: path.stem)
def test_an_example_finds_its_answer(script, capsys):
    runpy.run_path(str(script))["main"]()
    assert ANSWERS[script.stem] in capsys.readouterr().out
