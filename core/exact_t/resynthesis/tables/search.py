"""From truth tables to an XAG: peel off what is cheap, and let the constructions compete."""

import random
from collections.abc import Iterator
from dataclasses import dataclass

from exact_t import gf2
from exact_t.logic.xag import Xag
from exact_t.resynthesis.affine_classes import N_INPUTS
from exact_t.resynthesis.database import append_function, append_sum, cheapest_entry
from exact_t.resynthesis.prices import Prices, inner_prices, price_of
from exact_t.resynthesis.tables.davio import davio_xag, orders_to_try
from exact_t.resynthesis.tables.decompositions import drop_direction, factor_input, merge_pair
from exact_t.resynthesis.tables.known_kinds import quadratic_xag, sparse_xag, symmetric_xag
from exact_t.resynthesis.tables.product_search import search_xag
from exact_t.resynthesis.tables.specifications import Specification, flat, gather

MAX_SEARCHED_ROWS = 128
MAX_SEARCHED_INPUTS = 8
MAX_SEARCHED_BITS = 1024


@dataclass(frozen=True)
class TableSearch:
    """The settings of a search: each start has its own basis, and `n_trials` draws a choice."""

    prices: Prices
    n_starts: int
    n_trials: int
    max_ands: int
    rng: random.Random

    def xags(self, spec: Specification) -> list[Xag]:
        """Return the XAGs found for a specification, cheapest first. There may be none."""
        return sorted(self._candidates(spec), key=lambda xag: price_of(xag, self.prices))

    def _candidates(self, spec: Specification) -> Iterator[Xag]:
        frame = Xag(spec.n_in)
        core, inputs, finishes = spec, frame.inputs, []
        while not is_stored(core):
            steps = (drop_direction, merge_pair, factor_input)
            reduction = next(filter(None, (step(frame, core, inputs) for step in steps)), None)
            if reduction is None:
                break
            core, inputs, finish = reduction
            finishes.append(finish)
        for xag in self._constructions(core):
            outputs = frame.append(xag, inputs)
            for finish in reversed(finishes):
                outputs = finish(outputs)
            frame.outputs = outputs
            yield frame.cleaned()

    def _constructions(self, spec: Specification) -> Iterator[Xag]:
        if is_stored(spec):
            xag = Xag(spec.n_in)
            xag.outputs = [append_function(xag, spec.tables[0], xag.inputs, self.prices)]
            yield xag
            return
        if quadratic := quadratic_xag(spec):
            yield quadratic
            if len(spec.tables) == 1 and spec.is_complete:
                return
        most = self.max_ands
        for xag in filter(None, (symmetric_xag(spec, self._part), sparse_xag(spec, self._part))):
            most = min(most, 2 * xag.n_ands)
            yield xag
        for order in orders_to_try(spec):
            if expanded := davio_xag(spec, order, most):
                most = min(most, expanded.n_ands)
                yield expanded
        n_rows = spec.care.bit_count()
        is_small = n_rows <= MAX_SEARCHED_ROWS and n_rows * len(spec.tables) <= MAX_SEARCHED_BITS
        if is_small and 0 < spec.n_in <= MAX_SEARCHED_INPUTS:
            for start in range(self.n_starts):
                yield (searched := self._searched(spec, start))
                if 2 * searched.n_ands > 3 * most:  # It is blind to the structure that was found.
                    break

    def _part(self, spec: Specification) -> Xag:
        """Return the cheapest XAG for a table inside a construction, however large it is."""
        no_limit = len(spec.tables) << spec.n_in
        prices, n_starts = inner_prices(self.prices), (self.n_starts + 1) // 2
        return TableSearch(prices, n_starts, self.n_trials, no_limit, self.rng).xags(spec)[0]

    def _searched(self, spec: Specification, start: int) -> Xag:
        origin, directions = 0, [1 << i for i in range(spec.n_in)]
        if spec.n_in > N_INPUTS and (spec.is_complete or start % 2):
            origin, directions = self._easy_basis(spec)
        elif start % 2:
            origin, directions = self._draw_basis(spec.n_in)
        moved = spec.at(flat(origin, directions))
        found = search_xag(*moved, self.prices, self.n_trials, self.rng)
        xag = Xag(spec.n_in)
        shifted = [literal ^ origin >> i & 1 for i, literal in enumerate(xag.inputs)]
        forms = gf2.transpose(gf2.inverse(directions), spec.n_in)
        xag.outputs = xag.append(found, [append_sum(xag, shifted, form) for form in forms])
        return xag

    def _easy_basis(self, spec: Specification) -> tuple[int, list[int]]:
        """Draw affine bases, and return one in which the first output starts cheaply."""

        def first_price(basis: tuple[int, list[int]]) -> int:
            table = gather(spec.tables[0], flat(basis[0], basis[1][:N_INPUTS]), spec.n_in)
            return cheapest_entry(table, self.prices).shape.price(inner_prices(self.prices))

        return min((self._draw_basis(spec.n_in) for _ in range(self.n_trials)), key=first_price)

    def _draw_basis(self, n_in: int) -> tuple[int, list[int]]:
        span = gf2.Span()
        while len(span) < n_in:
            span.add(self.rng.getrandbits(n_in))
        return self.rng.getrandbits(n_in), span.basis


def is_stored(spec: Specification) -> bool:
    """Say whether the database has the function, so that no search can do better."""
    return spec.n_in <= N_INPUTS and len(spec.tables) == 1 and spec.is_complete
