import json
import subprocess
import sys

import pytest

from exact_t import BooleanFunction, synthesize
from exact_t.cli import main


@pytest.fixture(autouse=True)
def in_a_folder_with_a_table(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "f.json").write_text('{"n_in": 3, "n_out": 2, "table": [0, 1, 1, 2, 1, 2, 2, 3]}')
    (tmp_path / "bad.v").write_text(
        "module m(a, y);\ninput a;\noutput y;\nassign y = n;\nendmodule"
    )


def status(*arguments):
    try:
        return main(arguments)
    except SystemExit as stop:
        return stop.code


def test_synth_writes_a_circuit_that_verify_proves(capsys):
    assert (
        status("synth", "f.json", "-o", "f.qasm", "--oracle", "clean", "--measure", "--json") == 0
    )
    summary = json.loads(capsys.readouterr().out)
    assert {"t_depth", "cnots", "qubits", "measurements"} <= summary.keys()
    shown = [summary[key] for key in ("t_count", "version", "verified", "verdict")]
    assert shown == [4, 1, True, "proven"]
    assert status("verify", "f.json", "f.qasm", "--oracle", "clean") == 0
    assert status("verify", "f.json", "f.qasm", "--oracle", "xor") == 1


def test_synth_prints_a_short_summary_and_draws_the_blocks(capsys, tmp_path):
    assert status("synth", "--expr", "a & b ^ c", "--dot", "f.dot") == 0
    assert "T gates       7" in capsys.readouterr().out
    assert "subgraph cluster" in (tmp_path / "f.dot").read_text()


def test_a_circuit_on_standard_output_comes_alone():
    command = [
        sys.executable,
        "-m",
        "exact_t",
        "synth",
        "--expr",
        "a & b",
        "-o",
        "-",
        "--qasm",
        "3",
    ]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    assert run.stdout == synthesize(BooleanFunction.from_expression("a & b")).to_qasm(3)
    assert "T gates" in run.stderr


def test_estimate_gives_the_volume_and_the_distance(capsys):
    assert status("estimate", "--expr", "a & b", "--error-rate", "1e-3", "--json") == 0
    summary = json.loads(capsys.readouterr().out)
    assert [summary[key] for key in ("tiles", "steps", "volume", "code_distance")] == [12, 7, 84, 7]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["bad.v"], "bad.v:4:"),
        (["missing.v"], "missing.v"),
        ([], "either a file SPEC or --expr"),
        (["f.json", "--expr", "a"], "not both"),
        (["--expr", "a &"], "column 4"),
        (["f.json", "--oracle", "phase"], "one output"),
        (["f.json", "--oracle", "compute", "--measure"], "cannot measure"),
        (["f.json", "--effort", "huge"], "invalid choice"),
        (["f.json", "--max-ancillas", "-1"], "max_ancillas"),
        (["--expr", "a & b & c", "--max-ancillas", "0"], "without an ancilla"),
        (["f.json", "--dot", "nowhere/f.dot"], "folder does not exist"),
        (["f.json", "--dot", "f.json"], "it is the input"),
    ],
)
def test_a_bad_request_gets_one_line_status_2_and_no_file(arguments, cause, capsys, tmp_path):
    assert status("synth", *arguments, "-o", "out.qasm") == 2
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1)
    assert cause in printed.err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["bad.v", "f.json"]


def test_a_nested_oracle_is_written_with_one_line_of_warning(few_gates, capsys, tmp_path):
    expression = "(a & b ^ c) & (d | e) & f"
    arguments = ["--expr", expression, "--max-ancillas", "1", "--effort", "fast"]
    assert status("synth", *arguments, "-o", "f.qasm", "--json") == 0
    out, err = capsys.readouterr()
    assert json.loads(out)["nested"]
    assert err.startswith("warning: ") and err.count("\n") == 1
    assert "gate routine0 " in (tmp_path / "f.qasm").read_text()
    assert status("verify", "--expr", expression, "f.qasm") == 0
