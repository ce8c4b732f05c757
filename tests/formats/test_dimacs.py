import random

import pytest


@pytest.mark.parametrize(
    "clauses",
    [
        "1 -2 0\n2 3 0\n",
        "1\nc between\n-2 0 2\n\t3 0\n",
        "1 -2 0 2 3 0",
        "1 -2 0\n2 3",
        "+1 -2 0\n2 3 0\n%\n0\n\n",
    ],
)
def test_only_a_zero_or_the_end_ends_a_clause(clauses, rows):
    assert rows(".cnf", "p cnf 3 2\n" + clauses) == [0, 0, 0, 1, 1, 1, 0, 1]


def test_unused_variables_empty_clauses_and_xors_keep_their_meaning(rows):
    assert rows(".cnf", "p cnf 2 1\n2 0") == [0, 0, 1, 1]
    assert rows(".cnf", "p cnf 1 0") == [1, 1]
    assert rows(".cnf", "p cnf 1 1\n0") == [0, 0]
    assert rows(".cnf", "p cnf 2 1\nx1 -2 0") == [1, 0, 0, 1]


def test_5000_clauses_are_built_from_their_structure(load):
    rng = random.Random(0)
    clauses = [rng.sample(range(1, 301), 3) for _ in range(5000)]
    f = load(".cnf", "p cnf 300 5000\n" + "".join(f"{a} {b} -{c} 0\n" for a, b, c in clauses))
    a, b, _ = clauses[-1]
    assert f.xag.n_ands < 15_000
    assert (f(0), f((1 << 300) - 1 ^ 1 << a - 1 ^ 1 << b - 1)) == (1, 0)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2 0", "1: expected the header"),
        ("p cnf 2 2\n1 2\n-1 2\n", "1: the header says 2 clauses, but there are 1"),
        ("p cnf 2 1\n1 3 0", "2: variable 3 is past"),
        ("p cnf 2 1\n1 a 0", "2: expected a whole number, not 'a'"),
    ],
)
def test_a_fault_is_named_with_its_line(text, message, refusal):
    assert refusal(".cnf", text).startswith(f"f.cnf:{message}")
