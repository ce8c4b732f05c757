"""`exact-t library`: build, list and check libraries of solved blocks."""

import argparse
from pathlib import Path
from string import ascii_lowercase
from typing import TYPE_CHECKING, Any

from exact_t import gf2
from exact_t.errors import ExactTError

if TYPE_CHECKING:
    from exact_t.solver.library_file import Entry
    from exact_t.solver.problem import Block

FORMS_WIDTH = 60


def register(subparsers: Any) -> None:
    """Add the command and its three actions."""
    parser = subparsers.add_parser("library", help="build, list or check a library of blocks")
    actions = parser.add_subparsers(dest="action", required=True)

    build = actions.add_parser("build", help="solve every class from nothing, or resume doing so")
    build.add_argument("file", help="the library to make, or to add to")
    build.add_argument("--max-qubits", type=int, default=8, metavar="N", help="default: 8")
    build.add_argument("--device", choices=("cpu", "gpu"), default="cpu")
    build.set_defaults(run=_build)

    for name, run, summary in (
        ("list", _list, "print each block with its T counts"),
        ("check", _check, "check each entry, and count orbits to see which sizes are complete"),
    ):
        action = actions.add_parser(name, help=summary)
        action.add_argument("file", nargs="?", help="default: the library that exact-t ships")
        action.set_defaults(run=run)


def _build(args: argparse.Namespace) -> int:
    from exact_t.solver.user_library import Library

    Library(args.file).build(args.max_qubits, device=args.device)
    return _check(args)


def _list(args: argparse.Namespace) -> int:
    from exact_t.solver.problem import MODES

    prices: dict[Block, dict[str, str]] = {}
    for entry in _entries(args):
        mark = "" if entry.solution.proven else "<="
        prices.setdefault(entry.block, {})[entry.mode] = f"{mark}{entry.solution.t_count}"
    print(*(f"{title:>8}" for title in ("inputs", "outputs", *MODES)), " forms")
    for block, price in prices.items():
        cells = (block.n_in, block.n_out, *(price.get(mode, "-") for mode in MODES))
        print(*(f"{cell:>8}" for cell in cells), "", _describe(block))
    return 0


def _check(args: argparse.Namespace) -> int:
    from exact_t.solver.library_build import complete_qubits
    from exact_t.solver.shipped_library import MAX_QUBITS

    entries = _entries(args)
    complete = complete_qubits(entries, MAX_QUBITS)
    if args.file is None and complete < MAX_QUBITS:
        raise ExactTError("the shipped library lacks a class of blocks: install exact-t again")
    proven = sum(entry.solution.proven for entry in entries)
    print(f"entries: {len(entries)}, all correct; proven optimal: {proven}")
    if complete:
        print(f"every class of up to {complete} qubits is there in every mode, by counting orbits")
    return 0


def _entries(args: argparse.Namespace) -> "list[Entry]":
    from exact_t.solver.library_file import read_entries
    from exact_t.solver.shipped_library import PATH

    return read_entries(PATH if args.file is None else Path(args.file))


def _describe(block: "Block") -> str:
    """Write the forms as 'ab, ad+bc', cut to one line."""
    few = block.n_in <= len(ascii_lowercase)
    names = [ascii_lowercase[i] if few else f"x{i}" for i in range(block.n_in)]
    text = ", ".join(
        "+".join(names[i] + names[j] for i, row in enumerate(form) for j in gf2.bits(row) if i < j)
        for form in block.forms
    )
    return text if len(text) <= FORMS_WIDTH else text[: FORMS_WIDTH - 3] + "..."
