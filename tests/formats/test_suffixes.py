import tracemalloc
from pathlib import Path

import pytest

from exact_t import ExactTError
from exact_t.formats import read
from exact_t.formats.text import MAX_FILE_BYTES

SAMPLES = sorted(Path(__file__).with_name("samples").iterdir())
TEXTS = [sample for sample in SAMPLES if sample.suffix != ".aig"]


def expected(sample):
    return [x.bit_count() >> (sample.stem == "majority") for x in range(8)]


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.name)
def test_every_format_reads_its_sample_whatever_the_case_of_the_suffix(sample, rows):
    assert rows(sample.suffix.upper(), sample.read_bytes()) == expected(sample)
    assert read(sample).name == sample.stem


@pytest.mark.parametrize("sample", TEXTS, ids=lambda sample: sample.name)
def test_encodings_and_line_ends_change_nothing(sample, load):
    text, clean = sample.read_text().replace("A full", "Ä full"), read(sample)
    for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"):
        for newline in ("\n", "\r\n", "\r"):
            assert load(sample.suffix, text.replace("\n", newline).encode(encoding)) == clean
    assert load(sample.suffix, "\n" + text.rstrip()) == clean
    assert load(sample.suffix, text.replace("\n", " \t\n\n") + "\x1a") == clean


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.name)
@pytest.mark.parametrize("content", [b"", b"\x1f\x8b\x08", b"ab\0\0c", b"\xff\xfea"])
def test_what_is_not_text_is_refused_by_name(sample, content, refusal):
    assert refusal(sample.suffix, content).startswith(f"f{sample.suffix}")


def test_a_path_that_cannot_be_read_is_refused(tmp_path):
    (tmp_path / "folder.v").mkdir()
    with open(tmp_path / "huge.v", "wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    causes = {
        "none.v": "No such file",
        "folder.v": "directory",
        "f.doc": "suffix",
        "huge.v": "limit",
    }
    for name, cause in causes.items():
        with pytest.raises(ExactTError, match=f"{name}: .*{cause}"):
            read(tmp_path / name)
    with pytest.raises(ExactTError, match="expected the path"):
        read(3)


DOUBLING = "module m0(input a, output y); assign y = a; endmodule\n" + "".join(
    f"module m{i + 1}(input a, output y); m{i} p(a, t), q(t, y); endmodule\n" for i in range(40)
)


@pytest.mark.parametrize(
    ("suffix", "text"),
    [
        (".aag", f"aag {10**12} 1 0 1 {10**12 - 1}\n2\n2\n"),
        (".aig", f"aig {10**12} {10**12} 0 1 0\n2\n"),
        (".cnf", f"p cnf 3 {10**12}\n1 0\n"),
        (".cnf", f"p cnf {10**12} 1\n1 0\n"),
        (".txt", f"{10**12} {10**12}\n1 1\n1 1\n"),
        (".txt", f"1 {10**12}\n1 {10**12}\n1 1\n"),
        (".pla", f".i {10**12}\n.o 1\n"),
        (".json", f'{{"n_in": {10**12}, "table": [1]}}'),
        (".json", f'{{"n_out": {10**12}, "table": [1]}}'),
        (".json", "[" * 100_000),
        (".csv", f"address,value\n{10**12},1\n"),
        (".v", "module m(input [999999999:0] a, output y); endmodule"),
        (".v", "module m(input a, output y); assign y = {9999{{9999{a}}}}; endmodule"),
        (".v", "module m(input [4095:0] a, b, output y); assign y = a * b; endmodule"),
        (".v", DOUBLING),
    ],
    ids=lambda value: value[:20],
)
def test_a_short_file_that_promises_too_much_is_refused_in_little_memory(suffix, text, refusal):
    tracemalloc.start()
    try:
        message = refusal(suffix, text)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert any(word in message for word in ("limit", "at most", "too deeply"))
    assert peak < 8 << 20
