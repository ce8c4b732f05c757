import pytest


def module(body, ports="input [2:0] a, b, output [3:0] y"):
    return f"module m({ports});\n{body}\nendmodule\n"


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("a & b | ~a ^ b", lambda a, b: a & b | ~a ^ b),
        ("~a", lambda a, b: ~a),
        ("{~a}", lambda a, b: ~a & 7),
        ("a ~^ b", lambda a, b: ~(a ^ b)),
        ("a + b >> 1", lambda a, b: (a + b) >> 1),
        ("{a + b} >> 1", lambda a, b: (a + b) % 8 >> 1),
        ("a + b < a", lambda a, b: (a + b) % 8 < a),
        ("a + b > 7", lambda a, b: a + b > 7),
        ("a - b * 3'd3", lambda a, b: a - 3 * b),
        ("-a", lambda a, b: -a),
        ("a / (b + 1) + a % 3", lambda a, b: a // (b + 1) + a % 3),
        ("a << b", lambda a, b: a << b),
        (
            "{&a, ~|a, ^b, !b}",
            lambda a, b: 8 * (a == 7) + 4 * (a == 0) + b.bit_count() % 2 * 2 + (b == 0),
        ),
        ("a && b || a == 3'o2", lambda a, b: bool(a and b) or a == 2),
        ("a >= b ? a != 1 ? 1 : 2 : b ? 3 : 4", lambda a, b: (1 if a != 1 else 2) if a >= b else 3),
        ("{2{a[0], b[2]}}", lambda a, b: 5 * (2 * (a & 1) + (b >> 2))),
        ("{a[2:1], b[0 +: 2]} ^ b[2 -: 2]", lambda a, b: (a >> 1 << 2 | b & 3) ^ b >> 1),
        ("4 'b 10_01 ^ 'hF ^ 2'd7", lambda a, b: 9 ^ 15 ^ 3),
        ("'1", lambda a, b: 15),
    ],
)
def test_expressions_follow_verilogs_precedence_and_widths(expression, value, rows):
    expected = [value(x & 7, x >> 3) % 16 for x in range(64)]
    assert rows(".v", module(f"assign y = {expression};")) == expected


def test_ports_come_as_declared_and_buses_least_significant_first(load):
    f = load(".v", module("input z; output [0:1] y; input [2:1] a; assign y = a;", "a, y, z"))
    assert (f.input_names, f.output_names) == (("z", "a[1]", "a[2]"), ("y[1]", "y[0]"))
    assert [f(1), f(2), f(4)] == [0, 1, 2]


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("a + b", lambda a, b: a + b),
        ("a * b + 2'sb11", lambda a, b: a * b - 1),
        ("a + b[2:0]", lambda a, b: a % 8 + b % 8),
        ("a < b", lambda a, b: a < b),
        ("a < 3'd2", lambda a, b: a % 8 < 2),
    ],
)
def test_an_expression_is_signed_only_if_all_its_operands_are(expression, value, rows):
    text = module(f"assign y = {expression};", "input signed [2:0] a, b, output [3:0] y")
    numbers = [0, 1, 2, 3, -4, -3, -2, -1]
    assert rows(".v", text) == [value(a, b) % 16 for b in numbers for a in numbers]


def test_a_bus_may_feed_its_own_higher_bits(rows):
    body = "wire [3:0] c; assign c = {a & b | (a ^ b) & c[2:0], 1'b0}, y = a ^ b ^ c;"
    assert rows(".v", module(body)) == [(x & 7) + (x >> 3) for x in range(64)]


def test_gate_primitives_take_any_number_of_terminals(rows):
    body = "supply1 up; nand (y[0], a[0], a[1], up); xnor g(y[1], a[0], a[1], b[0]);"
    expected = [(x & 3 != 3) + 2 * (~(x & 11).bit_count() & 1) + 12 * (~x & 1) for x in range(64)]
    assert rows(".v", module(body + "not (y[2], y[3], a[0]);")) == expected


def test_unknown_bits_and_undriven_wires_are_harmless_if_no_output_needs_them(rows):
    body = "wire [7:0] w = 8'hx9, unused = {floating, 1'bz, 'x}; assign y = w[3:0];"
    assert set(rows(".v", module(body))) == {9}


def test_an_escaped_name_is_only_text(load):
    f = load(".v", module(r"assign \input = ~\a//b;*/ ;", r"input \a//b;*/ , output \input "))
    assert (f.input_names, f.output_names, f(0)) == (("a//b;*/",), ("input",), 1)


def test_a_chain_of_100000_gates_may_be_written_last_gate_first(load):
    n = 100_000
    gates = [f"assign n{i + 1} = n{i} {'&^'[i % 2]} {'ab'[i % 2]};" for i in range(n)]
    f = load(".v", module("\n".join(reversed(gates)), f"input n0, a, b, output n{n}"))
    assert len(f.xag.gates) == n
    assert f.truth_tables() == [0b10111000]


def test_nesting_is_deep_but_limited(rows, refusal):
    deep = module(f"assign y = {'~(' * 5000}a{')' * 5000};")
    assert rows(".v", deep)[:8] == list(range(8))
    assert "limit of 100,000 levels" in refusal(".v", module(f"assign y = {'(' * 100_001}"))


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("assign y = n17;", "2: 'n17' is read but never assigned"),
        ("assign y[2:0] = a;", "1: 'y[3]' is an output but is never assigned"),
        ("assign y = a;\nassign y[1] = b;", "3: 'y[1]' is driven twice, here and on line 2"),
        ("assign a[0] = 0;", "2: 'a[0]' is driven twice"),
        ("assign y = p;\nassign p = q & a[0];\nassign q = ~p;", "4: 'q' depends on itself"),
        ("/*\n*/ always @(*) y = a;", "3: 'always' is behavioural"),
        ("\\$_DFF_P_ r(.D(a));", "2: module '$_DFF_P_' holds state"),
        ("NAND2X1 g(y, a, b);", "2: module 'NAND2X1' is not defined"),
        ("m again(a, b, y);", "1: module 'm' contains itself"),
        ("and (y, a, b);", "2: a gate drives one bit"),
        ("assign y = 4'b10x1;", '2: "4\'b10x1" has bits that are neither'),
        ("assign y = 8'bx0 >> 4;", '2: "8\'bx0" has bits that are neither'),
        ("assign y = 4'b12;", "2: expected a wire, a number"),
        ("assign y = -4 / 2;", "2: negative numbers"),
        ("wire signed [2:0] s = a; assign y = s >>> b;", "2: negative numbers"),
        ("assign y = a[3];", "2: 'a' has no bit 3"),
        ("assign y = a[0:1];", "2: this part of 'a' runs against"),
        ("assign y = a[b];", "2: expected a constant"),
        ("assign y = (a;", "2: expected an operator or ')', not ';'"),
        ("assign ~y = a;", "2: only wires"),
        ("wire [1:0] y;", "2: 'y' is declared again"),
        ('`include "other.v"', "2: '`include' is not read"),
        ("/* open", "2: this comment is never closed"),
        ("endmodule module other;", "2: both 'm' and 'other' could be the top"),
    ],
)
def test_a_fault_is_named_with_its_line(body, message, refusal):
    assert refusal(".v", module(body)).startswith(f"f.v:{message}")
