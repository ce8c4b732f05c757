import pytest

HEAD = ".i 2\n.o 2\n"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("10 10\n-1|01", [0, 1, 2, 2]),
        ("10\n10", [0, 1, 0, 0]),
        ("10 1-\n01 --\n11 -0", [0, 1, None, 0]),
        (".type f\n10 1-\n01 --", [0, 1, 0, 0]),
        (".type fr\n10 10\n01 0-", [None, 1, 0, None]),
        (".type esop\n1- 10\n-1 11", [0, 1, 3, 2]),
    ],
)
def test_the_type_says_what_the_cubes_mean(body, expected, rows):
    assert rows(".pla", HEAD + body) == expected


def test_a_wide_pla_is_built_from_its_cubes(load):
    f = load(".pla", f".i 60\n.o 1\n{'1' * 60} 1\n{'0' * 60} -\n")
    assert (f.xag.n_ands, f((1 << 60) - 1), f(0)) == (59, 1, 0)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("101 1", ":3: expected a cube of 2 inputs and 2 outputs"),
        ("10 1", ":3: the last cube is cut short"),
        (".p 2\n10 11", ": .p says 2, but there are 1 cubes"),
        (".ilb a", ": .i says 2, but there are 1 names"),
        (".type fr\n1- 11\n10 10", ": output 1 is both 1 and 0 on the inputs 10"),
        (".mv 3 2 4", ":3: keyword '.mv' is not read"),
    ],
)
def test_a_fault_is_named_with_its_place(body, message, refusal):
    assert refusal(".pla", HEAD + body).startswith(f"f.pla{message}")
