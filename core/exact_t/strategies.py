"""Every way that is known to build a function proposes plans, and the cheapest that fits wins."""

from collections.abc import Iterator

from exact_t.circuit.gates import Circuit
from exact_t.errors import BudgetError
from exact_t.logic.function import BooleanFunction
from exact_t.logic.truth_tables import davio_xag, degree, monomial_xag
from exact_t.logic.xag import Xag
from exact_t.mapper.area_flow import MEASURED_PRICES, RELATIVE_PRICES, cover_with_cuts
from exact_t.mapper.budget.pebbling import MOST_GATES
from exact_t.mapper.budget.strategy import budget_plans
from exact_t.mapper.cover import Cover
from exact_t.mapper.plans import Goal, cheapest, cover_plans
from exact_t.mapper.tables.strategy import table_bound, table_plans
from exact_t.options import Options
from exact_t.resynthesis.proposals import propose_xags

# A network with more inputs is never turned into a truth table.
_MOST_INPUTS_TO_TABULATE = 16
# The Davio expansion of a larger table is worth mapping only if it has a low degree.
_MOST_BITS_TO_EXPAND = 1 << 12
_MOST_INPUTS_FOR_MONOMIALS = 10


def best_circuit(
    f: BooleanFunction, goal: Goal, options: Options, n_borrowed: int
) -> tuple[Circuit, Cover | None]:
    """Return the circuit with the fewest T gates that fits, and its cover if it has just one."""
    xags = list(_xags(f, goal, options))
    plans = [plan for xag in xags for plan in cover_plans(xag, goal)]
    if _may_gain_as_table(f, goal, options, min([plan.price for plan in plans], default=None)):
        plans += table_plans(f, goal)
    best, cover, too_wide = cheapest(plans, goal)
    if best is not None:
        best.n_qubits += n_borrowed
    if too_wide and options.max_ancillas is not None:
        narrow = [
            plan
            for xag in _to_pebble(f, xags, options.max_ancillas)
            for plan in budget_plans(xag, goal, options.max_ancillas, n_borrowed)
        ]
        plan = min(narrow, key=lambda plan: plan.price, default=None)
        if plan and (best is None or plan.price < best.t_count):
            best, cover = plan.emit(), None
    if best is None:
        raise BudgetError(_why_nothing_fits(f, options))
    return best, cover


def _xags(f: BooleanFunction, goal: Goal, options: Options) -> Iterator[Xag]:
    given = f.table is None or f.n_out << f.n_in <= _MOST_BITS_TO_EXPAND
    if given:
        yield f.xag
    if f.table is None and options.effort != "fast":
        yield cover_with_cuts(f.xag, MEASURED_PRICES if goal.measure else RELATIVE_PRICES)
    if f.table is not None or f.n_in <= _MOST_INPUTS_TO_TABULATE:
        # A function of low degree is one block, however it was written.
        tables = f.truth_tables()
        highest = max([degree(table, f.n_in) for table in tables], default=0)
        if highest <= 2 + (goal.action == "phase") and not (given and f.table):
            yield davio_xag(tables, f.n_in)
    if options.resynthesis:
        yield from propose_xags(f, options)


def _may_gain_as_table(f: BooleanFunction, goal: Goal, options: Options, price: int | None) -> bool:
    if f.table is not None or price is None:
        return True
    if f.n_in > _MOST_INPUTS_TO_TABULATE or not f.n_out:
        return False
    if goal.max_qubits is not None:
        return True
    return options.resynthesis and 3 * table_bound(f.n_in, f.n_out, goal) < 4 * price


def _to_pebble(f: BooleanFunction, xags: list[Xag], n_ancillas: int) -> list[Xag]:
    """The given XAG, whose order often suits pebbling, and the one with the fewest ANDs."""
    chosen = [f.xag] if not xags else [xags[0], min(xags, key=lambda xag: xag.n_ands)]
    if not n_ancillas and f.n_in <= _MOST_INPUTS_FOR_MONOMIALS:
        chosen.append(monomial_xag(f.truth_tables(), f.n_in))  # Each can borrow an input it lacks.
    return list(dict.fromkeys(chosen))


def _why_nothing_fits(f: BooleanFunction, options: Options) -> str:
    if options.max_ancillas:
        return (
            f"found no circuit for {f.name!r} of at most {MOST_GATES:,} gates with "
            f"max_ancillas={options.max_ancillas}: allow more ancillas"
        )
    # On four qubits or more every Clifford+T circuit has determinant 1.
    n_qubits = {"xor": f.n_in + 1, "phase": f.n_in}.get(options.oracle, 0)
    whole = f.n_out == 1 and f.care is None and f.n_in <= _MOST_INPUTS_TO_TABULATE
    if whole and n_qubits >= 4 and f.truth_tables()[0].bit_count() % 2:
        return f"{f.name!r} has no Clifford+T oracle without an ancilla, and max_ancillas is 0"
    return f"found no circuit for {f.name!r} without an ancilla, and max_ancillas is 0"
