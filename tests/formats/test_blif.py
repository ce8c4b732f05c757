import pytest

HEAD = ".inputs a b c\n.outputs y\n"


def test_covers_without_inputs_are_constants(rows):
    text = ".inputs a\n.outputs p q r a\n.names p\n.names q\n1\n.names r\n0\n"
    assert rows(".blif", text) == [0b0010, 0b1010]


def test_a_parity_listed_by_minterms_takes_no_and(load):
    f = load(".blif", HEAD + ".names a b c y\n100 1\n010 1\n001 1\n111 1\n")
    assert (f.truth_tables(), f.xag.n_ands) == ([0b10010110], 0)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (".latch a y re clock 0", "3: '.latch' is a latch"),
        (".subckt half x=a", "3: '.subckt' is not read"),
        (".names a z y\n11 1", "3: 'z' is read but never assigned"),
        (".names a y y\n11 1", "3: 'y' depends on itself"),
        (".names y\n.names y", "4: 'y' is driven twice, here and on line 3"),
        (".names a b y\n1 1", "4: expected 2 of 0, 1 and -"),
        (".names a y\n1 1\n0 0", "5: the cover of 'y' mixes"),
    ],
)
def test_a_fault_is_named_with_its_line(body, message, refusal):
    assert refusal(".blif", HEAD + body).startswith(f"f.blif:{message}")
