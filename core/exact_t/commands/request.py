"""The arguments that say which function is meant, and how to synthesise it."""

import argparse

from exact_t.circuit.oracle import Oracle
from exact_t.errors import ExactTError
from exact_t.formats import read
from exact_t.logic.function import BooleanFunction
from exact_t.options import CONTRACTS, EFFORTS
from exact_t.synthesis import synthesize


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the function and the options of `synthesize`."""
    add = parser.add_argument
    add("spec", nargs="?", metavar="SPEC", help="a netlist or a table; its suffix names the format")
    add("--expr", action="append", help="an expression instead of SPEC; repeat it for more outputs")
    add("--oracle", choices=CONTRACTS, default="xor", help="the contract (default: xor)")
    add("--measure", action="store_true", help="allow mid-circuit measurement")
    add("--effort", choices=EFFORTS, default="default", help="how long the searches go on")
    add("--max-ancillas", type=int, metavar="K", help="use at most K ancillas")
    add("--no-resynthesis", action="store_true", help="map the XAG as it is given")
    add("--seed", type=int, default=0, metavar="S", help="the seed of the searches (default: 0)")
    add("--library", metavar="FILE", help="look solved blocks up in FILE, and keep new ones there")
    add("--json", action="store_true", help="print the summary as one JSON object")


def function(args: argparse.Namespace) -> BooleanFunction:
    """Read the function that the arguments name."""
    if (args.spec is None) == (args.expr is None):
        raise ExactTError("give either a file SPEC or --expr" + ", not both" * bool(args.expr))
    if args.spec is not None:
        return read(args.spec)
    return BooleanFunction.from_expression(args.expr[0] if len(args.expr) == 1 else args.expr)


def oracle(f: BooleanFunction, args: argparse.Namespace) -> Oracle:
    """Synthesise a function as the arguments say."""
    return synthesize(
        f,
        args.oracle,
        args.measure,
        args.effort,
        args.max_ancillas,
        args.seed,
        resynthesis=not args.no_resynthesis,
        library=args.library,
    )
