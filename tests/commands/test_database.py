from exact_t.cli import main
from exact_t.resynthesis.database import PATH, parse


def test_a_short_search_finds_all_the_classes_that_are_shipped(tmp_path, capsys):
    path = tmp_path / "database.json"
    assert main(["database", "-o", str(path), "--samples", "500"]) == 0
    assert parse(path.read_text()).keys() == parse(PATH.read_text()).keys()
    assert "48 classes" in capsys.readouterr().out


def test_a_search_that_misses_a_class_writes_nothing(tmp_path, capsys):
    path = tmp_path / "database.json"
    assert main(["database", "-o", str(path), "--samples", "1"]) == 2
    assert "of the 48 classes" in capsys.readouterr().err
    assert not path.exists()
