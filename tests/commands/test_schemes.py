from dataclasses import replace

import pytest

from exact_t.cli import main
from exact_t.solver.fields.records import read_records, stored_records


def test_a_listed_command_finds_the_stored_answer_again(tmp_path, capsys):
    assert main(["schemes", "list"]) == 0
    line = next(line for line in capsys.readouterr().out.splitlines() if "find 4 dirty" in line)
    assert "39 T" in line
    path = tmp_path / "records.json"
    assert main([*line.split("exact-t ")[1].split(), "-o", str(path)]) == 0
    assert read_records(path) == [stored_records()[4, "dirty"]]


def test_a_file_keeps_the_better_answer_and_its_other_records(tmp_path):
    path = tmp_path / "records.json"
    for search in (
        "4 dirty flips",
        "4 products tower",
        "4 dirty orbits --tries 8",
        "4 dirty tower",
    ):
        assert main(["schemes", "find", *search.split(), "-o", str(path)]) == 0
    assert [len(record.words) for record in read_records(path)] == [9, 39]


def test_check_fails_for_a_record_that_its_seed_does_not_give(monkeypatch, capsys):
    assert main(["schemes", "check", "3"]) == 0
    record = stored_records()[3, "dirty"]
    monkeypatch.setitem(stored_records(), (3, "dirty"), replace(record, method="flips"))
    assert main(["schemes", "check", "3"]) == 1
    assert capsys.readouterr().out.count("NOT FOUND") == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("find 1 dirty tower", "n must be from 2 to 64"),
        ("find 9 dirty orbits", "for n up to 8"),
        ("find 4 products orbits", "not products"),
        ("find 4 dirty tower --tries 0", "--tries must be"),
        ("find 4 dirty tower --seed -1", "--seed must be"),
        ("check 50", "no answer is stored for GF(2^50)"),
    ],
)
def test_a_bad_request_gets_one_line(arguments, message, capsys):
    assert main(["schemes", *arguments.split()]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line


def test_a_file_that_holds_something_else_is_left_as_it_is(tmp_path):
    path = tmp_path / "notes.json"
    path.write_text("{}")
    assert main(["schemes", "find", "2", "dirty", "tower", "-o", str(path)]) == 2
    assert path.read_text() == "{}"
