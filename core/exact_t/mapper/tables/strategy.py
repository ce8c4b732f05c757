"""The search for a table's cheapest layout, and its plan."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from random import Random

from exact_t import gf2
from exact_t.logic.function import BooleanFunction
from exact_t.logic.truth_tables import all_ones
from exact_t.mapper.plans import Goal, Plan
from exact_t.mapper.tables.address import Table, folded
from exact_t.mapper.tables.bounds import and_price, block_price, n_blocks, n_products, split_bound
from exact_t.mapper.tables.gates import emit_table, live_monomials
from exact_t.mapper.tables.layout import Layout, completed, cross_terms, low_rank_basis
from exact_t.mapper.tables.pages import Page, Settle, plan_page

# Rows of matrices that the search for a basis may reduce, and sums of outputs that it may try.
_WORK = {"fast": 0, "default": 150_000, "high": 4_000_000}
_MOST_SUMS = {"fast": 16, "default": 1 << 11, "high": 1 << 16}
_SUMS_IN_SEARCH = 16
_SPLITS_SEARCHED = 2


def table_plans(f: BooleanFunction, goal: Goal) -> Iterator[Plan]:
    """Yield the plans of the best splits of a function's table."""
    care = all_ones(f.n_in) if f.care is None else f.care
    table = folded(Table(tuple([1 << i for i in range(f.n_in)]), tuple(f.truth_tables()), care))
    random, n = Random(goal.search.seed), table.n_in
    bounds = {low: split_bound(n, f.n_out, low, n - low, goal) for low in range(n + 1)}
    splits = [low for low, bound in bounds.items() if bound <= 3 * min(bounds.values())]
    layouts = [Layout(table, n_low, n - n_low) for n_low in splits]
    if table.care != all_ones(n):
        layouts += [completed(layout, random) for layout in layouts]
    layouts.sort(key=lambda layout: _estimate(layout, goal))
    layouts = [
        *layouts[:3],
        *(_searched(each, goal, random) for each in layouts[:_SPLITS_SEARCHED]),
    ]
    if goal.max_qubits is not None and goal.action != "erase":
        spare = goal.max_qubits - f.n_in - f.n_out * (goal.action != "phase")
        layouts += _paged(table, spare, goal)
    for layout in dict.fromkeys(layouts):
        yield _plan(layout, f.n_in, goal)


def _plan(layout: Layout, n_in: int, goal: Goal) -> Plan:
    n_rows, size = len(layout.matrices[0]), 1 << layout.n_page
    # Only the first page would find its targets at 0.
    action = "xor" if goal.action == "clean" and size < n_rows else goal.action
    settle: Settle = "never" if action == "compute" else "own"
    if action == "xor":
        settle = "scratch" if goal.measure else "merged"
    most_sums = max(_SUMS_IN_SEARCH, _MOST_SUMS[goal.search.effort] * 16 // max(16, n_rows))
    pages = []
    for start in range(0, n_rows, size):
        own = layout.page(start)
        if action in ("phase", "erase"):
            page = Page(rests=own.matrices)
        else:
            page = plan_page(own, own.matrices, settle, most_sums)
        pages.append(replace(page, shift=max(0, start - size)))
    live = live_monomials(pages, layout.n_low)
    n_ands = sum(
        len(now.keys() - before.keys()) for before, now in zip([{}, *live], live, strict=False)
    )
    price = and_price(goal) * n_ands + sum(page.t_count for page in pages)
    return Plan(price, partial(emit_table, layout, pages, n_in, action, goal.measure))


def _estimate(layout: Layout, goal: Goal) -> int:
    """Price a layout from its ranks, and from the monomials that its outputs have."""
    low = high = 0
    for matrix in layout.matrices:
        for h, row in enumerate(matrix):
            low, high = low | row, high | bool(row) << h
    n_ands = sum(monomial.bit_count() > 1 for mask in (low, high) for monomial in gf2.bits(mask))
    if goal.action in ("phase", "erase"):
        return and_price(goal) * n_ands
    # Debts bring in products of those monomials, so all that are possible count for a half.
    n_ands += n_products(layout.n_low) + n_products(layout.n_page)
    basis = low_rank_basis([cross_terms(m) for m in layout.matrices], _SUMS_IN_SEARCH)
    prices = [block_price(gf2.rank(matrix)) for matrix, _ in basis]
    debt = max(prices, default=0) * n_blocks(0, goal)
    return and_price(goal) * n_ands // 2 + sum(prices) + debt


def _searched(layout: Layout, goal: Goal, random: Random) -> Layout:
    """Walk through bases of the address, never to a dearer one."""
    n, n_out = layout.table.n_in, len(layout.table.outputs)
    step_work = (min(1 << n_out, _SUMS_IN_SEARCH) + 4 * n_out) * (len(layout.matrices[0]) + 2)
    steps = min(_WORK[goal.search.effort] // step_work >> max(0, n - 10), 1 << n * n // 4 + 3)
    best, price = layout, _estimate(layout, goal)
    for _ in range(steps if n > 1 else 0):
        table = layout.table
        for _ in range(random.choice((1, 1, 2, 4))):
            i, j = random.sample(range(n), 2)
            table = table.with_swap(i, j) if random.random() < 0.3 else table.with_sum(i, j)
        moved = replace(layout, table=table)
        if (moved_price := _estimate(moved, goal)) <= price:
            best = moved if moved_price < price else best
            layout, price = moved, moved_price
    return best


def _paged(table: Table, n_ancillas: int, goal: Goal) -> list[Layout]:
    """Return the cheapest layouts whose low half, one page and its address fit the ancillas."""
    n, fitting = table.n_in, []
    for n_low in range(1, n):
        for n_page in range(n - n_low + 1):
            n_top = n - n_low - n_page
            page = (1 << n_page) + n_top - 2 if n_top else n_products(n_page)
            scratch = goal.measure and goal.action != "phase"
            if n_products(n_low) + page + scratch <= n_ancillas:
                fitting.append(
                    (split_bound(n, len(table.outputs), n_low, n_page, goal), n_low, n_page)
                )
    return [Layout(table, n_low, n_page) for _, n_low, n_page in sorted(fitting)[:2]]
