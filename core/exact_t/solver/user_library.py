"""The user's own library: a file that keeps the large blocks that earlier runs solved."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path

from exact_t.errors import ExactTError
from exact_t.options import EFFORTS, require_count
from exact_t.solver import shipped_library
from exact_t.solver.checkpoints import Checkpoint, digest
from exact_t.solver.equivalence import find_transform
from exact_t.solver.library_file import Entry, library_text, read_entries
from exact_t.solver.problem import Block, Mode, Solution
from exact_t.solver.search import Device, Search, checked_search
from exact_t.storage import write_atomically

# Up to this many inputs an entry serves its block in any basis, and beyond only as it stands.
MATCHED_INPUTS = 8
MATCHING_STEPS = 2000
LOCK_SECONDS = 120

Entries = dict[tuple[Block, Mode], Entry]


class Library:
    """Solved blocks in a file, which is checked here and is made when the first block is kept.

    Several processes can share the file: each one merges its blocks into it under a lock.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        if not isinstance(path, str | os.PathLike) or "\0" in str(path):
            raise ExactTError(f"library must be the path of a file, not {path!r}")
        self.path = Path(os.path.realpath(path))
        if not os.path.isdir(self.path.parent):
            raise ExactTError(f"{self.path}: the library's folder does not exist")
        self._entries = self._read()

    def __len__(self) -> int:
        return len(self._entries)

    def __repr__(self) -> str:
        return f"Library({str(self.path)!r})"

    def build(
        self,
        max_qubits: int = shipped_library.MAX_QUBITS,
        *,
        executor: Executor | None = None,
        device: Device = "cpu",
    ) -> None:
        """Solve every class of up to `max_qubits` qubits from nothing, and add it to the file.

        An interrupted build resumes. The result depends on neither the executor nor the device.
        """
        from exact_t.solver.library_build import build_entries

        if require_count("max_qubits", max_qubits, least=3) > shipped_library.MAX_QUBITS:
            raise ExactTError(
                f"max_qubits must be at most {shipped_library.MAX_QUBITS}, not {max_qubits}"
            )
        checkpoint = self._checkpoint("build")
        search = replace(checked_search("high", 0, executor, device), checkpoint=checkpoint)
        self._keep(build_entries(max_qubits, search))
        checkpoint.clear()

    def _read(self) -> Entries:
        if os.path.exists(self.path) and not os.path.isfile(self.path):
            raise ExactTError(f"{self.path}: a library must be a file")
        entries = read_entries(self.path) if os.path.exists(self.path) else []
        return {(entry.block, entry.mode): entry for entry in entries}

    def _keep(self, entries: Iterable[Entry]) -> None:
        from filelock import FileLock, Timeout

        try:
            with FileLock(f"{self.path}.lock", timeout=LOCK_SECONDS):
                merged = self._read()
                for entry in entries:
                    key = entry.block, entry.mode
                    merged[key] = _better(merged.get(key, entry), entry)
                write_atomically(self.path, library_text(merged.values()))
        except Timeout as error:
            raise ExactTError(f"{self.path}: another process keeps the library locked") from error
        except OSError as error:
            raise ExactTError(f"{self.path}: cannot lock the library: {error.strerror}") from error
        self._entries = merged

    def _checkpoint(self, name: str) -> Checkpoint:
        return Checkpoint(Path(f"{self.path}.{name}.checkpoint"))


def recall_or_solve(
    library: Library,
    block: Block,
    mode: Mode,
    search: Search,
    solve: Callable[[Block, Mode, Search], Solution],
) -> Solution:
    """Answer from the library, unless the search has more effort than the entry had."""
    known = _recall(library._entries, block, mode)
    if known and (known.solution.proven or _rank(known) >= EFFORTS.index(search.effort)):
        return known.solution
    checkpoint = library._checkpoint(digest(repr((block, mode)).encode())[:16])
    solution = solve(block, mode, replace(search, checkpoint=checkpoint))
    found = Entry(block, mode, solution, search.effort)
    best = _better(known or found, found)
    library._keep([best])
    checkpoint.clear()
    return best.solution


def _recall(entries: Entries, block: Block, mode: Mode) -> Entry | None:
    best = entries.get((block, mode))
    if block.n_in > MATCHED_INPUTS:
        return best
    for (other, other_mode), entry in entries.items():
        alike = (other.n_in, other.n_out, other_mode) == (block.n_in, block.n_out, mode)
        if alike and other != block and (transform := find_transform(other, block, MATCHING_STEPS)):
            moved = replace(entry, block=block, solution=transform.lift(entry.solution))
            best = _better(best or moved, moved)
    return best


def _better(old: Entry, new: Entry) -> Entry:
    """Keep the fewer T gates, and the greater effort that has been spent on the block."""
    best = min(old, new, key=lambda entry: (entry.solution.t_count, not entry.solution.proven))
    return replace(best, effort=max(old, new, key=_rank).effort)


def _rank(entry: Entry) -> int:
    return EFFORTS.index(entry.effort)
