"""Writing a file so that it is either complete or as it was."""

import os
import stat
import sys
from contextlib import suppress
from pathlib import Path

from exact_t.errors import ExactTError

_STREAMS = {
    f"{folder}{name}": descriptor
    for descriptor, stream in ((1, "stdout"), (2, "stderr"))
    for folder, name in (
        ("/dev/", stream),
        ("/dev/fd/", descriptor),
        ("/proc/self/fd/", descriptor),
    )
}


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Write text (as UTF-8) or bytes. An error, a full disk or Ctrl-C changes nothing.

    An earlier file keeps its permissions, and a symbolic link stays one. A device or a pipe cannot
    be replaced, and is written to directly.
    """
    name = os.fspath(path)
    try:
        data = content.encode() if isinstance(content, str) else content
        if name in _STREAMS:
            _write_stream(_STREAMS[name], data)
        elif _is_replaceable(name):
            _replace(Path(os.path.realpath(name)), data)
        else:
            with open(name, "wb") as file:
                file.write(data)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise ExactTError(f"cannot write {name!r}: {cause}") from error


def _is_replaceable(name: str) -> bool:
    try:
        return stat.S_ISREG(os.stat(name).st_mode)
    except FileNotFoundError:
        return bool(os.path.basename(name))


def _write_stream(descriptor: int, data: bytes) -> None:
    """Write through the open descriptor: opening it again would empty a file behind `>>`."""
    sys.stdout.flush()
    with open(descriptor, "wb", closefd=False) as stream:
        stream.write(data)


def _replace(target: Path, data: bytes) -> None:
    mode = None
    with suppress(FileNotFoundError):
        os.close(os.open(target, os.O_WRONLY))  # a rename would ignore that it is read-only
        mode = stat.S_IMODE(target.stat().st_mode)
    temporary = target.with_name(f".exact-t-{os.urandom(8).hex()}.tmp")
    try:
        with open(temporary, "xb") as file:
            if mode is not None:
                temporary.chmod(mode)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(temporary, target)
    except BaseException:
        with suppress(OSError):
            temporary.unlink()
        raise
