"""`exact-t synth`: a function in, a checked oracle out."""

import argparse
import os
import sys
from typing import Any

from exact_t.commands import request
from exact_t.commands.summary import render, summary
from exact_t.errors import ExactTError
from exact_t.storage import write_atomically

_STANDARD_OUTPUT = ("-", "/dev/stdout")


def register(subparsers: Any) -> None:
    """Add the subcommand."""
    parser = subparsers.add_parser("synth", help="synthesise a checked oracle")
    request.add_arguments(parser)
    add = parser.add_argument
    add("-o", "--output", metavar="OUT.qasm", help="write the circuit; - is standard output")
    add("--qasm", type=int, choices=(2, 3), default=2, help="the OpenQASM version (default: 2)")
    add("--dot", metavar="OUT.dot", help="write a Graphviz picture of the XAG with its blocks")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    """Synthesise, write the files, and print the summary."""
    f = request.function(args)
    _check_destinations(args.spec, [args.output, args.dot])
    oracle = request.oracle(f, args)
    files = {} if args.output is None else {args.output: oracle.to_qasm(args.qasm)}
    if args.dot is not None:
        files[args.dot] = oracle.to_dot()
    for path, text in files.items():
        write_atomically("/dev/stdout" if path == "-" else path, text)
    piped = any(path in _STANDARD_OUTPUT for path in files)
    print(render(summary(f, oracle, args.measure), args.json), file=sys.stderr if piped else None)
    return 0


def _check_destinations(spec: str | None, paths: list[str | None]) -> None:
    """Refuse, before any long work, a file that has no folder or that would replace another."""
    taken = {os.path.realpath(spec): "the input"} if spec else {}
    for path in paths:
        if path is None or path in _STANDARD_OUTPUT:
            continue
        real = os.path.realpath(path)
        if real in taken:
            raise ExactTError(f"cannot write {path!r}: it is {taken[real]}")
        if os.path.isdir(real):
            raise ExactTError(f"cannot write {path!r}: it is a folder")
        if not os.path.isdir(os.path.dirname(real)):
            raise ExactTError(f"cannot write {path!r}: its folder does not exist")
        taken[real] = "the other output too"
