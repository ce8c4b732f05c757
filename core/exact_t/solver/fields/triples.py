"""The standard block of GF(2^n), whose parities are triples of field elements.

Its phase is Tr(abc), and the parity (α, β, γ), packed with α lowest, is Tr(αa + βb + γc). Its
signature is the trace of the determinant of three triples. So every 3 × 3 matrix of determinant 1
carries one solution to another, and so does squaring each element.
"""

from collections.abc import Sequence
from functools import cache

from exact_t.solver.fields.arithmetic import Field, standard_field
from exact_t.solver.problem import Block


@cache
def standard_block(degree: int) -> Block:
    """Return multiplication in the standard field, with a and b in the dual basis.

    >>> standard_block(1)
    Block(n_in=2, forms=((2, 1),))
    """
    field = standard_field(degree)
    dual = field.dual_basis()
    products = (
        (1 << i, 1 << degree + j, field.multiply(a, b))
        for i, a in enumerate(dual)
        for j, b in enumerate(dual)
    )
    return Block.from_products(2 * degree, degree, products)


def split(triple: int, degree: int) -> tuple[int, int, int]:
    """Return α, β and γ."""
    mask = (1 << degree) - 1
    return triple & mask, triple >> degree & mask, triple >> 2 * degree


def multiples(field: Field, triple: int) -> list[int]:
    """Return the triple times 1, x, x², and so on: a basis over GF(2) of its line."""
    n = field.degree
    rows = zip(*map(field.matrix, split(triple, n)), strict=True)
    return [a | b << n | c << 2 * n for a, b, c in rows]


def matrix_of(field: Field, triples: Sequence[int]) -> list[int]:
    """Return the matrix over GF(2) of the map that takes the unit triples to these."""
    return [row for triple in triples for row in multiples(field, triple)]


def determinant(field: Field, triples: Sequence[int]) -> int:
    """Return the determinant of three triples."""
    u, v, w = (split(triple, field.degree) for triple in triples)
    total = 0
    for i in range(3):
        minor = field.multiply(v[i - 1], w[i - 2]) ^ field.multiply(v[i - 2], w[i - 1])
        total ^= field.multiply(u[i], minor)
    return total
