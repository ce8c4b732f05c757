"""Inputs of the size that users bring go all the way to a checked circuit."""

from random import Random

from exact_t import BooleanFunction, read, synthesize


def test_a_chain_of_100_000_gates(tmp_path):
    random, inputs = Random(0), [f"x{i}" for i in range(64)]
    gates = [
        f"assign n{i + 1} = n{i} {'&^'[i % 2]} {random.choice(inputs)};" for i in range(100_000)
    ]
    header = f"module chain(input {', '.join(inputs)}, n0, output n100000);"
    (tmp_path / "chain.v").write_text("\n".join([header, *gates, "endmodule"]))
    assert 0 < synthesize(read(tmp_path / "chain.v"), "compute", effort="fast").t_count <= 200_000


def test_a_cnf_of_5_000_clauses(tmp_path):
    random = Random(0)
    clauses = [
        " ".join(str(v * random.choice((1, -1))) for v in random.sample(range(1, 1001), 3)) + " 0"
        for _ in range(5000)
    ]
    (tmp_path / "large.cnf").write_text("\n".join(["p cnf 1000 5000", *clauses]))
    oracle = synthesize(read(tmp_path / "large.cnf"), "phase", measure=True, effort="fast")
    assert 0 < oracle.t_count <= 4 * 3 * 5000


def test_an_expression_of_10_000_terms():
    f = BooleanFunction.from_expression(" ^ ".join(f"a{i} & b{i}" for i in range(10_000)))
    assert synthesize(f, effort="fast").t_count == 4 * 10_000 + 3
