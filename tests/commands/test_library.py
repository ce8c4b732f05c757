import pytest

from exact_t.cli import main


def run(capsys, *arguments):
    status = main(["library", *map(str, arguments)])
    return status, *capsys.readouterr()


def test_a_built_library_is_listed_and_checked(tmp_path, capsys):
    path = tmp_path / "blocks.json"
    assert run(capsys, "build", path, "--max-qubits", 5)[0] == 0
    status, out, _ = run(capsys, "check", path)
    assert status == 0
    assert "entries: 9, all correct; proven optimal: 9" in out
    assert "every class of up to 5 qubits" in out
    rows = [line.split(maxsplit=5) for line in run(capsys, "list", path)[1].splitlines()]
    assert rows[1:] == [
        ["2", "1", "7", "4", "4", "ab"],
        ["4", "1", "11", "11", "6", "ab+cd"],
        ["3", "2", "11", "8", "8", "ab, ac"],
    ]


def test_without_a_file_the_shipped_library_is_listed(capsys):
    assert len(run(capsys, "list")[1].splitlines()) == 1 + 43


@pytest.mark.parametrize("action", ["build", "list", "check"])
def test_a_damaged_file_gets_one_line_and_is_left_as_it_is(action, tmp_path, capsys):
    path = tmp_path / "blocks.json"
    path.write_bytes(b"\xff{")
    status, out, err = run(capsys, action, path)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert "blocks.json: the library is damaged" in err
    assert path.read_bytes() == b"\xff{"


@pytest.mark.parametrize("arguments", [("check",), ("build", "--max-qubits", 9)])
def test_a_request_that_cannot_be_met_makes_no_file(arguments, tmp_path, capsys):
    assert run(capsys, *arguments, tmp_path / "blocks.json")[0] == 2
    assert not list(tmp_path.iterdir())
