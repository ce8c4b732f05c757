"""Show that a phase polynomial is 0 by removing its variables, the highest first.

If P = P₀ + v·D, then v is dropped where D is 0, and otherwise replaced by its definition. That
settles T counts reduced by a solver, and products that the circuit never puts on a wire.
"""

import heapq
from collections.abc import Iterable

from exact_t import gf2
from exact_t.verify.quadratic import Quadratic
from exact_t.verify.symbols import ONE, Symbols, Term, collected, leading_variable, second_bit

STEPS = 200_000
STEPS_PER_TERM = 200


class _Polynomial:
    """Terms with plain values and k < 4 by leading variable, a sign, and a constant."""

    def __init__(self) -> None:
        self.buckets: dict[int, dict[int, int]] = {}
        self.leaders: list[int] = []
        self.sign = self.constant = 0

    def add(self, k: int, value: int) -> None:
        if value & 1:
            self.constant, k, value = self.constant + k, -k, value ^ ONE
        if not value:
            return
        leader = leading_variable(value)
        if leader not in self.buckets:
            self.buckets[leader] = {}
            heapq.heappush(self.leaders, -leader)
        k += self.buckets[leader].pop(value, 0)
        if k & 4:
            self.sign ^= value
        if k & 3:
            self.buckets[leader][value] = k & 3

    def add_product(self, k: int, a: int, b: int) -> None:
        """Add 2k·a·b."""
        self.add(k, a)
        self.add(k, b)
        self.add(-k, a ^ b)

    def add_triple(self, a: int, b: int, c: int) -> None:
        """Add 4·a·b·c."""
        self.add_product(1, a, c)
        self.add_product(1, b, c)
        self.add_product(-1, a ^ b, c)

    def pop_highest(self) -> tuple[int, list[Term]]:
        """Remove the terms that hold the highest variable. Return its index and the terms."""
        index = max(-self.leaders[0] if self.leaders else -1, leading_variable(self.sign))
        terms = []
        if index in self.buckets:
            heapq.heappop(self.leaders)
            terms = [(k, value) for value, k in self.buckets.pop(index).items()]
        if index == leading_variable(self.sign):
            terms.append((4, self.sign))
            self.sign = 0
        return index, terms


def rewritten_constant(terms: Iterable[Term], symbols: Symbols) -> int | None:
    """Return the constant mod 8 that the terms sum to, or None if rewriting does not show one."""
    polynomial, steps = _Polynomial(), STEPS
    for k, value in terms:
        polynomial.add(k, value)
        steps += STEPS_PER_TERM
    while polynomial.leaders or polynomial.sign:
        index, holding = polynomial.pop_highest()
        steps -= len(holding)
        if steps < 0 or (holding and not _remove(index, holding, polynomial, symbols)):
            return None
    return polynomial.constant % 8


def _derivative(rest: list[Term]) -> tuple[int, Quadratic] | None:
    """Return q and F if adding 1 to these plain values adds 2q + 4F to their sum."""
    total = low = 0
    for k, value in rest:
        total += k
        low ^= value if k & 1 else 0
    if total & 1 or low:
        return None
    form = second_bit(rest)
    form.affine ^= ONE if total & 4 else 0
    return total >> 1 & 1, form


def _remove(index: int, holding: list[Term], polynomial: _Polynomial, symbols: Symbols) -> bool:
    rest = [(k, value ^ symbols.variables[index]) for k, value in holding]
    if (derivative := _derivative(rest)) is None:
        return False
    quarter, form = derivative[0], symbols.relations.reduced(derivative[1])
    factor = form.affine
    if form.products or leading_variable(factor) >= index:
        return False
    for k, value in rest:
        polynomial.add(k, value)
    if not (quarter or factor):
        return True
    definition = symbols.definitions[index]
    if definition is None or (quarter and len(definition.products) > 1):
        return False
    polynomial.add_product(2, definition.affine, factor)
    for a, b in definition.products.values():
        polynomial.add_triple(a, b, factor)
        if quarter:  # 2(ab ⊕ c) = 2ab + 2c − 4abc
            polynomial.add_product(1, a, b)
            polynomial.add(2, definition.affine)
            polynomial.add_triple(a, b, definition.affine)
    return True


def is_zero_polynomial(terms: Iterable[Term]) -> bool:
    """Say whether the terms sum to 0 whatever the variables are."""
    *varying, (constant, _) = collected(terms)
    span, polynomial = gf2.Span(), _Polynomial()
    for k, value in varying:
        polynomial.add(k, span.include(value) << ONE.bit_length())
    while polynomial.leaders or polynomial.sign:
        index, holding = polynomial.pop_highest()
        rest = [(k, value ^ ONE + 1 << index) for k, value in holding]
        derivative = _derivative(rest)
        if derivative is None or derivative[0] or derivative[1].affine or derivative[1].products:
            return False
        for k, value in rest:
            polynomial.add(k, value)
    return not constant
