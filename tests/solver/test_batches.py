import io
import os
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from exact_t import progress
from exact_t.errors import ExactTError
from exact_t.solver import library_build
from exact_t.solver.batches import run_batch
from exact_t.solver.checkpoints import Checkpoint
from exact_t.solver.search import Search
from exact_t.solver.user_library import Library

TASKS = [(i, 3) for i in range(10)]
RESULTS = [divmod(*task) for task in TASKS]


class Counting(ThreadPoolExecutor):
    submitted = 0

    def submit(self, function, *task):
        self.submitted += 1
        return super().submit(function, *task)


def test_results_come_in_the_order_of_their_tasks():
    assert run_batch(divmod, TASKS, Search(), "") == RESULTS
    assert run_batch(divmod, [], Search(), "") == []


def test_a_checkpoint_spares_finished_tasks_but_not_damaged_or_other_ones(tmp_path):
    checkpoint = Checkpoint(tmp_path / "checkpoint")
    run_batch(divmod, TASKS[:6], Search(checkpoint=checkpoint), "")
    damaged = min(checkpoint.folder.iterdir())
    damaged.write_bytes(damaged.read_bytes().replace(b"[", b"[9"))
    with Counting() as executor:
        search = Search(executor=executor, checkpoint=checkpoint)
        assert run_batch(divmod, TASKS, search, "") == RESULTS
        assert executor.submitted == 5
        assert run_batch(pow, TASKS[:3], search, "") == [0, 1, 8]


def test_an_interrupted_build_resumes_to_the_same_file(tmp_path, monkeypatch):
    whole, resumed = Library(tmp_path / "whole.json"), Library(tmp_path / "resumed.json")
    whole.build(5)

    def interrupt_after_four(items, *_):
        yield from (next(items) for _ in range(4))
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("exact_t.solver.batches.progress", interrupt_after_four)
        resumed.build(5)
    assert not resumed.path.exists()
    with Counting() as executor:
        resumed.build(5, executor=executor)
    assert executor.submitted == 9 - 4
    assert resumed.path.read_bytes() == whole.path.read_bytes()
    assert not list(tmp_path.glob("*.checkpoint"))


def test_a_task_that_an_executor_loses_is_submitted_again():
    class Losing(Counting):
        def submit(self, function, *task):
            return super().submit(function, *((1, 0) if self.submitted in (2, 5, 10) else task))

    with Losing() as executor:
        assert run_batch(divmod, TASKS, Search(executor=executor), "") == RESULTS
    assert executor.submitted == len(TASKS) + 3


def test_a_task_that_always_fails_raises_its_own_error():
    with Counting() as executor, pytest.raises(ZeroDivisionError):
        run_batch(divmod, [(1, 1), (1, 0)], Search(executor=executor), "")
    assert executor.submitted == 1 + 3


def test_a_broken_executor_is_an_error_of_ours():
    executor = ThreadPoolExecutor(initializer=divmod, initargs=(1, 0))
    with executor, pytest.raises(ExactTError, match="broke"):
        run_batch(divmod, TASKS, Search(executor=executor), "")


@pytest.mark.parametrize("terminal", [True, False])
def test_only_a_terminal_gets_a_progress_bar(terminal, monkeypatch):
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    assert run_batch(divmod, TASKS, Search(), "dividing") == RESULTS
    assert ("dividing" in stream.getvalue()) == terminal


def test_a_dask_cluster_that_loses_a_worker_builds_the_same_file(tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    local, clustered = Library(tmp_path / "local.json"), Library(tmp_path / "clustered.json")
    local.build(5)
    marker = str(tmp_path / "killed")

    def solve_or_die(block, mode, device):
        """The first worker to reach this class dies in the middle of its task."""
        if (block.n_out, mode) == (2, "clean") and not os.path.exists(marker):
            open(marker, "x").close()
            os._exit(1)
        return library_build._solve_class(block, mode, device)  # A worker's is not patched.

    monkeypatch.setattr(library_build, "_solve_class", solve_or_die)
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            scheduler_port=0,
            dashboard_address=None,
            local_directory=str(tmp_path),
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        clustered.build(5, executor=client.get_executor())
    assert os.path.exists(marker)
    assert clustered.path.read_bytes() == local.path.read_bytes()
