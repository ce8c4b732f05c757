from dataclasses import replace

import pytest

from exact_t.errors import ExactTError
from exact_t.solver.fields import records
from exact_t.solver.fields.discovery import discover
from exact_t.solver.fields.records import format_records, read_records, stored_records


def test_every_stored_record_is_right_and_no_longer_once_a_bit_is_flipped():
    for record in stored_records().values():
        first, *rest = record.words
        assert record.is_right()
        assert not replace(record, words=(first ^ 1, *rest)).is_right()


@pytest.mark.parametrize(
    "key",
    [(3, "clean"), (4, "dirty"), (5, "products"), (6, "dirty"), (8, "relative"), (8, "dirty")],
)
def test_a_record_is_found_again_from_its_seed(key):
    record = stored_records()[key]
    assert discover(record.degree, record.kind, record.method, record.seed) == record.words


def test_the_shipped_file_is_what_would_be_written():
    assert format_records(read_records(records.PATH)) == records.PATH.read_text()


def test_a_wrong_record_is_refused_when_it_is_used(monkeypatch):
    record = stored_records()[4, "dirty"]
    monkeypatch.setitem(stored_records(), (4, "dirty"), replace(record, words=record.words[1:]))
    with pytest.raises(ExactTError, match=r"dirty answer for GF\(2\^4\) is wrong"):
        records.stored_words.__wrapped__(4, "dirty")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"version": 2, "records": []}', "version 2 is not 1"),
        ('{"version": 1, "records": [{"degree": 2}]}', "not a file of field records"),
        ('{"version": 1', "not a file of field records"),
        ("[]", "not a file of field records"),
    ],
)
def test_a_damaged_file_is_named(tmp_path, text, message):
    path = tmp_path / "records.json"
    path.write_text(text)
    with pytest.raises(ExactTError, match=f"records.json: {message}"):
        read_records(path)
