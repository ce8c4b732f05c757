"""Balancing: take trees of ANDs apart, share and factor their terms, and build them again.

A *conjunction* is a largest tree of ANDs in which every inner gate has one reader. Three things
happen to it: clauses with a common literal are factored, (a + b)(a + c) = a + bc; pairs that
occur in several conjunctions are built once; and what is left becomes a tree of least depth.
"""

import heapq
from collections import Counter, defaultdict
from itertools import combinations

from exact_t.logic.xag import FALSE, Xag

MAX_PAIRED_TERMS = 24  # Pairs are counted only in conjunctions up to this size.
MAX_FACTOR_DEPTH = 16

Cube = frozenset[int]


def balance(xag: Xag) -> Xag:
    """Return an XAG of the same function with no more ANDs. Every gate must be in use."""
    return _rebuild(_rebuild(xag, factor=True), factor=False)


def reader_counts(xag: Xag) -> list[int]:
    """Count the gates and outputs that read each node."""
    counts = [0] * len(xag)
    first = xag.n_in + 1
    for literals in (xag.left[first:], xag.right[first:], xag.outputs):
        for literal in literals:
            counts[literal >> 1] += 1
    return counts


def _conjunctions(xag: Xag, readers: list[int]) -> dict[int, set[int]]:
    """Map the top of each conjunction to its terms."""
    inner, conjunctions = bytearray(len(xag)), {}
    for top in reversed(xag.gates):
        if xag.is_and[top] and not inner[top]:
            terms, stack = set(), [xag.left[top], xag.right[top]]
            while stack:
                node = (literal := stack.pop()) >> 1
                if not literal & 1 and xag.is_and[node] and readers[node] == 1:
                    inner[node] = 1
                    stack += (xag.left[node], xag.right[node])
                else:
                    terms.add(literal)
            conjunctions[top] = terms
    return conjunctions


def _rebuild(xag: Xag, factor: bool) -> Xag:
    readers = reader_counts(xag)
    conjunctions = _conjunctions(xag, readers)
    pairs = {} if factor else _share_pairs(conjunctions, len(xag))
    builder = _Builder(xag.n_in, len(xag) + len(pairs))
    for node in xag.gates:
        if not xag.is_and[node]:
            a, b = builder.image[xag.left[node] >> 1], builder.image[xag.right[node] >> 1]
            builder.image[node] = builder.xag.xor(a, b)
        elif node in conjunctions:
            terms = sorted(conjunctions[node])
            clauses = [
                t for t in terms if factor and t >> 1 in conjunctions and readers[t >> 1] == 1
            ]
            if len(clauses) > 1:
                cubes = [frozenset(builder.literals(conjunctions[t >> 1], {})) for t in clauses]
                literals = builder.literals(set(terms) - set(clauses), {}) + builder.none_of(cubes)
            else:
                literals = builder.literals(conjunctions[node], pairs)
            builder.image[node] = builder.conjoin(literals)
    builder.xag.outputs = [builder.image[literal >> 1] ^ literal & 1 for literal in xag.outputs]
    return builder.xag.cleaned()


class _Builder:
    def __init__(self, n_in: int, n_nodes: int) -> None:
        self.xag = Xag(n_in)
        self.image = [FALSE, *self.xag.inputs] + [-1] * (n_nodes - n_in - 1)
        self._depths = [0] * (n_in + 1)

    def literals(self, terms: set[int], pairs: dict[int, tuple[int, int]]) -> list[int]:
        """Return the new literals of old terms. A shared pair is built on its first use."""
        for term in terms:
            if self.image[term >> 1] < 0:  # Pairs nest less deeply than MAX_PAIRED_TERMS.
                self.image[term >> 1] = self.conjoin(self.literals(set(pairs[term >> 1]), pairs))
        return [self.image[term >> 1] ^ term & 1 for term in sorted(terms)]

    def conjoin(self, literals: list[int]) -> int:
        """Return the AND of literals, joining the two shallowest each time."""
        if len(literals) <= 2:
            return self.xag.and_all(literals)
        heap = sorted((self._depth(literal), literal) for literal in set(literals))
        while len(heap) > 1:
            literal = self.xag.and_(heapq.heappop(heap)[1], heapq.heappop(heap)[1])
            heapq.heappush(heap, (self._depth(literal), literal))
        return heap[0][1]

    def none_of(self, cubes: list[Cube], depth: int = 0) -> list[int]:
        """Return terms whose AND says that no cube holds, most common literals factored out."""
        holders: dict[int, set[int]] = defaultdict(set)
        for i, cube in enumerate(cubes if depth < MAX_FACTOR_DEPTH else ()):
            for literal in cube:
                holders[literal].add(i)
        heap = sorted((-len(held), literal) for literal, held in holders.items())
        left, terms = set(range(len(cubes))), []
        while heap:
            count, literal = heapq.heappop(heap)
            held = holders[literal] = holders[literal] & left
            if len(held) > 1 and len(held) < -count:
                heapq.heappush(heap, (-len(held), literal))
            elif len(held) > 1:
                left -= held
                rests = self.none_of([cubes[i] - {literal} for i in sorted(held)], depth + 1)
                terms.append(self.xag.and_(literal, self.conjoin(rests) ^ 1) ^ 1)
        return terms + [self.conjoin(sorted(cubes[i])) ^ 1 for i in sorted(left)]

    def _depth(self, literal: int) -> int:
        xag, depths = self.xag, self._depths
        for node in range(len(depths), len(xag)):
            below = max(depths[xag.left[node] >> 1], depths[xag.right[node] >> 1])
            depths.append(below + xag.is_and[node])
        return depths[literal >> 1]


def _share_pairs(conjunctions: dict[int, set[int]], n_nodes: int) -> dict[int, tuple[int, int]]:
    """Replace the most common pair of terms by a new node, again and again. Return those nodes."""
    holders: dict[int, set[int]] = defaultdict(set)
    counts: Counter[tuple[int, int]] = Counter()
    for top, terms in conjunctions.items():
        if len(terms) <= MAX_PAIRED_TERMS:
            counts.update(combinations(sorted(terms), 2))
            for term in terms:
                holders[term].add(top)
    heap = sorted((-count, pair) for pair, count in counts.items() if count > 1)
    pairs: dict[int, tuple[int, int]] = {}
    while heap:
        count, (a, b) = heapq.heappop(heap)
        tops = holders[a] & holders[b]
        if 1 < len(tops) < -count:
            heapq.heappush(heap, (-len(tops), (a, b)))
        elif len(tops) > 1:
            new = 2 * (n_nodes + len(pairs))
            pairs[new >> 1] = (a, b)
            holders[a] -= tops
            holders[b] -= tops
            holders[new] = tops
            partners: Counter[int] = Counter()
            for top in tops:
                conjunctions[top] -= {a, b}
                partners.update(conjunctions[top])
                conjunctions[top].add(new)
            for term, shared in partners.items():
                if shared > 1:
                    heapq.heappush(heap, (-shared, (term, new)))
    return pairs
