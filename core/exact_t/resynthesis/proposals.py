"""The XAGs that resynthesis proposes for a function."""

import random
from collections.abc import Iterator

from exact_t import gf2
from exact_t.logic.field_inversion import recognise_inversion
from exact_t.logic.function import BooleanFunction
from exact_t.logic.lookups import lookup_ands
from exact_t.logic.truth_tables import all_ones, variable_tables
from exact_t.logic.xag import Xag
from exact_t.options import Effort, Options
from exact_t.resynthesis.bounds import is_tight
from exact_t.resynthesis.prices import prices_for
from exact_t.resynthesis.schedule import MAX_FAST_GATES, MAX_SMALL_GATES, cost_of, improve
from exact_t.resynthesis.tables.search import MAX_SEARCHED_INPUTS, TableSearch, is_stored
from exact_t.resynthesis.tables.specifications import Specification

MAX_SUPPORT = {"fast": 6, "default": 12, "high": 16}  # of a network that is made a table
MAX_TABLE_BITS = {"fast": 1 << 11, "default": 1 << 20, "high": 1 << 22}
MAX_SIMULATED_BITS = 1 << 29
STARTS_AND_TRIALS = {"fast": (1, 8), "default": (4, 128), "high": (12, 1024)}
MAX_TABLE_ANDS = 400  # A table that needs more has no structure worth the search.
N_JUDGED = 4
CATCH_UP = 1.6  # A second start is improved too, unless it costs this many times the first.


def propose_xags(f: BooleanFunction, options: Options) -> Iterator[Xag]:
    """Yield up to two XAGs that equal the function on every address that occurs.

    >>> f = BooleanFunction.from_expression("a & b | a & c | b & c")
    >>> f.xag.n_ands, [xag.n_ands for xag in propose_xags(f, Options())]
    (5, [1])
    """
    rng = random.Random(options.seed)
    if f.table is not None:
        yield from _for_table(f, options, rng)
    elif options.effort != "fast" or len(f.xag.gates) <= MAX_FAST_GATES:
        yield from _for_network(f.xag.cleaned(), options, rng)


def _for_table(f: BooleanFunction, options: Options, rng: random.Random) -> Iterator[Xag]:
    if f.n_out << f.n_in > MAX_TABLE_BITS[options.effort]:
        return
    care = all_ones(f.n_in) if f.care is None else f.care
    spec = Specification(tuple(f.truth_tables()), care, f.n_in)
    unstructured = lookup_ands(f.n_in, f.n_out)[0]
    is_large = f.n_in > MAX_SEARCHED_INPUTS  # Then only structure beats the split address.
    if xag := _from_tables(spec, unstructured * 3 // 4 if is_large else unstructured, options, rng):
        is_structured = is_large and 2 * xag.n_ands < unstructured
        is_small = len(xag.gates) <= MAX_SMALL_GATES
        may_gain = is_small or is_structured or options.effort == "high"
        yield improve(xag, options, rng)[0] if may_gain and not is_stored(spec) else xag


def _for_network(given: Xag, options: Options, rng: random.Random) -> Iterator[Xag]:
    if is_tight(given):
        return
    used = given.used_nodes()
    support = [literal for literal in given.inputs if used[literal >> 1]]
    starts = [given]
    if _can_tabulate(given, len(support), options.effort):
        spec = _tabulate(given, support)
        if found := _from_tables(spec, 2 * given.n_ands, options, rng):
            tabulated = Xag(given.n_in)
            tabulated.outputs = tabulated.append(found, support)
            if is_stored(spec):
                yield tabulated
                return
            starts = sorted([given, tabulated], key=lambda xag: cost_of(xag, options))
    best, least = improve(starts[0], options, rng)
    if best is not given:
        yield best
    for xag in starts[1:]:
        if options.effort == "high" or cost_of(xag, options).t_count < CATCH_UP * least.t_count:
            xag, cost = improve(xag, options, rng)
            if cost < least:
                yield xag


def _can_tabulate(xag: Xag, n_in: int, effort: Effort) -> bool:
    return (
        n_in <= MAX_SUPPORT[effort]
        and len(xag.outputs) << n_in <= MAX_TABLE_BITS[effort]
        and len(xag.gates) << n_in <= MAX_SIMULATED_BITS
    )


def _tabulate(xag: Xag, support: list[int]) -> Specification:
    n_in = len(support)
    tables = dict(zip(support, variable_tables(n_in), strict=True))
    outputs = xag.simulate([tables.get(literal, 0) for literal in xag.inputs], all_ones(n_in))
    return Specification(tuple(outputs), all_ones(n_in), n_in)


def _from_tables(
    spec: Specification, max_ands: int, options: Options, rng: random.Random
) -> Xag | None:
    n_starts, n_trials = STARTS_AND_TRIALS[options.effort]
    search = TableSearch(
        prices_for(options), n_starts, n_trials, min(max_ands, MAX_TABLE_ANDS), rng
    )
    found = search.xags(spec)[:N_JUDGED]
    if spec.n_in == len(spec.tables) <= 8 and spec.is_complete:
        rows = gf2.transpose(spec.tables, 1 << spec.n_in)
        found += filter(None, [recognise_inversion(rows, spec.n_in)])
    if len(found) > 1:
        found.sort(key=lambda xag: cost_of(xag, options))
    return found[0] if found else None
