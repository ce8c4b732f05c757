import errno
import os
import stat
from concurrent.futures import ThreadPoolExecutor

import pytest

from exact_t import ExactTError
from exact_t.storage import write_atomically


@pytest.fixture
def earlier(tmp_path):
    path = tmp_path / "out.qasm"
    path.write_text("earlier")
    return path


def test_a_file_is_replaced_and_keeps_its_permissions(earlier):
    earlier.chmod(0o640)
    write_atomically(earlier, "é\n")
    assert earlier.read_bytes() == b"\xc3\xa9\n"
    assert stat.S_IMODE(earlier.stat().st_mode) == 0o640
    assert list(earlier.parent.iterdir()) == [earlier]


def test_a_new_file_gets_the_usual_permissions(earlier):
    path = earlier.with_name("n" * 250)
    write_atomically(path, b"new")
    assert path.stat().st_mode == earlier.stat().st_mode


@pytest.mark.parametrize("call", ["fsync", "replace"])
@pytest.mark.parametrize(
    ("fault", "raised"),
    [(OSError(errno.ENOSPC, "No space left"), ExactTError), (KeyboardInterrupt, KeyboardInterrupt)],
)
def test_a_full_disk_or_an_interrupt_changes_nothing(earlier, monkeypatch, call, fault, raised):
    def fail(*_):
        raise fault

    monkeypatch.setattr(os, call, fail)
    with pytest.raises(raised):
        write_atomically(earlier, "later")
    assert earlier.read_text() == "earlier"
    assert list(earlier.parent.iterdir()) == [earlier]


def test_a_symbolic_link_is_followed(earlier):
    link = earlier.with_name("link")
    link.symlink_to(earlier)
    write_atomically(link, "later")
    assert link.is_symlink()
    assert earlier.read_text() == "later"


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with ThreadPoolExecutor(1) as pool:
        received = pool.submit(pipe.read_text)
        write_atomically(pipe, "text")
    assert received.result() == "text"
    assert pipe.is_fifo()


def test_standard_output_keeps_what_came_before(capfd):
    print("first")
    write_atomically("/dev/stdout", "second\n")
    assert capfd.readouterr().out == "first\nsecond\n"


@pytest.mark.parametrize("name", ["missing/out.qasm", "", "new/", "out.qasm/inner"])
def test_a_path_that_cannot_be_a_file_is_refused(earlier, name):
    with pytest.raises(ExactTError, match="cannot write"):
        write_atomically(f"{earlier.parent}/{name}", "text")
    assert list(earlier.parent.iterdir()) == [earlier]
