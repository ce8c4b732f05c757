"""Every way that is known to build a function proposes plans, and the cheapest that fits wins.

A strategy is imported when it first applies, so that a small oracle starts quickly.
"""

from collections.abc import Iterator
from dataclasses import replace

from exact_t.circuit.gates import Circuit
from exact_t.circuit.nested import NestedCircuit
from exact_t.errors import BudgetError
from exact_t.logic.function import BooleanFunction
from exact_t.logic.truth_tables import davio_xag, degree, monomial_xag
from exact_t.logic.xag import Xag
from exact_t.mapper.area_flow import MEASURED_PRICES, RELATIVE_PRICES, cover_with_cuts
from exact_t.mapper.cover import Cover
from exact_t.mapper.plans import Goal, Plan, cheapest, cover_plans
from exact_t.mapper.tables.bounds import table_bound
from exact_t.options import Options

# A network with more inputs is never turned into a truth table.
_MOST_INPUTS_TO_TABULATE = 16
# The Davio expansion of a larger table is worth mapping only if it has a low degree.
_MOST_BITS_TO_EXPAND = 1 << 12
_MOST_INPUTS_FOR_MONOMIALS = 10
# The solver searches an XAG only if its quick price is within this factor of the best.
_NEAR = 1.3
# A quadratic function on this many qubits is one block, and the solver needs no help with it.
_MOST_QUBITS_IN_ONE_BLOCK = {"fast": 8, "default": 64, "high": 128}


def best_circuit(
    f: BooleanFunction, goal: Goal, options: Options, n_borrowed: int
) -> tuple[Circuit | NestedCircuit, Cover | None]:
    """Return the circuit with the fewest T gates that fits, and its cover if it has just one."""
    xags = list(_xags(f, options))
    plans = _plans(f, xags, goal, options)
    best, cover, too_wide = cheapest(plans, goal)
    if best is not None:
        best.n_qubits += n_borrowed
    if too_wide and options.max_ancillas is not None:
        to_beat = best.t_count if best else None
        narrow = _narrow_plans(f, xags, goal, options.max_ancillas, n_borrowed, to_beat)
        plan = min(narrow, key=lambda plan: plan.price, default=None)
        if plan and (best is None or plan.price < best.t_count):
            best, cover = plan.emit(), None
    if best is not None:
        return best, cover
    if not options.max_ancillas:
        raise BudgetError(_why_nothing_fits(f, options))
    from exact_t.mapper.budget.strategy import last_resort

    return last_resort(xags or [f.xag], goal, options.max_ancillas, n_borrowed), None


def _xags(f: BooleanFunction, options: Options) -> Iterator[Xag]:
    given = f.xag if f.table is None or f.n_out << f.n_in <= _MOST_BITS_TO_EXPAND else None
    flat = _flattened(f, given, 3 if options.oracle == "phase" else 2)
    yield from dict.fromkeys(xag for xag in (given, flat) if xag is not None)
    is_small = f.n_in + f.n_out <= _MOST_QUBITS_IN_ONE_BLOCK[options.effort]
    if flat is not None and flat.and_depth() <= 1 and is_small:
        return
    if f.table is None and options.effort != "fast":
        yield cover_with_cuts(f.xag, MEASURED_PRICES if options.measure else RELATIVE_PRICES)
    if options.resynthesis:
        from exact_t.resynthesis.proposals import propose_xags

        yield from propose_xags(f, options)


def _flattened(f: BooleanFunction, given: Xag | None, most_degree: int) -> Xag | None:
    """A function of low degree is all last level, however it was written."""
    if given is not None and given.and_depth() <= 1:
        return given
    if f.table is None and f.n_in > _MOST_INPUTS_TO_TABULATE:
        return None
    tables = f.truth_tables()
    if any(degree(table, f.n_in) > most_degree for table in tables):
        return None
    return davio_xag(tables, f.n_in)


def _plans(f: BooleanFunction, xags: list[Xag], goal: Goal, options: Options) -> list[Plan]:
    """Where a function may be a table, only XAGs that come near the best get the solver's time."""
    if f.table is None and (f.n_in > _MOST_INPUTS_TO_TABULATE or not f.n_out):
        return [plan for xag in xags for plan in cover_plans(xag, goal)]
    quickly = replace(goal, search=replace(goal.search, effort="fast"))
    drafts = [(xag, list(cover_plans(xag, quickly))) for xag in xags]
    plans = [plan for _, own in drafts for plan in own]
    if f.table is not None or _may_gain_as_table(f, goal, options, _least_price(plans)):
        from exact_t.mapper.tables.strategy import table_plans

        plans += table_plans(f, goal)
    reach = _NEAR * _least_price(plans)
    for xag, own in drafts if options.effort != "fast" else ():
        if _least_price(own) <= reach or xag.and_depth() <= 1 or goal.max_qubits is not None:
            plans += cover_plans(xag, goal)
    return plans


def _least_price(plans: list[Plan]) -> int:
    return min([plan.price for plan in plans])


def _may_gain_as_table(f: BooleanFunction, goal: Goal, options: Options, price: int) -> bool:
    """A network is tried as a table where that may be narrower, or cheaper."""
    if options.max_ancillas:
        return True
    is_in_database = f.n_out == 1 and f.n_in <= 5
    if not options.resynthesis or is_in_database:
        return False
    return 3 * table_bound(f.n_in, f.n_out, goal) < 4 * price


def _narrow_plans(
    f: BooleanFunction,
    xags: list[Xag],
    goal: Goal,
    n_ancillas: int,
    n_borrowed: int,
    to_beat: int | None,
) -> list[Plan]:
    """Pebble the given XAG, whose shape often suits that, and the one with the fewest ANDs.

    First comes either of them with its arithmetic in narrow forms and its sums in rows. If
    nothing fits, the outputs' decision diagrams may.
    """
    from exact_t.logic.narrow_forms import narrowed
    from exact_t.mapper.budget.rows import in_rows
    from exact_t.mapper.budget.strategy import budget_plans
    from exact_t.resynthesis.diagrams import rippled_apart

    chosen = [*dict.fromkeys([xags[0], min(xags, key=lambda xag: xag.n_ands)] if xags else [f.xag])]
    narrow = narrowed(chosen[0])
    rows = next(filter(None, map(in_rows, [narrow] if narrow else chosen)), narrow)
    chosen[:0] = [rows] if rows else []
    if not n_ancillas and f.n_in <= _MOST_INPUTS_FOR_MONOMIALS:
        chosen.append(monomial_xag(f.truth_tables(), f.n_in))  # Each can borrow an input it lacks.
    plans = list(budget_plans(chosen, goal, n_ancillas, n_borrowed, to_beat))
    if not plans and n_ancillas and (chains := rippled_apart(f.xag)):
        plans += budget_plans([chains], goal, n_ancillas, n_borrowed, to_beat)
    return plans


def _why_nothing_fits(f: BooleanFunction, options: Options) -> str:
    # On four qubits or more every Clifford+T circuit has determinant 1.
    n_qubits = {"xor": f.n_in + 1, "phase": f.n_in}.get(options.oracle, 0)
    whole = f.n_out == 1 and f.care is None and f.n_in <= _MOST_INPUTS_TO_TABULATE
    if whole and n_qubits >= 4 and f.truth_tables()[0].bit_count() % 2:
        return f"{f.name!r} has no Clifford+T oracle without an ancilla, and max_ancillas is 0"
    return f"found no circuit for {f.name!r} without an ancilla, and max_ancillas is 0"
