import json

import pytest

from exact_t import Verdict
from exact_t.cli import main

TOFFOLI = 'OPENQASM 2.0;\ninclude "qelib1.inc"; // é\nqreg q[3];\nccx q[0], q[1], q[2];\n'


@pytest.fixture
def circuit(tmp_path):
    path = tmp_path / "c.qasm"
    path.write_text(TOFFOLI, encoding="utf-8")
    return path


def test_what_synth_writes_is_proven(tmp_path, capsys):
    spec, output = tmp_path / "f.json", str(tmp_path / "f.qasm")
    spec.write_text('{"n_in": 3, "n_out": 2, "table": [3, 0, 2, 1, null, 3, 1]}')
    assert main(["synth", str(spec), "-o", output, "--oracle", "clean", "--measure"]) == 0
    capsys.readouterr()
    assert main(["verify", str(spec), output, "--oracle", "clean"]) == 0
    assert capsys.readouterr().out.startswith("proven")


def test_a_wrong_circuit_gives_status_1_and_an_input(circuit, capsys):
    assert main(["verify", "--expr", "a & ~b", str(circuit), "--json"]) == 1
    verdict = json.loads(capsys.readouterr().out)
    assert (verdict["status"], verdict["counterexample"]) == ("refuted", 1)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_a_file_is_read_however_it_was_saved(circuit, encoding, newline):
    circuit.write_text(TOFFOLI, encoding=encoding, newline=newline)
    assert main(["verify", "--expr", "a & b", str(circuit)]) == 0


def test_a_bad_file_gives_status_2_and_one_line(circuit, capsys):
    circuit.write_text(TOFFOLI + "rz(0.1) q[0];", encoding="utf-8")
    assert main(["verify", "--expr", "a & b", str(circuit)]) == 2
    assert capsys.readouterr().err == (
        f"{circuit}:5: not Clifford+T: it turns by 0.1, which is no multiple of pi/4\n"
    )


@pytest.mark.parametrize(
    ("status", "options", "expected"),
    [("undecided", [], 3), ("sampled", [], 0), ("sampled", ["--require-proof"], 3)],
)
def test_the_status_tells_an_open_verdict_apart(circuit, monkeypatch, status, options, expected):
    monkeypatch.setattr("exact_t.commands.verify.verify", lambda *_, **__: Verdict(status, "", ""))
    assert main(["verify", "--expr", "a & b", str(circuit), *options]) == expected
