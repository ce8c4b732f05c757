"""`exact-t schemes`: list, find again and search for the stored answers for GF(2^n)."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, Any

from exact_t.errors import ExactTError
from exact_t.options import require_count

if TYPE_CHECKING:
    from exact_t.solver.fields.records import Record

MAX_DEGREE = 64


def register(subparsers: Any) -> None:
    """Add the command and its three actions."""
    parser = subparsers.add_parser("schemes", help="list or search for field multipliers")
    actions = parser.add_subparsers(dest="action", required=True)

    listing = actions.add_parser("list", help="print each stored answer with its command")
    listing.set_defaults(run=_list)

    check = actions.add_parser("check", help="find the stored answers again from their seeds")
    check.add_argument("degrees", nargs="*", type=int, metavar="n", help="default: all")
    check.set_defaults(run=_check)

    find = actions.add_parser("find", help="search for an answer for GF(2^n)")
    find.add_argument("degree", type=int, metavar="n")
    find.add_argument("kind", choices=("products", "dirty", "clean", "relative"))
    find.add_argument("method", choices=("orbits", "tower", "flips"))
    find.add_argument("--seed", type=int, default=0, help="the first seed (default: 0)")
    find.add_argument("--tries", type=int, default=1, help="how many seeds (default: 1)")
    find.add_argument("-o", "--output", help="a file of records, which keeps the better answer")
    find.set_defaults(run=_find)


def _list(_args: argparse.Namespace) -> int:
    from exact_t.solver.fields.records import stored_records

    for record in stored_records().values():
        print(_describe(record))
    return 0


def _check(args: argparse.Namespace) -> int:
    from exact_t.solver.fields.discovery import discover
    from exact_t.solver.fields.records import stored_records

    records = stored_records().values()
    if missing := set(args.degrees) - {record.degree for record in records}:
        raise ExactTError(f"no answer is stored for GF(2^{min(missing)})")
    status = 0
    for r in records:
        if r.degree in args.degrees or not args.degrees:
            same = r.is_right() and discover(r.degree, r.kind, r.method, r.seed) == r.words
            print("found again" if same else "NOT FOUND  ", _describe(r), flush=True)
            status |= not same
    return status


def _find(args: argparse.Namespace) -> int:
    from exact_t.solver.batches import run_batch
    from exact_t.solver.fields.discovery import discover
    from exact_t.solver.fields.records import Record, format_records, read_records
    from exact_t.solver.search import Search
    from exact_t.storage import write_atomically

    if not 2 <= args.degree <= MAX_DEGREE:
        raise ExactTError(f"n must be from 2 to {MAX_DEGREE}, not {args.degree}")
    first = require_count("--seed", args.seed)
    seeds = range(first, first + require_count("--tries", args.tries, 1))
    path = Path(args.output) if args.output else None
    kept = {(r.degree, r.kind): r for r in read_records(path)} if path and path.exists() else {}

    tasks = [(args.degree, args.kind, args.method, seed) for seed in seeds]
    results = zip(tasks, run_batch(discover, tasks, Search(), "searching"), strict=True)
    found = [Record(*task, words) for task, words in results if words]
    if not found:
        raise ExactTError("these seeds gave no answer: try more of them, with --tries")
    best = min(found, key=lambda record: len(record.words))
    print(_describe(best))
    earlier = kept.get((best.degree, best.kind))
    if path and (earlier is None or len(best.words) < len(earlier.words)):
        write_atomically(path, format_records({**kept, (best.degree, best.kind): best}.values()))
    return 0


def _describe(r: "Record") -> str:
    unit = "products" if r.kind == "products" else f"T, {r.kind}"
    command = f"exact-t schemes find {r.degree} {r.kind} {r.method} --seed {r.seed}"
    return f"{f'GF(2^{r.degree})':<9}{len(r.words):>4} {unit:<12} {command}"
