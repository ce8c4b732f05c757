"""Products that are never 1 together. A run of r takes 2r + 2 T, and its debt is Clifford."""

from collections.abc import Sequence
from functools import cached_property
from itertools import product as cartesian_product
from random import Random

from exact_t.logic.truth_tables import all_ones, variable_tables
from exact_t.logic.xag import TRUE, Xag
from exact_t.mapper.cover import Product

_SAMPLES = 512
_ALL_SAMPLES = (1 << _SAMPLES) - 1
_LONGEST_RUN = 32
_WINDOW_LEAVES = 10
_WINDOW_GATES = 40
_PARTNERS_TRIED = 8


class Exclusions:
    """Finds candidates by simulation, and proves each on a window of the XAG."""

    def __init__(self, xag: Xag) -> None:
        self._xag = xag
        self._proofs: dict[tuple[int, ...], bool] = {}

    def runs(self, products: Sequence[Product]) -> tuple[list[Product], tuple[int, ...], list[int]]:
        """Return products with the same sum up to linear terms, with the runs of `Sum` first.

        The result is the products, the lengths of the runs, and the linear terms.
        """
        rest, in_runs, alone = list(products), list[Product](), list[Product]()
        lengths, linear_terms = [], []
        while rest:
            run = self._selection(rest) or self._pair(rest)
            if not run:
                alone.append(rest.pop(0))
                continue
            lengths.append(len(run))
            in_runs += run.values()
            for i in reversed(run):
                linear_terms += _difference(rest.pop(i), run[i])
        return in_runs + alone, tuple(lengths), linear_terms

    def _selection(self, products: Sequence[Product]) -> dict[int, Product]:
        """Find the first product and two or more others, with first operands that are one-hot."""
        best: dict[int, Product] = {}
        for first in _selects(products[0]) if len(products) > 2 else ():
            run, last = {0: first}, 0
            for i in range(1, len(products)):
                if i > last + _PARTNERS_TRIED or len(run) == _LONGEST_RUN:
                    break
                for choice in _selects(products[i]):
                    if all(self._excluded((choice[0], other[0])) for other in run.values()):
                        run[i], last = choice, i
                        break
            best = max(best, run, key=len)
        return best if len(best) > 2 else {}

    def _pair(self, products: Sequence[Product]) -> dict[int, Product]:
        """Find a product that, with some operands complemented, is never 1 with the first."""
        for i in range(1, min(len(products), _PARTNERS_TRIED + 1)):
            for first, second in cartesian_product(_selects(products[0]), _selects(products[i])):
                if self._excluded((first[0], second[0])):
                    return {0: first, i: second}
            for first, second in cartesian_product(_variants(products[0]), _variants(products[i])):
                if self._excluded((*first, *second)):
                    return {0: first, i: second}
        return {}

    @cached_property
    def _samples(self) -> list[int]:
        random = Random(0)
        inputs = [random.getrandbits(_SAMPLES) for _ in range(self._xag.n_in)]
        return self._xag.simulate_nodes(inputs, _ALL_SAMPLES)

    def _excluded(self, literals: tuple[int, ...]) -> bool:
        """Say whether it is proven that the literals are never all 1."""
        return not _conjunction(literals, self._samples, _ALL_SAMPLES) and self._never_all(literals)

    def _never_all(self, literals: tuple[int, ...]) -> bool:
        if literals not in self._proofs:
            tables, ones = self._window(tuple([literal >> 1 for literal in literals]))
            self._proofs[literals] = not _conjunction(literals, tables, ones)
        return self._proofs[literals]

    def _window(self, roots: tuple[int, ...]) -> tuple[dict[int, int], int]:
        """Return truth tables over a cut below the roots, grown where it gains fewest leaves."""
        xag = self._xag
        leaves, seen, gates = set(roots), set(roots), list[int]()
        while len(gates) < _WINDOW_GATES:
            choices = [
                ((xag.left[node] >> 1 not in seen) + (xag.right[node] >> 1 not in seen), -node)
                for node in leaves
                if node > xag.n_in
            ]
            if not choices or len(leaves) + min(choices)[0] - 1 > _WINDOW_LEAVES:
                break
            node = -min(choices)[1]
            fanins = {xag.left[node] >> 1, xag.right[node] >> 1} - seen
            leaves = leaves - {node} | fanins
            seen |= fanins
            gates.append(node)
        ones = all_ones(len(leaves))
        tables = dict(zip(sorted(leaves), variable_tables(len(leaves)), strict=True))
        for node in sorted(gates):
            a, b = xag.left[node], xag.right[node]
            both = _conjunction((a, b), tables, ones)
            tables[node] = both if xag.is_and[node] else tables[a >> 1] ^ tables[b >> 1]
        return tables, ones


def _selects(product: Product) -> list[Product]:
    """The product with either operand first, complemented or not."""
    a, b = product
    return [(a, b), (b, a), (a ^ 1, b), (b ^ 1, a)]


def _variants(product: Product) -> list[Product]:
    a, b = product
    return [(a, b), (a ^ 1, b), (a, b ^ 1), (a ^ 1, b ^ 1)]


def _difference(old: Product, new: Product) -> list[int]:
    """Return the linear terms in ab = (a + α)(b + β) + α·b + β·(a + α)."""
    a, b = old if old[0] >> 1 == new[0] >> 1 else old[::-1]
    return [b] * (a != new[0]) + [new[0]] * (b != new[1])


def _conjunction(literals: Sequence[int], values: Sequence[int] | dict[int, int], ones: int) -> int:
    for literal in literals:
        ones &= ~values[literal >> 1] if literal & TRUE else values[literal >> 1]
    return ones
