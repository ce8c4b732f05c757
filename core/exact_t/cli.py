"""The command line: `exact-t SUBCOMMAND ...`."""

import argparse
import gc
import os
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

from exact_t.commands import database, estimate, library, schemes, synth, verify
from exact_t.errors import ExactTError, WrongCircuitError

_WRONG_CIRCUIT = 1
_BAD_INPUT = 2
_INTERRUPTED = 130
_PIPE_CLOSED = 141
# A circuit is millions of small objects without cycles, which the collector would walk in vain.
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(_BAD_INPUT, f"{self.prog}: {message}\n")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one subcommand, and return the exit status."""
    parser = _Parser(prog="exact-t", description="Checked Clifford+T oracles with few T gates.")
    subparsers = parser.add_subparsers(required=True, metavar="SUBCOMMAND")
    for command in (synth, verify, estimate, library, schemes, database):
        command.register(subparsers)
    args = parser.parse_args(arguments)
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _warn
            status: int = args.run(args)
        sys.stdout.flush()
        return status
    except ExactTError as error:
        return _fail(
            str(error), _WRONG_CIRCUIT if isinstance(error, WrongCircuitError) else _BAD_INPUT
        )
    except MemoryError:
        return _fail("exact-t: out of memory", _BAD_INPUT)
    except KeyboardInterrupt:
        return _fail("exact-t: interrupted", _INTERRUPTED)
    except OSError as error:
        # Python flushes standard output again as it exits, which would fail the same way.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return _PIPE_CLOSED
        return _fail(f"{error.filename or 'standard output'}: {error.strerror}", _BAD_INPUT)


def _warn(message: Warning | str, *_: object, **__: object) -> None:
    print(f"warning: {message}", file=sys.stderr)


def _fail(message: str, status: int) -> int:
    print(" ".join(message.splitlines()), file=sys.stderr)
    return status
