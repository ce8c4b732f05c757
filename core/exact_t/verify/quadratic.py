"""Quadratic forms as sums of products of affine forms, and the linear span of many of them.

An affine form is an integer whose highest bit is its leading variable. Those that are at most
`one` are the constants. No product is ever multiplied out, so dense forms stay cheap.
"""

from collections.abc import Iterable

Product = tuple[int, int]


class Quadratic:
    """`affine` plus Σ a·b, where each a has a leading variable of its own, above that of its b.

    So the form is affine only if it has no products, and its leading monomial is at hand.
    """

    __slots__ = ("affine", "one", "products")

    def __init__(self, one: int, products: Iterable[Product] = (), affine: int = 0) -> None:
        self.one = one
        self.affine = affine
        self.products: dict[int, Product] = {}
        for a, b in products:
            self.add(a, b)

    def add(self, a: int, b: int) -> None:
        """Add a product."""
        one, products = self.one, self.products
        while True:
            if a < b:
                a, b = b, a
            if b <= one:
                self.affine ^= b and a
                return
            top = a.bit_length()
            if top == b.bit_length():  # ab = a(a + b) + a
                self.affine ^= a
                b ^= a
            elif top in products:  # ab + cd = c(b + d) + (a + c)b
                c, d = products[top]
                d ^= b
                if d > one:
                    products[top] = c, d
                else:
                    del products[top]
                    self.affine ^= d and c
                a ^= c
            else:
                products[top] = a, b
                return

    def copy(self) -> "Quadratic":
        """Return an equal form."""
        twin = Quadratic(self.one, (), self.affine)
        twin.products = dict(self.products)
        return twin

    def leading_monomial(self) -> tuple[int, int]:
        """Return the bit lengths of the two variables of the highest monomial."""
        top = max(self.products)
        return top, self.products[top][1].bit_length()


class Relations:
    """Quadratic forms that are known to be 0, in echelon form."""

    def __init__(self) -> None:
        self._rows: dict[tuple[int, int], Quadratic] = {}

    def reduced(self, form: Quadratic) -> Quadratic:
        """Return an equal form, which is affine if the relations can make it so."""
        form = form.copy()
        while form.products and (row := self._rows.get(form.leading_monomial())):
            form.affine ^= row.affine
            for a, b in row.products.values():
                form.add(a, b)
        return form

    def add(self, form: Quadratic) -> None:
        """Record that a reduced form, which is not affine, is 0."""
        self._rows[form.leading_monomial()] = form
