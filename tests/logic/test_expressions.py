import random

import pytest

from exact_t import BooleanFunction, ExactTError


def table(expression):
    return BooleanFunction.from_expression(expression, ["a", "b", "c"]).truth_tables()


@pytest.mark.parametrize(
    ("expression", "meaning"),
    [
        ("a | b ^ c & ~a", lambda a, b, c: a | b ^ c & ~a),
        ("~a & b ^ c | a & b", lambda a, b, c: ~a & b ^ c | a & b),
        ("not a | b and c or a & b", lambda a, b, c: (not (a | b) and c) or a & b),
        ("a and b | c", lambda a, b, c: a and b | c),
        ("!a && b || ~~c", lambda a, b, c: (not a and b) or c),
        ("NOT a AND b XOR c OR a", lambda a, b, c: (~a & b) ^ c | a),
        ("¬a ∧ b ⊕ c ∨ a*b", lambda a, b, c: ~a & b ^ c | a & b),
        ("(a ^ 1) & True\n| 0 | (False)", lambda a, b, c: ~a),
    ],
)
def test_operators_bind_as_in_python(expression, meaning):
    assert table(expression) == [
        sum((meaning(x & 1, x >> 1 & 1, x >> 2) & 1) << x for x in range(8))
    ]


def test_inputs_come_in_order_of_first_appearance():
    f = BooleanFunction.from_expression(["x[10] & é", "_1 ^ x[10]"])
    assert (f.input_names, f(0b011), f(0b101)) == (("x[10]", "é", "_1"), 0b11, 0)


def test_a_listed_variable_may_be_unused_or_look_like_an_operator():
    f = BooleanFunction.from_expression("xor & true", ["unused", "xor", "true"])
    assert f.truth_tables() == [0b11000000]


def test_10000_terms_are_built_from_their_structure():
    rng = random.Random(0)
    terms = [rng.sample(range(200), 2) for _ in range(10_000)]
    expression = " ^ ".join(f"x{i} & x{j}" for i, j in terms)
    f = BooleanFunction.from_expression(expression, [f"x{i}" for i in range(200)])
    for x in [rng.getrandbits(200) for _ in range(8)]:
        assert f(x) == sum(x >> i & x >> j & 1 for i, j in terms) % 2


def test_nesting_is_deep_but_limited():
    assert table("a & ~(" * 10_001 + "b" + ")" * 10_001) == table("a & ~b")
    with pytest.raises(ExactTError, match="limit of 100,000 levels"):
        table("(" * 100_001)


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        ("", "column 1: expected a variable"),
        ("a &", "column 4: expected a variable, a constant or '(', not the end"),
        ("a b", "column 3: expected an operator before 'b'"),
        ("a & (b", "column 5: this '(' is never closed"),
        ("a)", "column 2: this ')' closes nothing"),
        ("a + b", "column 3: unexpected '+': write | for OR"),
        ("a & 2", "column 5: unexpected '2'"),
        ("a & not b | c", "column 5: 'not' cannot follow '&'"),
        ("a & d", "column 5: 'd' is not among the variables"),
        ("a.__class__", "column 2: unexpected '.'"),
        ([], "is empty"),
        (["a", 1], "must be a string"),
        (None, "expected a list"),
    ],
)
def test_a_fault_is_named_with_its_column(expression, message):
    with pytest.raises(ExactTError) as error:
        table(expression)
    assert message in str(error.value)


@pytest.mark.parametrize("variables", [["a", "a"], "ab", {"a", "b"}, ["a", "1"]])
def test_variables_are_a_list_of_distinct_names(variables):
    with pytest.raises(ExactTError, match="variable"):
        BooleanFunction.from_expression("a", variables)
