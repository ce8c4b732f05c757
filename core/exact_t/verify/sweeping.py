"""Recognise a block that is built unlike the function's XAG.

Its factors may equal nodes of the XAG, which their samples suggest. Or the block may be an XOR of
nodes near it, which a window simulated with free leaves suggests. SAT confirms either.
"""

from collections.abc import Sequence
from functools import cached_property
from random import Random

from exact_t import gf2
from exact_t.verify.lanes import biased_columns
from exact_t.verify.miter import WINDOW_CONFLICTS, Miter
from exact_t.verify.quadratic import Quadratic
from exact_t.verify.sat import nearest_gates, solve
from exact_t.verify.symbols import ONE, REAL_LANES, plain, span_members

WINDOWS = (10, 40, 160)  # gates below the block
GROWTH = 4  # With the gates above them, a window is at most so many times larger.
LANES = 2048
MAX_RANK = 8
MISSES = 1500
MISSES_PER_HIT = 4


class Sweeper:
    """Gives up once its misses far outnumber its hits."""

    def __init__(self, miter: Miter) -> None:
        self._miter = miter
        self._misses_left = MISSES
        self._past_nodes = 1 << max(miter.symbols.nodes).bit_length()
        self._unmatched: set[int] = set()
        self._fanouts: list[list[int]] = []
        self._columns: list[int] = []
        self._random = Random(0)

    def recognise(self, form: Quadratic) -> int | None:
        """Return a value that is proven equal to a quadratic form, if one is found."""
        miter = self._miter
        if self._misses_left <= 0:
            return None
        basis = _basis(form)
        for factor in span_members(basis) if len(basis) <= MAX_RANK else basis:
            self._match(factor)
        products = [(miter.normal(a), miter.normal(b)) for a, b in form.products.values()]
        form = Quadratic(ONE, products, form.affine)
        if not (rest := miter.symbols.relations.reduced(form)).products:
            return rest.affine
        if len(basis := _basis(form)) > MAX_RANK:
            return None
        operands = miter.adopt_span(basis).values()
        root = miter.products_literal(form)
        for size in WINDOWS:
            gates = nearest_gates(miter.graph, [root, *operands], size + 4 * len(products))
            if (value := self._in_window(root, gates)) is not None:
                self._misses_left += MISSES_PER_HIT
                return value ^ form.affine
        self._misses_left -= 1
        return None

    def _match(self, value: int) -> None:
        """Eliminate a variable if the value is proven equal to a node with the same samples."""
        value = plain(self._miter.normal(value))
        if value < self._past_nodes or self._misses_left <= 0:
            return
        node = self._by_samples.get(value & REAL_LANES)
        if node and value not in self._unmatched:
            if self._miter.equate(value, node):
                self._misses_left += MISSES_PER_HIT
            else:
                self._misses_left -= MISSES_PER_HIT
                self._unmatched.add(value)

    @cached_property
    def _by_samples(self) -> dict[int, int]:
        nodes = map(plain, reversed(self._miter.symbols.nodes))
        return {value & REAL_LANES: value for value in nodes}

    def _in_window(self, root: int, gates: list[int]) -> int | None:
        graph, values = self._miter.graph, self._miter.values
        leaves = sorted({root >> 1}.union(*map(self._fanins, gates)).difference(gates))
        gates = sorted(self._grown(leaves, gates))
        lanes, ones = self._simulated(leaves, gates), (1 << LANES) - 1
        span = gf2.Span([ones])
        nodes = [0, *[node for node in sorted(lanes) if node in values and span.add(lanes[node])]]
        choice = span.coordinates(lanes[root >> 1] ^ ones * (root & 1))
        if choice is None:
            return None
        chosen, first_new = [nodes[i] for i in gf2.bits(choice & ~1)], len(graph)
        difference = root ^ choice & 1
        for node in chosen:
            difference = graph.xor(difference, 2 * node)
        gates += nearest_gates(graph, [difference], 2 * len(chosen) + len(graph) - first_new)
        if not solve(graph, [difference], gates, WINDOW_CONFLICTS).impossible:
            return None
        return gf2.combine([ONE, *[values[node] for node in nodes[1:]]], choice)

    def _grown(self, leaves: list[int], gates: list[int]) -> list[int]:
        """Add the gates whose fanins are both in the window."""
        graph, fanouts = self._miter.graph, self._fanouts
        for node in range(len(fanouts), len(graph)):
            fanouts.append([])
            for fanin in self._fanins(node) if node > graph.n_in else ():
                fanouts[fanin].append(node)
        order = gates + leaves
        inside, limit = set(order), GROWTH * len(order)
        for node in order:
            if len(order) > limit:
                break
            for above in fanouts[node]:
                if above not in inside and self._fanins(above) <= inside:
                    inside.add(above)
                    order.append(above)
        return [node for node in order if node > graph.n_in and self._fanins(node) <= inside]

    def _fanins(self, node: int) -> set[int]:
        graph = self._miter.graph
        return {graph.left[node] >> 1, graph.right[node] >> 1}

    def _simulated(self, leaves: Sequence[int], gates: Sequence[int]) -> dict[int, int]:
        graph, ones = self._miter.graph, (1 << LANES) - 1
        self._columns += biased_columns(len(leaves) - len(self._columns), LANES, self._random)
        lanes = dict(zip(leaves, self._columns, strict=False))
        for node in gates:
            left, right = graph.left[node], graph.right[node]
            a = lanes[left >> 1] ^ ones if left & 1 else lanes[left >> 1]
            b = lanes[right >> 1] ^ ones if right & 1 else lanes[right >> 1]
            lanes[node] = a & b if graph.is_and[node] else a ^ b
        return lanes


def _basis(form: Quadratic) -> list[int]:
    factors = [factor for product in form.products.values() for factor in product]
    return gf2.Span([ONE, *factors]).basis[1:]
