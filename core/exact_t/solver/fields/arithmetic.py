"""Arithmetic in GF(2^n). An element is a polynomial over GF(2), with bit i for xⁱ."""

from dataclasses import dataclass
from functools import cache
from itertools import count

from exact_t import gf2

# Coefficients in a field, lowest first, with no zero at the top.
Polynomial = list[int]


@dataclass(frozen=True)
class Field:
    """The polynomials modulo `modulus`: a field if the modulus is irreducible.

    >>> Field(0x11B).multiply(0x53, 0xCA)
    1
    """

    modulus: int

    @property
    def degree(self) -> int:
        """The n of GF(2^n)."""
        return self.modulus.bit_length() - 1

    def multiply(self, a: int, b: int) -> int:
        """Return the product."""
        product, top = 0, 1 << self.degree
        while b:
            if b & 1:
                product ^= a
            a, b = a << 1, b >> 1
            if a & top:
                a ^= self.modulus
        return product

    def powers(self, a: int, length: int) -> list[int]:
        """Return 1, a, a², and so on."""
        powers = [1]
        while len(powers) < length:
            powers.append(self.multiply(powers[-1], a))
        return powers

    def conjugates(self, a: int) -> list[int]:
        """Return a, a², a⁴, and so on: n elements."""
        conjugates = [a]
        while len(conjugates) < self.degree:
            conjugates.append(self.multiply(conjugates[-1], conjugates[-1]))
        return conjugates

    def matrix(self, a: int) -> list[int]:
        """Return the matrix of multiplication by a."""
        rows = [a]
        while len(rows) < self.degree:
            rows.append(self.multiply(rows[-1], 2))
        return rows

    def invert(self, a: int) -> int:
        """Return 1/a, for a other than 0."""
        return gf2.inverse(self.matrix(a))[0]

    def trace(self, a: int) -> int:
        """Return the sum of the conjugates, which is 0 or 1."""
        return gf2.dot(a, _trace_mask(self))

    def dual_basis(self) -> list[int]:
        """Return the elements δⱼ for which Tr(xⁱδⱼ) is 1 if i = j, and 0 otherwise."""
        rows = (self.matrix(1 << i) for i in range(self.degree))
        return gf2.inverse([sum(self.trace(a) << j for j, a in enumerate(row)) for row in rows])

    def is_field(self) -> bool:
        """Say whether the modulus is irreducible, by Berlekamp's test."""
        n = self.degree
        squares = [self.multiply(1 << i, 1 << i) for i in range(n)]
        return gf2.rank(squares) == n == 1 + gf2.rank(s ^ 1 << i for i, s in enumerate(squares))

    def embed(self, subfield: "Field") -> list[int]:
        """Return the images of 1, x, x², and so on, of a field whose degree divides this one's."""
        d = subfield.degree
        if d == 1 or subfield == self:
            return [1 << i for i in range(d)]
        # Tr(βx) is 0 or 1 at each root of the modulus, and some β tells any two roots apart.
        factor = [subfield.modulus >> i & 1 for i in range(d + 1)]
        choices = gf2.transpose(subfield.conjugates(2) * (self.degree // d), d)
        for i in range(self.degree):
            if len(factor) == 2:
                break
            conjugates = self.conjugates(1 << i)
            common = self._gcd(factor, _trim([gf2.combine(conjugates, c) for c in choices]))
            factor = common if len(common) > 1 else factor
        return self.powers(self.multiply(factor[0], self.invert(factor[1])), d)

    def _gcd(self, left: Polynomial, right: Polynomial) -> Polynomial:
        while right:
            left, scale = list(left), self.invert(right[-1])
            while len(left) >= len(right):
                quotient, shift = self.multiply(left[-1], scale), len(left) - len(right)
                for i, coefficient in enumerate(right):
                    left[shift + i] ^= self.multiply(quotient, coefficient)
                _trim(left)
            left, right = right, left
        return left


@cache
def standard_field(degree: int) -> Field:
    """Return GF(2^degree) with the least irreducible modulus.

    >>> hex(standard_field(8).modulus)
    '0x11b'
    """
    return next(f for f in map(Field, count(1 << degree | 1, 2)) if f.is_field())


@cache
def _trace_mask(field: Field) -> int:
    diagonals = (enumerate(field.matrix(1 << i)) for i in range(field.degree))
    return sum((sum(row >> j & 1 for j, row in rows) & 1) << i for i, rows in enumerate(diagonals))


def _trim(polynomial: Polynomial) -> Polynomial:
    while polynomial and not polynomial[-1]:
        polynomial.pop()
    return polynomial
