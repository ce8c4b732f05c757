"""Products that are never 1 together. Two of them share a 6-T block whose debt is Clifford."""

from collections.abc import Sequence
from functools import cached_property
from itertools import product as cartesian_product
from random import Random

from exact_t.logic.truth_tables import all_ones, variable_tables
from exact_t.logic.xag import TRUE, Xag
from exact_t.mapper.cover import Product

_SAMPLES = 512
_WINDOW_LEAVES = 10
_WINDOW_GATES = 40
_PARTNERS_TRIED = 8


class Exclusions:
    """Finds candidates by simulation, and proves each on a window of the XAG."""

    def __init__(self, xag: Xag) -> None:
        self._xag = xag
        self._proofs: dict[tuple[int, ...], bool] = {}

    def pair_up(self, products: Sequence[Product]) -> tuple[list[Product], int, list[int]]:
        """Return products with the same sum, up to some linear terms, with exclusive pairs first.

        The result is the products, the number of pairs, and the linear terms.
        """
        rest, paired, single, linear_terms = list(reversed(products)), [], [], []
        while rest:
            first = rest.pop()
            for i in reversed(range(len(rest))[-_PARTNERS_TRIED:]):
                if variant := self._impossible_values((*first, *rest[i])):
                    for old, new in ((first, variant[:2]), (rest.pop(i), variant[2:])):
                        paired.append((new[0], new[1]))
                        # ab = (a + α)(b + β) + α·b + β·(a + α)
                        linear_terms += [old[1]] * (old[0] != new[0])
                        linear_terms += [new[0]] * (old[1] != new[1])
                    break
            else:
                single.append(first)
        return paired + single, len(paired) // 2, linear_terms

    @cached_property
    def _samples(self) -> list[int]:
        random = Random(0)
        inputs = [random.getrandbits(_SAMPLES) for _ in range(self._xag.n_in)]
        return self._xag.simulate_nodes(inputs, (1 << _SAMPLES) - 1)

    def _impossible_values(self, operands: tuple[int, ...]) -> tuple[int, ...] | None:
        """Complement some of the four operands so that they are never all 1, if that can be."""
        samples, ones = self._samples, (1 << _SAMPLES) - 1
        for places in ((0, 2), (0, 3), (1, 2), (1, 3), (0, 1, 2, 3)):
            for flips in cartesian_product((0, 1), repeat=len(places)):
                literals = tuple([operands[i] ^ f for i, f in zip(places, flips, strict=True)])
                if not _conjunction(literals, samples, ones) and self._never_all(literals):
                    chosen = dict(zip(places, literals, strict=True))
                    return tuple([chosen.get(i, literal) for i, literal in enumerate(operands)])
        return None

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


def _conjunction(literals: Sequence[int], values: Sequence[int] | dict[int, int], ones: int) -> int:
    for literal in literals:
        ones &= ~values[literal >> 1] if literal & TRUE else values[literal >> 1]
    return ones
