"""Results of finished tasks on disk, so that an interrupted search resumes where it stopped."""

import hashlib
import io
import json
import pickle
import shutil
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from exact_t.errors import ExactTError

# Part of every file's name, so results of another version are never read.
VERSION = 1


@dataclass(frozen=True)
class Checkpoint:
    """A folder with one file for each finished task. What is missing or damaged is done again."""

    folder: Path

    def recall(
        self, function: Callable[..., Any], tasks: Sequence[tuple[Any, ...]]
    ) -> dict[int, Any]:
        """Return the recorded results, by the place of their task."""
        results = {}
        for i, task in enumerate(tasks):
            with suppress(OSError, ValueError):
                recorded, _, text = self._file(function, task).read_bytes().partition(b"\n")
                if recorded == digest(text).encode():
                    results[i] = _with_tuples(json.loads(text))
        return results

    def record(self, function: Callable[..., Any], task: tuple[Any, ...], result: Any) -> None:
        """Keep a result. A write that is cut short fails its digest."""
        text = json.dumps(result).encode()
        # Another process that finishes the same search removes the folder.
        try:
            with suppress(FileNotFoundError):
                self.folder.mkdir(exist_ok=True)
                self._file(function, task).write_bytes(digest(text).encode() + b"\n" + text)
        except OSError as error:
            raise ExactTError(f"{self.folder}: cannot write: {error.strerror}") from error

    def clear(self) -> None:
        """Remove the folder."""
        shutil.rmtree(self.folder, ignore_errors=True)

    def _file(self, function: Callable[..., Any], task: tuple[Any, ...]) -> Path:
        stream = io.BytesIO()
        pickler = pickle.Pickler(stream, protocol=5)
        pickler.fast = True  # Equal tasks give equal bytes, whichever objects they share.
        pickler.dump((VERSION, function.__module__, function.__name__, task))
        return self.folder / digest(stream.getvalue())


def digest(data: bytes) -> str:
    """Return a name for the data, which also shows damage to it."""
    return hashlib.sha256(data).hexdigest()


def _with_tuples(value: Any) -> Any:
    return tuple(map(_with_tuples, value)) if isinstance(value, list) else value
