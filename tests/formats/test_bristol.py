import pytest


def test_the_older_header_is_read(rows):
    assert rows(".txt", "2 4\n1 1 1\n\n1 1 0 2 INV\n2 1 2 1 3 AND\n") == [0, 0, 1, 0]


def test_constants_copies_and_multiple_ands_are_read(rows):
    text = "3 8\n2 2 2\n1 4\n4 2 0 1 2 3 4 5 MAND\n1 1 1 6 EQ\n1 1 0 7 EQW\n"
    assert rows(".txt", text) == [x & x >> 2 | 4 | (x & 1) << 3 for x in range(16)]


@pytest.mark.parametrize(
    ("gates", "message"),
    [
        ("", "1: the header says 1 gates, but there are 0"),
        ("2 1 0 1 3 NOR", "4: gate 'NOR' is not one of"),
        ("2 1 0 3 AND", "4: AND takes 2 inputs"),
        ("2 1 0 9 3 AND", "4: wire 9 is past"),
        ("2 1 0 2 3 AND", "4: 'wire 2' is read but never assigned"),
        ("2 1 0 3 3 AND", "4: 'wire 3' depends on itself"),
        ("1 1 0 1 INV", "4: 'wire 1' is driven twice"),
    ],
)
def test_a_fault_is_named_with_its_line(gates, message, refusal):
    assert refusal(".txt", "1 4\n1 2\n1 1\n" + gates).startswith(f"f.txt:{message}")
