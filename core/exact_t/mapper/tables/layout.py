"""Where to split a table's address, and in which basis, so that its outputs have low rank."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from random import Random

from exact_t import gf2
from exact_t.logic.truth_tables import algebraic_normal_form, all_ones, variable_tables
from exact_t.mapper.tables.address import Table

# One output as a matrix: bit l of row h says that it has the monomial h of the high half times
# the monomial l of the low half.
Matrix = tuple[int, ...]


@dataclass(frozen=True)
class Layout:
    """A table whose first `n_low` variables are the low half. All of `table.outputs` is built.

    The monomials of the high half are live 2^`n_page` at a time: a *page*.
    """

    table: Table
    n_low: int
    n_page: int

    @cached_property
    def possible(self) -> int:
        """The monomials that are 1 on some address that occurs."""
        monomials = self.table.care
        for i, ones in enumerate(variable_tables(self.table.n_in)):
            monomials |= (monomials & ones) >> (1 << i)
        return monomials

    @cached_property
    def matrices(self) -> list[Matrix]:
        """The matrix of each output."""
        return [self.matrix(rows) for rows in self.table.outputs]

    def matrix(self, truth_table: int) -> Matrix:
        """Return the matrix of any function of the address."""
        anf = algebraic_normal_form(truth_table, self.table.n_in) & self.possible
        return tuple(_rows(anf, self.table.n_in, self.n_low))

    def truth_table(self, matrix: Sequence[int]) -> int:
        """Return the function that a matrix stands for."""
        return algebraic_normal_form(gf2.flatten(matrix, 1 << self.n_low), self.table.n_in)

    def page(self, start: int) -> "Layout":
        """Return a small layout of just the page from row `start` on.

        Beyond the first page, one last variable stands for the monomial `start`.
        """
        size, n_in = 1 << self.n_page, self.n_low + self.n_page + (start > 0)
        if size == len(self._possible_rows):
            return self
        before = [0] * size if start else []
        outputs = [
            algebraic_normal_form(gf2.flatten(rows, 1 << self.n_low), n_in)
            for rows in ([*before, *matrix[start : start + size]] for matrix in self.matrices)
        ]
        possible = self._possible_rows[: len(before)] + self._possible_rows[start : start + size]
        care = gf2.flatten(possible, 1 << self.n_low)
        return replace(self, table=Table(tuple([1 << i for i in range(n_in)]), (*outputs,), care))

    @cached_property
    def _possible_rows(self) -> list[int]:
        return _rows(self.possible, self.table.n_in, self.n_low)


def cross_terms(matrix: Matrix) -> Matrix:
    """Keep the terms that have a factor from each half. The others are parities of live wires."""
    return (0, *[row & ~1 for row in matrix[1:]])


def low_rank_basis(matrices: Sequence[Matrix], most_sums: int) -> list[tuple[Matrix, int]]:
    """Return matrices of low rank, each with the mask of the given ones that it is a term of."""
    width = max([row.bit_length() for matrix in matrices for row in matrix], default=0)

    flat = partial(gf2.flatten, width=width)
    span = gf2.Span()
    basis = [matrix for matrix in matrices if span.add(flat(matrix))]
    sums: list[Matrix] = []
    if 1 << len(basis) <= most_sums:
        for matrix in basis:
            sums += [matrix, *[_added(matrix, other) for other in sums]]
    else:
        sums = _reduced_in_pairs(basis, most_sums)
    span = gf2.Span()
    ranked = sorted(sums, key=gf2.rank)
    chosen = [matrix for matrix in ranked if len(span) < len(basis) and span.add(flat(matrix))]
    masks = gf2.transpose([span.include(flat(matrix)) for matrix in matrices], len(chosen))
    return list(zip(chosen, masks, strict=True))


def completed(layout: Layout, random: Random) -> Layout:
    """Fill the rows that never occur so that each output's rank grows as seldom as it can."""
    n_in, n_low = layout.table.n_in, layout.n_low
    cares = _rows(layout.table.care, n_in, n_low)
    order = sorted(range(len(cares)), key=lambda h: -cares[h].bit_count())
    outputs = []
    for output in layout.table.outputs:
        rows, basis = _rows(output, n_in, n_low), [all_ones(n_low)]
        first = rows[order[0]] | random.getrandbits(1 << n_low) & ~cares[order[0]]
        for h in order:
            wanted = (rows[h] ^ first) & cares[h]
            choice = gf2.solve([vector & cares[h] for vector in basis], wanted)
            if choice is None:
                choice = 1 << len(basis)
                basis.append(wanted | random.getrandbits(1 << n_low) & ~cares[h])
            rows[h] = first ^ gf2.combine(basis, choice)
        outputs.append(gf2.flatten(rows, 1 << n_low))
    return replace(layout, table=replace(layout.table, outputs=tuple(outputs)))


def _rows(bits: int, n_in: int, n_low: int) -> list[int]:
    width = 1 << n_low
    if n_in <= 10:
        return [bits >> start & (1 << width) - 1 for start in range(0, 1 << n_in, width)]
    text = f"{bits:0{1 << n_in}b}"
    return [int(text[end - width : end], 2) for end in range(len(text), 0, -width)]


def _added(a: Matrix, b: Matrix) -> Matrix:
    return tuple([x ^ y for x, y in zip(a, b, strict=True)])


def _reduced_in_pairs(matrices: Sequence[Matrix], most_sums: int) -> list[Matrix]:
    basis, ranks = list(matrices), [gf2.rank(matrix) for matrix in matrices]
    pairs = ((i, j) for i in range(len(basis)) for j in range(i))
    for _, (i, j) in zip(range(most_sums), pairs, strict=False):
        total, worse = _added(basis[i], basis[j]), max(i, j, key=ranks.__getitem__)
        if (rank := gf2.rank(total)) < ranks[worse]:
            basis[worse], ranks[worse] = total, rank
    return basis
