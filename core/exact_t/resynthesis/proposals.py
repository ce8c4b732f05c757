"""The XAGs that resynthesis proposes for a function."""

import random
from collections.abc import Iterator

from exact_t.logic.function import BooleanFunction
from exact_t.logic.truth_tables import all_ones, variable_tables
from exact_t.logic.xag import Xag
from exact_t.options import Options
from exact_t.resynthesis.prices import prices_for
from exact_t.resynthesis.schedule import cost_of, improve
from exact_t.resynthesis.specifications import Specification
from exact_t.resynthesis.tables import TableSearch

MAX_SUPPORT = {"fast": 6, "default": 12, "high": 16}
STARTS_AND_TRIALS = {"fast": (1, 8), "default": (3, 128), "high": (24, 1024)}


def propose_xags(f: BooleanFunction, options: Options) -> Iterator[Xag]:
    """Yield a few XAGs that equal the function on every address that occurs."""
    rng = random.Random(options.seed)
    given = None if f.table is not None else f.xag.cleaned()
    found = [_from_tables(f, given, options, rng), given]
    for xag in found:
        if xag is not None:
            better = improve(xag, options, rng)
            if better is not given:
                yield better


def _from_tables(
    f: BooleanFunction, given: Xag | None, options: Options, rng: random.Random
) -> Xag | None:
    support = list(range(f.n_in))
    if given is not None:
        used = given.used_nodes()
        support = [i for i in support if used[i + 1]]
    n_in = len(support)
    if n_in > MAX_SUPPORT[options.effort]:
        return None
    if given is None:
        spec = Specification(
            tuple(f.truth_tables()), all_ones(n_in) if f.care is None else f.care, n_in
        )
    else:
        inputs = [0] * f.n_in
        for i, table in zip(support, variable_tables(n_in), strict=True):
            inputs[i] = table
        spec = Specification(tuple(given.simulate(inputs, all_ones(n_in))), all_ones(n_in), n_in)
    search = TableSearch(prices_for(options), *STARTS_AND_TRIALS[options.effort], 300, rng)
    found = search.xags(spec)[:4]
    if not found:
        return None
    xag = Xag(f.n_in)
    xag.outputs = xag.append(
        min(found, key=lambda x: cost_of(x, options)), [2 * i + 2 for i in support]
    )
    return xag
