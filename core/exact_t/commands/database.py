"""`exact-t database`: build the database of 5-input functions again from nothing."""

import argparse
from pathlib import Path
from typing import Any


def register(subparsers: Any) -> None:
    """Add the subcommand."""
    summary = "search again for the XAGs of all functions of 5 inputs, which resynthesis uses"
    parser = subparsers.add_parser("database", help=summary, description=summary)
    parser.add_argument("-o", "--output", type=Path, required=True, help="the JSON file to write")
    parser.add_argument("--samples", type=int, help="how many XAGs to draw of each shape")
    parser.add_argument("--seed", type=int, default=0)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    """Search, and write the file. The defaults give the file that is shipped."""
    from exact_t.options import require_count
    from exact_t.resynthesis.affine_classes import N_CLASSES
    from exact_t.resynthesis.database import serialized
    from exact_t.resynthesis.database_search import SAMPLES, search_entries
    from exact_t.storage import write_atomically

    n_samples = require_count("--samples", SAMPLES if args.samples is None else args.samples, 1)
    entries = search_entries(n_samples, require_count("--seed", args.seed))
    write_atomically(args.output, serialized(entries))
    print(f"{args.output}: {len(entries)} XAGs for {N_CLASSES} classes")
    return 0
