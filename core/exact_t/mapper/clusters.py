"""Sums that share leaves, written as one quadratic block on variables of its own."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TypeVar

from exact_t import gf2
from exact_t.logic.xag import Xag
from exact_t.mapper.cover import Part, Solved, Sum
from exact_t.solver.problem import Block, Mode, Product, Solution

Item = TypeVar("Item")


def connected_sums(sums: Sequence[Sum], forms: Sequence[int]) -> list[list[Sum]]:
    """Split sums into sets between whose operands there is no linear relation.

    `forms` gives each node as a parity of signals.
    """
    span = gf2.Span()
    owners: list[int] = []  # the sum that brought each vector of the basis
    parent = list(range(len(sums)))

    def root(i: int) -> int:
        while parent[i] != i:
            parent[i] = parent[parent[i]]
            i = parent[i]
        return i

    for i, part in enumerate(sums):
        for literal in part.operands:
            coordinates = span.include(forms[literal >> 1])
            owners += [i] * (len(span) - len(owners))
            for variable in gf2.bits(coordinates):
                parent[root(owners[variable])] = root(i)
    sets: dict[int, list[Sum]] = {}
    for i, part in enumerate(sums):
        sets.setdefault(root(i), []).append(part)
    return list(sets.values())


class Cluster:
    """Sums on a basis of their operands (`variables`) and of their targets (`directions`).

    On these, an *affine mask* has the constant in bit 0 and variable i in bit i + 1.
    """

    def __init__(self, sums: Sequence[Sum], forms: Sequence[int]) -> None:
        self.sums = list(sums)
        self.variables: list[int] = []
        self.products: list[Product] = []
        self.is_degenerate = False  # A sum's own operands are dependent, so it may shrink.
        operands, targets = gf2.Span(), gf2.Span()
        terms: list[tuple[int, int]] = []
        for part in sums:
            mask, local = targets.include(part.targets), []
            for literal in part.operands:
                local.append(operands.include(forms[literal >> 1]))
                self.variables += [literal & ~1] * (len(operands) - len(self.variables))
            self.is_degenerate |= gf2.rank(local) < len(local)
            for (p, q), a, b in zip(part.products, local[::2], local[1::2], strict=True):
                self.products.append((a, b, mask))
                # (a + α)(b + β) is a quadratic form plus a∧b + α·b + β·a + αβ.
                terms.append(((a & b ^ b * (p & 1) ^ a * (q & 1)) << 1 | p & q & 1, mask))
        self.directions = targets.basis
        self.linear_terms = self._spread(terms)

    @property
    def n_qubits(self) -> int:
        """The size of the block."""
        return len(self.variables) + len(self.directions)

    @property
    def n_products(self) -> int:
        """The number of products that the sums have now."""
        return len(self.products)

    @cached_property
    def block(self) -> Block:
        """The quadratic forms, one for each direction."""
        return Block.from_products(len(self.variables), len(self.directions), self.products)

    def as_sums(self, scheme: Iterable[Product]) -> tuple[list[Part], list[int]]:
        """Return a scheme as sums of affine masks, and the linear terms that each target lacks."""
        forms: dict[int, list[int]] = {}
        for a, b, targets in scheme:
            if targets:
                gf2.add_product(forms.setdefault(targets, [0] * len(self.variables)), a, b)
        parts, terms = list[Part](), []
        for targets, form in forms.items():
            if pairs := gf2.symplectic_pairs(form):
                parts.append(Sum(tuple([(a << 1, b << 1) for a, b in pairs]), targets))
                terms += [((a & b) << 1, targets) for a, b in pairs]
        return parts, [x ^ y for x, y in zip(self.linear_terms, self._spread(terms), strict=True)]

    def as_solved(self, solution: Solution, mode: Mode) -> tuple[list[Part], list[int]]:
        """Return a solved block on affine masks, and the linear terms that each target lacks."""
        operands = tuple([2 << i for i in range(len(self.variables))])
        units = tuple([1 << k for k in range(len(self.directions))])
        return [Solved(operands, units, self.block, solution.parities, mode)], self.linear_terms

    def on_directions(self, parts: Sequence[Part]) -> list[Part]:
        """Move parts from the cluster's own targets to those that the sums had."""
        return [
            replace(part, targets=gf2.combine(self.directions, part.targets))
            if isinstance(part, Sum)
            else replace(part, directions=tuple(self.directions))
            for part in parts
        ]

    def on_literals(self, parts: Sequence[Part], linear: Xag) -> list[Part]:
        """Turn the affine masks that parts read into literals."""

        def pair(product: tuple[int, int]) -> tuple[int, int]:
            return self.literal(product[0], linear), self.literal(product[1], linear)

        return [
            replace(part, products=tuple(map(pair, part.products)))
            if isinstance(part, Sum)
            else replace(part, operands=tuple(self.variables))
            for part in parts
        ]

    def literal(self, mask: int, linear: Xag) -> int:
        """Return the literal of an affine mask, adding XORs to `linear` as needed."""
        return linear.xor_all([self.variables[i] for i in gf2.bits(mask >> 1)]) ^ mask & 1

    def basis_first(self, items: Sequence[Item]) -> list[Item]:
        """Reorder one item for each sum, so that item k belongs to direction k."""
        span = gf2.Span()
        is_basis = [span.add(part.targets) for part in self.sums]
        return [items[i] for i in sorted(range(len(items)), key=lambda i: not is_basis[i])]

    def _spread(self, terms: Iterable[tuple[int, int]]) -> list[int]:
        totals = [0] * len(self.directions)
        for mask, targets in terms:
            for k in gf2.bits(targets):
                totals[k] ^= mask
        return totals
