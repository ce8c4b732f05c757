"""What each stage of the mapper saves, the sweep of cuts per node, and time by stage, with plots.

Every count is of a checked circuit under `compute`.
"""

import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from statistics import geometric_mean
from typing import Any
from unittest import mock

from benchmarks.plots import bar_plot, line_plot
from benchmarks.report import argument_parser, print_table
from exact_t import BooleanFunction, Oracle, read, strategies, synthesis, synthesize
from exact_t.logic.xag import Xag
from exact_t.mapper.area_flow import RELATIVE_PRICES, cover_with_cuts
from exact_t.mapper.cover import Sum
from exact_t.mapper.emission import emit
from exact_t.mapper.one_output_blocks import one_output_cover
from exact_t.mapper.tables import strategy
from exact_t.resynthesis import proposals
from exact_t.solver.search import Search
from exact_t.verify import quick_check

XAGS = ["adder", "bar", "log2", "max", "multiplier", "sin", "square"]
AIGS = ["adder", "bar", "max", "multiplier", "sin", "square"]
CUTS_PER_NODE = [1, 2, 4, 8, 16, 32]
TIMED = ["tables/random_6_4_0.json", "tables/random_8_8_0.json", "tables/random_10_8_0.json"]
TIMED += ["xag/sin.v", "xag/multiplier.v"]
STAGES = {
    "resynthesis": (proposals, "propose_xags"),
    "cuts and area flow": (strategies, "cover_with_cuts"),
    "blocks and library": (strategies, "cover_plans"),
    "table layout": (strategy, "table_plans"),
    "emission": (strategies, "cheapest"),
    "check": (synthesis, "quick_check"),
}


def mapped(f: BooleanFunction, xag: Xag, most_products: int) -> int:
    """Map an XAG with one-output blocks of at most so many products."""
    cover = one_output_cover(xag, last_level=False)
    for i, block in enumerate(cover.inner):
        products = block.parts[0].products
        pieces = range(0, len(products), most_products)
        parts = tuple(Sum(products[start : start + most_products]) for start in pieces)
        cover.inner[i] = replace(block, parts=parts)
    oracle = Oracle(emit(cover, "compute", False, Search(), False), "compute", f.n_in, f.n_out)
    if not quick_check(f, oracle):
        raise SystemExit(f"a circuit of {f.name} is wrong")
    return oracle.t_count


def ablation(f: BooleanFunction) -> dict[str, int]:
    cut = cover_with_cuts(f.xag, RELATIVE_PRICES)
    return {
        "4 T an AND": mapped(f, f.xag, 1),
        "+ bilinear cuts, blocks of 6 leaves": min(mapped(f, xag, 3) for xag in (f.xag, cut)),
        "+ any size, merged": synthesize(f, "compute", resynthesis=False).t_count,
        "+ resynthesis": synthesize(f, "compute").t_count,
    }


def sweep(functions: list[BooleanFunction], n_cuts: int) -> int:
    covers = ((f, cover_with_cuts(f.xag, RELATIVE_PRICES, n_cuts)) for f in functions)
    return round(geometric_mean(mapped(f, xag, len(xag)) for f, xag in covers))


def seconds_by_stage(path: Path) -> dict[str, float]:
    seconds = Counter(dict.fromkeys(STAGES, 0.0))

    def timed(stage: str, function: Callable[..., Any]) -> Callable[..., Any]:
        def wrapper(*arguments: Any) -> Any:
            start, result = time.process_time(), function(*arguments)
            result = iter(list(result)) if isinstance(result, Iterator) else result
            seconds[stage] += time.process_time() - start
            return result

        return wrapper

    f = read(path)
    with ExitStack() as stack:
        for stage, (module, name) in STAGES.items():
            stack.enter_context(
                mock.patch.object(module, name, timed(stage, getattr(module, name)))
            )
        synthesize(f, "compute")
    return seconds


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--out", type=Path, default=Path("."), help="where the plots go")
    args = parser.parse_args()
    sets = {
        "optimised XAGs": {name: read(args.data / f"xag/{name}.v") for name in XAGS},
        "AIGs": {name: read(args.data / f"epfl/{name}.aig") for name in AIGS},
    }
    shares = {}
    for kind, functions in sets.items():
        counts = {name: ablation(f) for name, f in functions.items()}
        rows = [[name, *steps.values()] for name, steps in counts.items()]
        print_table(f"Ablation, {kind}", ["circuit", *counts["adder"]], rows)
        shares[kind] = {
            step: geometric_mean(steps[step] / steps["4 T an AND"] for steps in counts.values())
            for step in counts["adder"]
        }
    bar_plot(shares, "T, as a share of 4 T an AND", args.out / "ablation.png")

    swept = {kind: [sweep([*fs.values()], n) for n in CUTS_PER_NODE] for kind, fs in sets.items()}
    rows = [[kind, *counts] for kind, counts in swept.items()]
    print_table("Geometric mean T", ["cuts per node", *map(str, CUTS_PER_NODE)], rows)
    line_plot(CUTS_PER_NODE, swept, "cuts per node", "geometric mean T", args.out / "cuts.png")

    times = {Path(name).stem: seconds_by_stage(args.data / name) for name in TIMED}
    print_table("CPU seconds", ["input", *STAGES], ([k, *v.values()] for k, v in times.items()))
    bar_plot(times, "CPU seconds", args.out / "stages.png", stacked=True)


if __name__ == "__main__":
    main()
