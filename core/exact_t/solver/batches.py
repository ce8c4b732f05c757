"""Independent tasks on any executor, with a progress bar and a checkpoint to resume from."""

import os
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor, as_completed
from contextlib import closing, contextmanager
from typing import Any, TypeVar

from exact_t.errors import ExactTError
from exact_t.progress import progress
from exact_t.solver.search import Search

Result = TypeVar("Result")

# A cluster can fail a sound task: Dask's executor does, if a worker dies with its result in hand.
_TRIES = 3


def run_batch(
    function: Callable[..., Result], tasks: Sequence[tuple[Any, ...]], search: Search, what: str
) -> list[Result]:
    """Return `function(*task)` for each task, in order, whatever runs them.

    Without `search.executor`, threads on every core do. The function is pure and defined at the
    top of a module, its arguments can be pickled, and it returns numbers in nested tuples.

    >>> run_batch(divmod, [(7, 2), (9, 4)], Search(), "dividing")
    [(3, 1), (2, 1)]
    """
    checkpoint = search.checkpoint
    results = checkpoint.recall(function, tasks) if checkpoint else {}
    waiting = {i: task for i, task in enumerate(tasks) if i not in results}
    with closing(_finish(function, waiting, search.executor)) as finished:
        for i, result in progress(finished, what, len(waiting)):
            results[i] = result
            if checkpoint:
                checkpoint.record(function, tasks[i], result)
    return [results[i] for i in range(len(tasks))]


def _finish(
    function: Callable[..., Any], tasks: dict[int, tuple[Any, ...]], executor: Executor | None
) -> Generator[tuple[int, Any], None, None]:
    if executor is None and len(tasks) <= 1:
        yield from ((i, function(*task)) for i, task in tasks.items())
        return
    waiting, futures = dict(tasks), dict[Future[Any], int]()
    with _workers(executor) as workers:
        try:
            for tries_left in reversed(range(1 if executor is None else _TRIES)):
                futures.clear()
                for i, task in waiting.items():
                    futures[workers.submit(function, *task)] = i
                for future in as_completed(futures):
                    if not tries_left or future.exception() is None:
                        del waiting[futures[future]]
                        yield futures[future], future.result()
        except BrokenExecutor as error:
            raise ExactTError(f"the executor broke before its work was done: {error}") from error
        finally:
            for future in futures:
                future.cancel()


@contextmanager
def _workers(executor: Executor | None) -> Iterator[Executor]:
    if executor is not None:
        yield executor
        return
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    threads = ThreadPoolExecutor(cores)
    try:
        yield threads
    finally:
        threads.shutdown(wait=False)  # An interruption does not wait for running tasks.
