"""`exact-t estimate`: the space-time volume and the code distance of an oracle."""

import argparse
from typing import Any

from exact_t.circuit.costs import Footprint, check_rates
from exact_t.commands import request
from exact_t.commands.summary import render, summary


def register(subparsers: Any) -> None:
    """Add the subcommand."""
    parser = subparsers.add_parser("estimate", help="give an oracle's volume and code distance")
    request.add_arguments(parser)
    add = parser.add_argument
    add("--error-rate", type=float, default=1e-4, metavar="P", help="physical (default: 1e-4)")
    add("--failure-budget", type=float, default=1e-3, metavar="E", help="in all (default: 1e-3)")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    """Synthesise, and print the summary with the oracle's footprint."""
    check_rates(args.error_rate, args.failure_budget)
    f = request.function(args)
    figures = summary(f, request.oracle(f, args), args.measure)
    footprint = Footprint.of(figures["qubits"], figures["t_count"], figures["measurements"])
    figures |= {
        "tiles": footprint.tiles,
        "steps": footprint.steps,
        "volume": footprint.volume,
        "error_rate": args.error_rate,
        "failure_budget": args.failure_budget,
        "code_distance": footprint.code_distance(args.error_rate, args.failure_budget),
    }
    print(render(figures, args.json))
    return 0
