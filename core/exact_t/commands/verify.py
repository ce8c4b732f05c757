"""`exact-t verify`: prove or refute that an OpenQASM 2 circuit is an oracle of a function."""

import argparse
import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from exact_t.commands import request
from exact_t.options import CONTRACTS
from exact_t.verify import verify

_EXIT_STATUS = {"proven": 0, "sampled": 0, "refuted": 1, "undecided": 3}


def register(subparsers: Any) -> None:
    """Add the subcommand."""
    summary = "prove or refute that an OpenQASM 2 circuit is an oracle of a function"
    parser = subparsers.add_parser("verify", help=summary, description=summary)
    parser.add_argument("spec", nargs="?", metavar="SPEC", help="the function's file")
    parser.add_argument("circuit", type=Path, metavar="CIRCUIT.qasm")
    parser.add_argument("--expr", action="append", help="in place of SPEC; one for each output")
    parser.add_argument("--oracle", choices=CONTRACTS, default="xor", help="the contract")
    parser.add_argument("--require-proof", action="store_true", help="exit with 3 on 'sampled'")
    parser.add_argument("--json", action="store_true", help="print the verdict as one object")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    """Print the verdict, and return 0 if it is true, 1 if refuted and 3 if undecided."""
    verdict = verify(request.function(args), args.circuit, oracle=args.oracle)
    print(json.dumps(asdict(verdict)) if args.json else verdict)
    unproven = args.require_proof and verdict.status == "sampled"
    return _EXIT_STATUS["undecided" if unproven else verdict.status]
