"""Few ANDs for an arbitrary small table.

XORs are free, so what has been built is a vector space V of functions. An output costs k ANDs if
it lies in V + a₁·V + … + aₖ·V for some multipliers in V, which is a linear question once they
are drawn. So is whether it lies in V wherever some a is 0, which leaves only the other rows to
fit, and one AND to patch them in. Where V is too small for either, the table is split by Davio's
f = g + x·h, down to the database. Each AND makes V larger, and the next part cheaper.
"""

import random
from collections.abc import Iterator, Sequence

from exact_t import gf2
from exact_t.logic.truth_tables import all_ones, variable_tables
from exact_t.logic.xag import FALSE, TRUE, Xag
from exact_t.resynthesis.affine_classes import N_INPUTS
from exact_t.resynthesis.database import append_function, append_sum, cheapest_entry, widened
from exact_t.resynthesis.prices import Prices, inner_prices

MAX_PRODUCTS = 4
MAX_PATCHES = 4
MAX_RANK = 40  # The table of products grows with its square.


def search_xag(
    tables: Sequence[int], care: int, n_in: int, prices: Prices, n_trials: int, rng: random.Random
) -> Xag:
    """Return an XAG that agrees with the tables on `care`. Each choice gets `n_trials` draws."""
    search = _Search(n_in, prices if len(tables) == 1 else inner_prices(prices), n_trials, rng)
    while targets := search.missing(tables, care):
        search.add_one_of(targets, care, 0, n_in)
    search.xag.outputs = [search.literal(table, care) for table in tables]
    return search.xag.cleaned()


class _Products:
    """The products of two members of a basis of V on `care`, and some goals, all modulo V."""

    def __init__(self, tables: Sequence[int], care: int, targets: Sequence[int]) -> None:
        span = gf2.Span()
        self.members = [i for i, table in enumerate(tables) if span.add(table & care)][1:MAX_RANK]
        rank, basis = len(span), [tables[i] & care for i in self.members]
        self._table = [[span.include(a & b) >> rank for b in basis] for a in basis]
        self._rank = len(span) - rank
        self._goals = [span.include(target & care) >> rank for target in targets]
        self.reach_a_goal = gf2.rank(goal >> self._rank for goal in self._goals) < len(targets)

    def shortfall(self, k: int) -> int:
        """Count the dimensions that k multipliers miss. Each halves the chance of a draw."""
        return self._rank - len(self._goals) - sum(len(self.members) - 1 - i for i in range(k))

    def solve(self, multipliers: list[int]) -> int:
        """Return the other operands, side by side, of a block that is a sum of goals; or 0."""
        rows = [gf2.combine(row, a) for a in multipliers for row in self._table]
        reach = gf2.Span(rows)
        if all(map(reach.add, self._goals)):
            return 0
        return gf2.null_space(rows + self._goals)[-1]


class _Search:
    """An XAG under construction. A *part* is the 2^level rows from `start` on."""

    def __init__(self, n_in: int, prices: Prices, n_trials: int, rng: random.Random) -> None:
        self.xag = Xag(n_in)
        self.literals = [TRUE, *self.xag.inputs]
        self.tables = [all_ones(n_in), *variable_tables(n_in)]
        self.prices, self.n_trials, self.rng = prices, n_trials, rng

    def missing(self, targets: Sequence[int], care: int) -> list[int]:
        """Return a basis of the targets modulo V."""
        span = gf2.Span(table & care for table in self.tables)
        return [target for target in targets if span.add(target & care)]

    def literal(self, target: int, care: int) -> int:
        """Return a literal for a target that is in V."""
        return append_sum(self.xag, self.literals, self._terms(target, care))

    def add_one_of(self, targets: list[int], care: int, start: int, level: int) -> None:
        """Grow V until it holds some XOR of the targets on `care`, which lies within the part."""
        prices = self.prices if level == self.xag.n_in else inner_prices(self.prices)
        most, table = MAX_PRODUCTS, 0
        if level <= N_INPUTS:
            table = self._easiest(targets, care, start, level, prices)
            price = cheapest_entry(widened(table, level), prices).shape.price(inner_prices(prices))
            most = (price - prices.block - 1) // prices.product
        if self._add_products(targets, care, most):
            return
        if level <= N_INPUTS:
            first_node = len(self.xag)
            literal = append_function(self.xag, table, self.xag.inputs[:level], prices)
            self._admit(literal, first_node)
        else:
            self._split(targets[0], care, start, level)

    def _split(self, target: int, care: int, start: int, level: int) -> None:
        """Fit g on the lower half, and then h on the upper half to what g leaves there."""
        x, upper = self.literals[level], self.tables[level]
        g = self._fit(target, care & ~upper, start, level - 1)
        rest = target ^ gf2.combine(self.tables, g)
        self._fit(rest, care & upper, start + (1 << level - 1), level - 1)
        self._add_product(x, rest, care & upper)

    def _add_product(self, literal: int, target: int, care: int) -> None:
        self._admit(self.xag.and_(literal, self.literal(target, care)), len(self.xag))

    def _fit(self, target: int, care: int, start: int, level: int) -> int:
        if self.missing([target], care):
            self.add_one_of([target], care, start, level)
        return self._terms(target, care)

    def _terms(self, target: int, care: int) -> int:
        return gf2.solve([table & care for table in self.tables], target & care) or 0

    def _admit(self, literal: int, first_node: int) -> None:
        """Put a literal into V, and the new ANDs behind it unless that would split their blocks."""
        xag = self.xag
        nodes = [node for node in range(first_node, len(xag)) if xag.is_and[node]]
        if 4 * self.prices.block > self.prices.product:  # Then take their operands instead.
            nodes = [side[node] >> 1 for node in nodes for side in (xag.left, xag.right)]
        values = xag.simulate_nodes(self.tables[1 : xag.n_in + 1], self.tables[0])
        span = gf2.Span(self.tables)
        for node in [*nodes, literal >> 1]:
            if span.add(values[node]):
                self.literals.append(2 * node)
                self.tables.append(values[node])

    def _easiest(
        self, targets: list[int], care: int, start: int, level: int, prices: Prices
    ) -> int:
        """Return the function on the part, among those that would do, that is cheapest stored."""
        ones = all_ones(level)
        free = ones & ~(care >> start)
        known = [table >> start & ones for table in self.tables[self.xag.n_in + 1 :]]
        rows = [*[target >> start & ones for target in targets], *known]
        rows += [1 << row for row in gf2.bits(free)]
        choices = self._choices(len(rows), self.n_trials // 4 + 4)
        tables = [gf2.combine(rows, c) for c in choices if c & (1 << len(targets)) - 1]
        return min(
            [rows[0], *tables],
            key=lambda table: cheapest_entry(widened(table, level), prices).shape.price(prices),
        )

    def _choices(self, size: int, most: int) -> Sequence[int]:
        """Return sets of `size` things: all of them if they are few, or else `most` drawn."""
        if 1 << size <= most:
            return self.rng.sample(range(1 << size), 1 << size)
        return [self.rng.getrandbits(size) for _ in range(most)]

    def _add_products(self, targets: list[int], care: int, most: int) -> bool:
        """Try to reach some XOR of the targets with at most `most` ANDs, and as few as can be."""
        products = _Products(self.tables, care, targets)
        patches: list[tuple[int, int]] = []
        for k in range(1, most + 1):
            if self._add_block(products, k):
                return True
            if k == 2:
                patches = self._patches(targets, care)
            for a, rest in patches:
                inside = care & gf2.combine(self.tables, a)
                if self._add_block(_Products(self.tables, inside, [rest]), k - 1):
                    self._add_product(append_sum(self.xag, self.literals, a), rest, inside)
                    return True
        return False

    def _patches(self, targets: list[int], care: int) -> list[tuple[int, int]]:
        """Find a in V such that a target is in V wherever a is 0. Return a, and what is left."""
        found: dict[int, tuple[int, int]] = {}
        most_rows = len(self.tables) + len(targets) + 2 * self.n_trials.bit_length()
        for a in self._choices(len(self.tables), 2 * self.n_trials):
            outside = care & ~gf2.combine(self.tables, a)
            is_likely = 0 < outside.bit_count() <= most_rows
            if is_likely and len(self.missing(targets, outside)) < len(targets):
                rows = [*self.tables, *targets]
                choice = gf2.null_space([row & outside for row in rows])[-1]
                found[outside] = (a, gf2.combine(rows, choice))
        return [found[outside] for outside in sorted(found, key=int.bit_count)[::-1][:MAX_PATCHES]]

    def _add_block(self, products: _Products, k: int) -> bool:
        size = len(products.members)
        is_likely = products.shortfall(k) <= self.n_trials.bit_length() + 1
        for multipliers in self._multipliers(size, k, is_likely) if products.reach_a_goal else ():
            if choice := products.solve(multipliers):
                terms = [self.literals[i] for i in products.members]
                self._append_block(terms, multipliers, choice)
                return True
        return False

    def _multipliers(self, size: int, k: int, is_likely: bool) -> Iterator[list[int]]:
        if k == 1:
            yield from ([1 << i] for i in range(size))
        if is_likely:
            for choice in self._choices(size * k, self.n_trials):
                yield [choice >> size * j & (1 << size) - 1 for j in range(k)]

    def _append_block(self, terms: list[int], multipliers: list[int], choice: int) -> None:
        first_node, block = len(self.xag), FALSE
        for j, a in enumerate(multipliers):
            b = choice >> len(terms) * j & (1 << len(terms)) - 1
            product = self.xag.and_(append_sum(self.xag, terms, a), append_sum(self.xag, terms, b))
            block = self.xag.xor(block, product)
        self._admit(block, first_node)
