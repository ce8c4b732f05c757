import random

import pytest

from exact_t.logic import arithmetic
from exact_t.logic.division import divide
from exact_t.logic.xag import Xag


def value(word, nodes):
    return sum((nodes[bit >> 1] ^ bit & 1) << i for i, bit in enumerate(word))


@pytest.mark.parametrize(
    ("build", "meaning"),
    [
        (arithmetic.add, lambda a, b: a + b),
        (arithmetic.subtract, lambda a, b: a - b),
        (arithmetic.multiply, lambda a, b: a * b),
        (lambda xag, a, b: arithmetic.multiply(xag, a, b, 5), lambda a, b: a * b),
        (lambda xag, a, b: [arithmetic.less_than(xag, a, b)], lambda a, b: a < b),
        (lambda xag, a, b: [arithmetic.equal(xag, a, b)], lambda a, b: a == b),
        (arithmetic.shift_left, lambda a, b: a << b),
        (arithmetic.shift_right, lambda a, b: a >> b),
        (lambda xag, a, b: divide(xag, a, b)[0], lambda a, b: a // b if b else -1),
        (lambda xag, a, b: divide(xag, a, b)[1], lambda a, b: a % b if b else a),
        (
            lambda xag, a, b: arithmetic.popcount(xag, a + b),
            lambda a, b: a.bit_count() + b.bit_count(),
        ),
        (
            lambda xag, a, b: arithmetic.weighted_sum(
                xag, arithmetic.word_terms(a, 23) + arithmetic.word_terms(b, -7), 9
            ),
            lambda a, b: 23 * a - 7 * b,
        ),
    ],
)
def test_words_may_be_empty_and_hold_constant_repeated_and_complemented_bits(build, meaning):
    rng = random.Random(0)
    for _ in range(80):
        xag = Xag(4)
        a, b = (rng.choices(range(rng.choice([2, 10, 10])), k=rng.randrange(8)) for _ in "ab")
        result = build(xag, a, b)
        for x in range(16):
            nodes = xag.simulate_nodes([x >> i & 1 for i in range(4)], 1)
            expected = meaning(value(a, nodes), value(b, nodes))
            assert value(result, nodes) == expected % (1 << len(result))


@pytest.mark.parametrize(("n", "m"), [(27, 33), (49, 48), (40, 3)])
def test_operands_of_unequal_length_multiply(n, m):
    rng, xag = random.Random(0), Xag(n + m)
    xag.outputs = arithmetic.multiply(xag, xag.inputs[:n], xag.inputs[n:])
    for a, b in [
        ((1 << n) - 1, (1 << m) - 1),
        *((rng.getrandbits(n), rng.getrandbits(m)) for _ in range(20)),
    ]:
        assert xag.evaluate(a | b << n) == a * b


def test_a_square_takes_half_the_ands_of_a_product():
    xag = Xag(16)
    xag.outputs = arithmetic.multiply(xag, xag.inputs, xag.inputs)
    assert (xag.n_ands, xag.evaluate(54321)) == (147, 54321**2)
