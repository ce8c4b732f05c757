import json
import subprocess
import sys
from dataclasses import replace
from random import Random

import pytest

from exact_t.errors import ExactTError
from exact_t.solver import blocks, user_library
from exact_t.solver.blocks import solve_block
from exact_t.solver.corrections import solves
from exact_t.solver.library_file import Entry, library_text, read_entries
from exact_t.solver.problem import Solution
from exact_t.solver.search import Search
from exact_t.solver.signatures import block_signature, parities_with
from exact_t.solver.user_library import Library, recall_or_solve
from tests.solver.random_blocks import GF8, parse_block, random_block, scrambled

AND = Entry(parse_block("ab"), "clean", Solution((4, 5, 6, 7), proven=False), "fast")


def naive(block, mode, search):
    return Solution(parities_with(block_signature(block)), proven=False)


def refuse(block, mode, search):
    raise AssertionError("the library should have answered")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "blocks.json"


def test_a_solved_block_serves_a_later_run_in_any_basis(path, monkeypatch):
    first = solve_block(parse_block(GF8), "clean", Search(library=Library(path)))
    assert first.t_count == 22
    assert not list(path.parent.glob("*.checkpoint"))
    monkeypatch.setattr(blocks, "_search", refuse)
    later = Search(library=Library(path))
    assert solve_block(parse_block(GF8), "clean", later) == first
    assert solve_block(scrambled(Random(0), parse_block(GF8), 2, 1), "clean", later).t_count == 22


def test_a_wide_block_is_recalled_as_it_stands(path):
    block = random_block(Random(0), 10, 2)
    first = recall_or_solve(Library(path), block, "dirty", Search(), naive)
    assert recall_or_solve(Library(path), block, "dirty", Search(), refuse) == first
    assert solves(block, first.parities, "dirty")


def test_more_effort_searches_again_and_keeps_the_better_entry(path):
    path.write_text(library_text([AND]))
    assert recall_or_solve(Library(path), AND.block, "clean", Search("high"), naive) == AND.solution
    assert read_entries(path) == [replace(AND, effort="high")]
    assert recall_or_solve(Library(path), AND.block, "clean", Search("high"), refuse)


def test_two_processes_at_once_lose_nothing(path):
    program = """
import sys
from exact_t.solver.problem import Block, Solution
from exact_t.solver.search import Search
from exact_t.solver.signatures import block_signature, parities_with
from exact_t.solver.user_library import Library, recall_or_solve
library, mode = Library(sys.argv[1]), sys.argv[2]
print(flush=True), input()
for m in range(1, 13):
    block = Block.from_products(m + 1, m, [(1, 2 << k, 1 << k) for k in range(m)])
    solution = Solution(parities_with(block_signature(block)), False)
    recall_or_solve(library, block, mode, Search(), lambda *_: solution)
"""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    writers = [
        subprocess.Popen([sys.executable, "-c", program, path, mode], **pipes)
        for mode in ("dirty", "clean")
    ]
    for writer in writers:
        writer.stdout.readline()
    for writer in writers:
        writer.stdin.write(b"\n")
    for writer in writers:
        writer.communicate()
    assert [writer.returncode for writer in writers] == [0, 0]
    assert len(Library(path)) == 24


GOOD = library_text([AND])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (GOOD[:-20], "damaged.*line 2 is not JSON"),
        ("", "damaged.*line 1 is not JSON"),
        ("[" * 100_000, "damaged.*not JSON"),
        ("[1, 2]", "not an exact-t library"),
        (GOOD.replace('"version":1', '"version":2'), "version 2.*reads version 1"),
        (GOOD.replace('"entries"', '"rows"'), "no list of entries"),
        (GOOD.replace("[4,5,6,7]", "[4,5,6,3]"), "entry 1 does not compute its block"),
        (GOOD.replace("[4,5,6,7]", "[4,5,6,-7]"), "entry 1 lacks a field"),
        (GOOD.replace('"clean"', '"dirty"'), "entry 1 does not compute its block"),
        (GOOD.replace("[[2,1]]", "[[2,0]]"), "entry 1 has a matrix that is no quadratic form"),
        (GOOD.replace("[[2,1]]", "[[2,1,0]]"), "entry 1 has a qubit that it does not need"),
        (GOOD.replace("false", "true"), "checksum"),
    ],
    ids=lambda value: value[-20:],
)
def test_a_damaged_file_is_named_and_left_as_it_is(path, content, message):
    path.write_text(content)
    with pytest.raises(ExactTError, match=f"blocks.json: .*{message}"):
        Library(path)
    assert path.read_text() == content


def test_any_change_to_a_field_is_an_error_of_ours(path):
    for field in json.loads(GOOD)["entries"][0]:
        for value in (None, 1.5, "x", [], [[]], [[[1]]], [[2, 1], 3], {}, [10**30], [[True, 1]]):
            document = json.loads(GOOD)
            document["entries"][0][field] = value
            path.write_text(json.dumps(document))
            with pytest.raises(ExactTError, match="damaged"):
                Library(path)


def test_a_file_damaged_during_a_run_is_not_overwritten(path):
    library = Library(path)
    path.write_text("notes")
    with pytest.raises(ExactTError, match="damaged"):
        recall_or_solve(library, AND.block, "clean", Search(), naive)
    assert path.read_text() == "notes"


def test_a_lock_that_is_never_released_is_an_error(path, monkeypatch):
    from filelock import FileLock

    monkeypatch.setattr(user_library, "LOCK_SECONDS", 0)
    with FileLock(f"{path}.lock"), pytest.raises(ExactTError, match="locked"):
        Library(path).build(3)


def test_a_path_that_cannot_be_a_library_is_refused_at_once(tmp_path):
    for bad, message in [(tmp_path, "be a file"), (tmp_path / "a" / "b", "folder"), (3, "path")]:
        with pytest.raises(ExactTError, match=message):
            Library(bad)


def test_a_build_keeps_the_blocks_that_the_file_had(path):
    block = parse_block(GF8)
    recall_or_solve(Library(path), block, "dirty", Search(), naive)
    Library(path).build(5)
    assert [entry.block.n_qubits for entry in read_entries(path)] == [9, 3, 3, 3, *[5] * 6]
