from random import Random

import pytest

from exact_t import BooleanFunction, UInt, classical_function, functions, read, synthesize
from exact_t.logic.division import divide, non_restoring
from exact_t.logic.narrow_forms import narrowed
from exact_t.logic.xag import Xag

VERILOG = """module m(a, b, p, q);
  input [31:0] a, b; output [63:0] p; output [5:0] q; wire [31:0] late;
  assign p = a * late; assign q = p[5:0] / b[5:0]; assign late = ~b;
endmodule"""


def assert_same_function(xag, other):
    inputs = [Random(i).getrandbits(4096) for i in range(xag.n_in)]
    assert xag.simulate(inputs, (1 << 4096) - 1) == other.simulate(inputs, (1 << 4096) - 1)


@pytest.mark.parametrize(("n", "m"), [(1, 1), (5, 2), (2, 5), (4, 4)])
def test_division_without_restoring_is_right_on_all_operands(n, m):
    xag = Xag(n + m)
    xag.outputs = non_restoring(xag, xag.inputs[:n], xag.inputs[n:])
    for a in range(1 << n):
        for b in range(1 << m):
            quotient, remainder = divmod(a, b) if b else ((1 << n) - 1, a % (1 << m))
            assert xag.evaluate(a | b << n) == quotient | remainder << n


def test_a_short_divisor_takes_about_one_and_for_each_pair_of_bits():
    xag = Xag(24)
    xag.outputs, _ = divide(xag, xag.inputs[:16], xag.inputs[16:])
    assert xag.cleaned().n_ands == 16 * 8 + 16 + 7


def test_notes_stay_true_with_shared_constant_and_unused_bits():
    n_narrowed = 0
    for seed in range(400):
        random, xag = Random(seed), Xag(6)
        pool = [0, *xag.inputs]
        for _ in range(3):
            pool += [xag.xor(*random.sample(pool, 2)), xag.and_(*random.sample(pool, 2))]
            a, b = ([random.choice(pool) ^ random.getrandbits(1) for _ in range(4)] for _ in "ab")
            pool += random.sample(random.choice(divide(xag, a, b)), 3)
        xag.outputs = pool[-random.randint(1, 5) :]
        if narrow := narrowed(xag.cleaned()):
            assert_same_function(xag, narrow)
            n_narrowed += 1
    assert n_narrowed >= 100


def test_the_operators_of_a_verilog_file_are_noted(tmp_path):
    (tmp_path / "m.v").write_text(VERILOG)
    xag = read(tmp_path / "m.v").xag
    assert {operation.kind for operation in xag.operations} == {"multiply", "divide"}
    assert_same_function(xag, narrowed(xag))


def test_a_formula_has_no_other_form():
    assert narrowed(BooleanFunction.from_expression("a & b").xag) is None


def test_a_karatsuba_product_is_rebuilt_to_fit_on_its_outputs():
    f = functions.multiplier(32)
    assert f.xag.operations
    assert synthesize(f, "clean", effort="fast", max_ancillas=0).t_count < 10 * 32**2


def test_a_quotient_needs_few_more_ancillas_than_the_divisor_has_bits():
    @classical_function
    def quotient(a: UInt[10], b: UInt[10]) -> UInt[10]:
        return a // b

    assert synthesize(quotient, effort="fast", max_ancillas=14).t_count < 20 * 10**2
