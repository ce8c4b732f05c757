"""Balancing: take trees of like gates apart, factor and share their terms, and build them again.

A *tree* is a largest set of ANDs, or of XORs, in which every inner gate has one reader. Terms with
a common literal are factored: ab ∨ ac = a(b ∨ c), and the same with ⊕. Pairs that occur in several
trees of ANDs are built once. What is left of those gets the least depth.
"""

import heapq
from collections.abc import Sequence

from exact_t.logic.xag import FALSE, Xag
from exact_t.resynthesis.cones import reader_counts
from exact_t.resynthesis.cubes import Cube, group_by_literal, share_pairs

MAX_FACTOR_DEPTH = 16


def balance(xag: Xag) -> Xag:
    """Return an XAG of the same function with no more ANDs. Every gate must be in use."""
    return _Builder(_Builder(xag).factored()).shared()


class _Builder:
    """Builds a new XAG from the trees of an old one."""

    def __init__(self, old: Xag) -> None:
        self.old, self.new = old, Xag(old.n_in)
        self.readers = reader_counts(old)
        self.image = dict(enumerate([FALSE, *self.new.inputs]))
        self.depths = [0] * (old.n_in + 1)
        self.pairs: dict[int, Cube] = {}
        self.trees: dict[int, list[int]] = {}  # the terms under each top
        inner = bytearray(len(old))
        for top in reversed(old.gates):
            if not inner[top]:
                self.trees[top], stack = [], [old.left[top], old.right[top]]
                while stack:
                    node = (literal := stack.pop()) >> 1
                    if not literal & 1 and self._is_own(node, old.is_and[top]):
                        inner[node] = 1
                        stack += (old.left[node], old.right[node])
                    else:
                        self.trees[top].append(literal)

    def factored(self) -> Xag:
        """Factor the products under each OR and each XOR."""
        for node in self.old.gates:
            is_and, terms = self.old.is_and[node], self.trees.get(node, [])
            products = {term for term in terms if self._is_own(term >> 1, is_and=1)}
            cubes = [set(self._literals(self.trees[term >> 1])) for term in sorted(products)]
            if len(cubes) < 2 or len(set().union(*cubes)) == sum(map(len, cubes)):
                self._copy(node)
                continue
            others = self._literals([term for term in terms if term not in products])
            parts = self._factor(cubes, is_and, 0)
            if is_and:  # Its products are complemented: it says that none of them holds.
                self.image[node] = self._conjoin(others + [part ^ 1 for part in parts])
            else:
                self.image[node] = self.new.xor(self.new.xor_all(parts), self.new.xor_all(others))
        return self._result()

    def shared(self) -> Xag:
        """Build common pairs once, and each tree of ANDs with the least depth."""
        cubes = {top: set(terms) for top, terms in self.trees.items() if self.old.is_and[top]}
        self.pairs = share_pairs(list(cubes.values()), len(self.old))
        for node in self.old.gates:
            if node in cubes:
                self.image[node] = self._conjoin(self._literals(sorted(cubes[node])))
            elif not self.old.is_and[node]:
                self._copy(node)
        return self._result()

    def _is_own(self, node: int, is_and: int) -> bool:
        return node > self.old.n_in and self.old.is_and[node] == is_and and self.readers[node] == 1

    def _literals(self, terms: Sequence[int]) -> list[int]:
        """Return the new literals of old ones. A shared pair is built on its first use."""
        for term in terms:
            if term >> 1 not in self.image:  # Pairs nest no deeper than a paired cube is wide.
                self.image[term >> 1] = self._conjoin(self._literals(sorted(self.pairs[term >> 1])))
        return [self.image[term >> 1] ^ term & 1 for term in terms]

    def _copy(self, node: int) -> None:
        a, b = self.old.left[node], self.old.right[node]
        build = self.new.and_ if self.old.is_and[node] else self.new.xor
        self.image[node] = build(self.image[a >> 1] ^ a & 1, self.image[b >> 1] ^ b & 1)

    def _factor(self, cubes: list[Cube], is_or: int, depth: int) -> list[int]:
        """Return terms with the same OR, or the same XOR, as the cubes."""
        groups, rest = group_by_literal(cubes) if depth < MAX_FACTOR_DEPTH else ({}, cubes)
        join = self.new.or_all if is_or else self.new.xor_all
        return [
            self.new.and_(literal, join(self._factor(cofactors, is_or, depth + 1)))
            for literal, cofactors in groups.items()
        ] + [self._conjoin(sorted(cube)) for cube in rest]

    def _conjoin(self, literals: list[int]) -> int:
        """Return the AND of literals, joining the two shallowest each time."""
        if len(literals) <= 2:
            return self.new.and_all(literals)
        heap = sorted((self._depth(literal), literal) for literal in set(literals))
        while len(heap) > 1:
            literal = self.new.and_(heapq.heappop(heap)[1], heapq.heappop(heap)[1])
            heapq.heappush(heap, (self._depth(literal), literal))
        return heap[0][1]

    def _depth(self, literal: int) -> int:
        new, depths = self.new, self.depths
        for node in range(len(depths), len(new)):
            below = max(depths[new.left[node] >> 1], depths[new.right[node] >> 1])
            depths.append(below + new.is_and[node])
        return depths[literal >> 1]

    def _result(self) -> Xag:
        self.new.outputs = self._literals(self.old.outputs)
        return self.new.cleaned()
