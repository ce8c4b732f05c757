from pathlib import Path

import pytest

SAMPLES = Path(__file__).with_name("samples")
BINARY = (SAMPLES / "adder.aig").read_bytes()


def test_both_forms_give_one_xag_with_its_xors_recovered(load):
    f = load(".aig", BINARY)
    assert f == load(".aag", (SAMPLES / "adder.aag").read_bytes())
    assert (f.xag.n_ands, len(f.xag.gates)) == (3, 5)
    assert (f.input_names, f.output_names) == (("a", "x1", "x2"), ("y0", "carry"))


def test_gates_come_in_any_order_and_outputs_may_be_constants_or_inputs(rows):
    text = "aag 9 2 0 4 2\n4\n2\n0\n1\n5\n18\n18 7 2\n6 2 4\n"
    assert rows(".aag", text) == [0b0110, 0b0010, 0b1110, 0b0010]


def test_a_long_difference_takes_several_bytes(load):
    f = load(".aig", b"aig 101 100 0 1 1\n202\n\x02\xc6\x01")
    assert [f(1), f(1 << 99), f(1 | 1 << 99)] == [0, 0, 1]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("aag 1 0 1 1 0\n2 3\n2\n", ":1: the header declares latches"),
        ("aag 3 1 0 1 1\n2\n4\n4 2 6\n", ":4: 'literal 6' is read but never assigned"),
        ("aag 3 1 0 1 2\n2\n4\n4 2 6\n6 2 5\n", ":5: 'literal 6' depends on itself"),
        ("aag 2 1 0 1 1\n2\n2\n2 1 1\n", ":4: 'literal 2' is driven twice"),
        ("aag 2 1 0 1 1\n2\n4\n", ":3: expected an AND of three literals, not the end"),
        ("aag 1 1 0 1 0\n2\n2\n4 2 2\n", ":4: expected the name of a port after 0 ANDs"),
        (BINARY[:25], ": byte 25: the ANDs are cut short"),
        (b"aig 2 1 0 1 1\n4\n\x05\x00", ": byte 18: AND 0 reads a literal"),
        (BINARY.replace(b"\n", b"\r\n"), ":1: this binary AIGER file was saved as text"),
    ],
)
def test_a_fault_is_named_with_its_place(content, message, refusal):
    assert refusal(".aig", content).startswith(f"f.aig{message}")
