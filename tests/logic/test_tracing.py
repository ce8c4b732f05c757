import pickle
import random
from itertools import product

import numpy as np
import pytest

from exact_t import BooleanFunction, ExactTError, functions
from exact_t.logic.tracing import UInt, classical_function, lookup, select

TABLE = [5, -3, 0, 7, 7, 12, -8, 1]


def divisor(x):
    return (x & 7) + 1


BINARY = [
    lambda x, y: x + y,
    lambda x, y: x - y,
    lambda x, y: x * y,
    lambda x, y: x & y,
    lambda x, y: x | y,
    lambda x, y: x ^ y,
    lambda x, y: x << (y & 3),
    lambda x, y: x >> (y & 7),
    lambda x, y: x // divisor(y),
    lambda x, y: x % divisor(y),
    lambda x, y: x < y,
    lambda x, y: x <= y,
    lambda x, y: x > y,
    lambda x, y: x >= y,
    lambda x, y: x == y,
    lambda x, y: x != y,
    lambda x, y: select(x & 2, x, y),
    lambda x, y: lookup([x, y, 3], (x ^ y) % 3),
    lambda x, y: lookup(TABLE, x % 11 - 3),
    lambda x, y: -x,
    lambda x, y: ~(+x),
    lambda x, y: abs(x),
    lambda x, y: x**2,
    lambda x, y: pow(x, 5, 7),
    lambda x, y: 2 ** (x & 3),
    lambda x, y: x >> 2,
    lambda x, y: x // 3 + x % 4,
    lambda x, y: UInt[3](x),
    lambda x, y: (x & 29).bit_count() + (y & 27).bit_length(),
]


@pytest.mark.parametrize("seed", range(10))
def test_a_random_program_computes_what_python_does(seed):
    rng = random.Random(seed)
    for _ in range(40):
        constants = [rng.randint(-9, 20) for _ in range(2)]
        program = [(rng.choice(BINARY), rng.randrange(n), rng.randrange(n)) for n in range(5, 13)]
        width = rng.choice([1, 3, 8, 20])

        def run(a: UInt[3], b: UInt[2], c: bool, constants=constants, program=program):
            values = [*constants, a, b, c]
            for operation, i, j in program:
                values.append(operation(values[-1 - i // 2], values[j]))
            return values[-1], values[-2], values[-4]

        run.__annotations__["return"] = (UInt[width],) * 3
        f = classical_function(run)
        for a, b, c in product(range(8), range(4), (False, True)):
            assert f(a, b, c) == tuple(value % (1 << width) for value in run(a, b, c))


def n_ands(body, result, n=32):
    def f(a: UInt[n], b: UInt[n]) -> result:
        return body(a, b)

    return classical_function(f).xag.n_ands


@pytest.mark.parametrize(
    ("body", "result", "expected"),
    [
        (lambda a, b: a + b, UInt[32], 31),
        (lambda a, b: a + b, UInt[33], 32),
        (lambda a, b: a - b, UInt[32], 31),
        (lambda a, b: a + 1, UInt[32], 30),
        (lambda a, b: a < b, bool, 32),
        (lambda a, b: a == b, bool, 31),
        (lambda a, b: a * b, UInt[32], 558),
        (lambda a, b: a * b, UInt[64], 1086),
        (lambda a, b: sum(a), UInt[6], 31),
        (lambda a, b: (a ^ b).bit_count(), UInt[6], 31),
        (lambda a, b: a << 7 | a >> 25, UInt[32], 0),
        (lambda a, b: ~a ^ b[::-1], UInt[32], 0),
        (lambda a, b: select(a < b, a, b), UInt[32], 64),
    ],
)
def test_operations_take_few_ands(body, result, expected):
    assert n_ands(body, result) == expected


def test_the_first_parameter_and_result_are_the_lowest_bits():
    @classical_function
    def f(a: UInt[2], flag: bool, pair: tuple[UInt[2], bool]) -> tuple[bool, UInt[3]]:
        return ~flag & pair[1], a + pair[0]

    assert isinstance(f, BooleanFunction)
    assert (f.name, f.n_in, f.n_out) == ("f", 6, 4)
    assert f.input_names == ("a[0]", "a[1]", "flag", "pair[0][0]", "pair[0][1]", "pair[1]")
    assert f(0b1_10_0_11) == 0b101_1
    assert f(3, False, (2, True)) == f(3, pair=(2, True), flag=False) == (True, 5)
    assert pickle.loads(pickle.dumps(f)) == f


def test_bits_and_slices_count_from_the_least_significant():
    @classical_function
    def f(a: UInt[6], i: UInt[2]) -> tuple[bool, bool, UInt[3], UInt[6], UInt[2], bool, UInt[4]]:
        return a[0], a[-1], a[1:4], a[::-1], a[4:], a[i], (i - a)[:4]

    assert f(0b100110, 2) == (False, True, 0b011, 0b011001, 0b10, True, (2 - 38) % 16)


def test_functions_call_each_other():
    sbox = functions.aes_sbox()
    table = BooleanFunction.from_table([3, 0, 2])

    @classical_function
    def sort(a: UInt[4], b: UInt[4]) -> tuple[UInt[4], UInt[4]]:
        return select(a < b, (a, b), (b, a))

    @classical_function
    def double(a: UInt[4]) -> UInt[4]:
        return 2 * a

    @classical_function
    def f(a: UInt[4], b: UInt[4]) -> UInt[8]:
        low, high = sort(a + 1, double(b))
        return lookup(sbox, low | high << 4) ^ lookup(table, a % 3)

    for a, b in product(range(16), repeat=2):
        low, high = sorted(((a + 1) % 16, 2 * b % 16))
        assert f(a, b) == sbox(low | high << 4) ^ table(a % 3)


def test_a_looked_up_sbox_is_recognised_as_an_inversion():
    rows = np.array([functions.aes_sbox()(x) for x in range(256)])
    assert n_ands(lambda a, b: lookup(rows, np.uint8(3) ^ a ^ b), UInt[8], n=8) == 32


def test_a_long_loop_that_never_wraps_stays_narrow():
    def iterate(x, y):
        for _ in range(20):
            x = x * x + y
        for _ in range(3000):
            x = x + 1 ^ y
        return x

    @classical_function
    def f(x: UInt[3], y: UInt[3]) -> UInt[3]:
        return iterate(x, y)

    assert f(1, 1) == iterate(1, 1) % 8


def test_division_by_a_traced_zero_gives_all_ones_and_the_dividend():
    @classical_function
    def f(a: UInt[3], b: UInt[3]) -> tuple[UInt[3], UInt[3]]:
        return divmod(a, b)

    assert (f(5, 0), f(5, 2)) == ((7, 5), (2, 1))


def test_annotations_that_are_strings_see_local_names():
    n = 5

    @classical_function
    def f(a: "UInt[n]") -> "tuple[UInt[n - 1], bool]":
        return a, a > 3

    assert (f.n_in, f.n_out, n) == (5, 5, 5)


def endless(a):
    for _ in range(20):
        a = a * a
    return a > 0


@pytest.mark.parametrize(
    ("body", "advice"),
    [
        (lambda a, b: a if a < b else b, "exact_t.select"),
        (lambda a, b: max(a, b), "exact_t.select"),
        (lambda a, b: a > 1 and b > 1, "write &"),
        (lambda a, b: TABLE[a], "exact_t.lookup"),
        (lambda a, b: np.array(TABLE)[a], "exact_t.lookup"),
        (lambda a, b: {0: 1}[a], "exact_t.lookup"),
        (lambda a, b: sum(range(a)), "fixed length"),
        (lambda a, b: a / 2, "write //"),
        (lambda a, b: a * 0.5, "only integers"),
        (lambda a, b: 3**a, "mod_exp"),
        (lambda a, b: a.to_bytes(), "keep to operators"),
        (lambda a, b: a << b - 1, "may be negative"),
        (lambda a, b: a // 0, "divides by zero"),
        (lambda a, b: a[3], "has no bit 3"),
        (lambda a, b: lookup(TABLE, a + b), "index may be 8"),
        (lambda a, b: endless(a), "wrap it sooner"),
    ],
)
def test_python_that_cannot_be_traced_is_told_what_to_write(body, advice):
    with pytest.raises(ExactTError, match=advice) as error:
        n_ands(body, UInt[3], n=3)
    assert str(error.value).startswith("test_tracing.py:")


@pytest.mark.parametrize(
    ("body", "result", "cause"),
    [
        (lambda a, b: a, int, "the result needs the annotation"),
        (lambda a, b: a, UInt, "the result needs the annotation"),
        (lambda a, b: a, bool, "x != 0"),
        (lambda a, b: None, bool, "must be one value"),
        (lambda a, b: (a, b, a), (UInt[3], UInt[3]), "a tuple of 2 values"),
    ],
)
def test_a_result_must_fit_its_annotation(body, result, cause):
    with pytest.raises(ExactTError, match=cause):
        n_ands(body, result, n=3)


def test_a_parameter_needs_a_type():
    with pytest.raises(ExactTError, match="parameter 'a' needs the annotation"):
        classical_function(lambda a: a)
    with pytest.raises(ExactTError, match="at least 1"):
        UInt[0]


def test_a_value_of_another_trace_is_refused():
    def outer(a, _):
        @classical_function
        def inner(b: UInt[3]) -> UInt[3]:
            return a + b

    with pytest.raises(ExactTError, match="of another function"):
        n_ands(outer, bool, n=3)
