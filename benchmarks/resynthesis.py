"""T counts of netlists as given and after resynthesis, beside the fewest ANDs published.

    python benchmarks/resynthesis.py --data DIR [--effort high] [--measure] [NAME ...]

DIR/epfl holds AIGs of the EPFL suite (lsils/benchmarks), and DIR/xag the same circuits already
optimised for AND count (lsils/date2020_experiments). A NAME is a file of either folder.
"""

import argparse
import time
from pathlib import Path
from statistics import geometric_mean

import exact_t
from exact_t.options import EFFORTS, Options
from exact_t.resynthesis.proposals import propose_xags
from exact_t.verify import quick_check

# Liu et al. 2022.
FEWEST_ANDS = {
    "adder": 128,
    "bar": 832,
    "div": 5132,
    "log2": 8773,
    "max": 872,
    "multiplier": 7585,
    "sin": 1959,
    "sqrt": 5217,
    "square": 4596,
}
AIGS = ("adder", "bar", "max", "multiplier", "sin", "square")
NAMES = [f"{name}.aig" for name in AIGS] + [f"{name}.v" for name in FEWEST_ANDS]


def synthesize(f: exact_t.BooleanFunction, options: Options) -> exact_t.Oracle:
    """Map a function as it is."""
    return exact_t.synthesize(f, options.oracle, options.measure, "fast", resynthesis=False)


def compare(path: Path, options: Options) -> tuple[list[str], int]:
    """Return the cells of a row, and the T count after resynthesis."""
    f = exact_t.read(path)
    began = time.process_time()
    xags = [f.xag, *propose_xags(f, options)]
    seconds = time.process_time() - began
    functions = [exact_t.BooleanFunction.from_xag(xag) for xag in xags]
    oracles = [synthesize(function, options) for function in functions]
    best = min(range(len(xags)), key=lambda i: oracles[i].t_count)
    if not quick_check(f, oracles[best], 0):
        raise SystemExit(f"{path.name}: the resynthesised oracle is wrong")
    columns = [
        [oracle.t_count for oracle in oracles],
        [xag.n_ands for xag in xags],
        [len(xag.gates) - xag.n_ands for xag in xags],
        [oracle.cnots for oracle in oracles],
    ]
    cells = [f"{column[0]:,} → {column[best]:,}" for column in columns]
    return [path.name, *cells, f"{seconds:.1f}"], oracles[best].t_count


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=NAMES)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--effort", choices=EFFORTS, default="default")
    parser.add_argument("--measure", action="store_true", help="measured xor instead of compute")
    args = parser.parse_args()
    options = Options("xor" if args.measure else "compute", args.measure, args.effort)
    print("| netlist | T | ANDs | XORs | CNOTs | CPU s | T / (4 × fewest ANDs) |")
    print("|---" * 7 + "|")
    ratios = []
    for name in args.names:
        path = args.data / ("xag" if name.endswith(".v") else "epfl") / name
        cells, t_count = compare(path, options)
        if fewest := FEWEST_ANDS.get(path.stem):
            ratios.append(t_count / (4 * fewest))
        print("|", " | ".join([*cells, f"{ratios[-1]:.2f}" if fewest else ""]), "|", flush=True)
    if ratios:
        print(f"\nGeometric mean of the last column: {geometric_mean(ratios):.3f}")


if __name__ == "__main__":
    main()
