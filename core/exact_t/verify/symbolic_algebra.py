"""The algebra that lets a path sum follow a circuit on all inputs at once."""

from typing import Self

from exact_t.verify.miter import Miter
from exact_t.verify.quadratic import Quadratic
from exact_t.verify.sweeping import Sweeper
from exact_t.verify.symbols import ONE, REAL_LANES, Symbols, Term, collected, plain, second_bit

MAX_CONSTANT_FAILURES = 4
MARK = (0, 0)


class SymbolicAlgebra:
    """Symbols for values. `blocks` has, for each result of a block, a form that it equals."""

    one = ONE

    def __init__(self, symbols: Symbols, miter: Miter) -> None:
        self.symbols, self.miter = symbols, miter
        self.blocks: dict[int, Quadratic] = {}
        self.outcomes = 0  # The variables that are measurement outcomes, without fingerprints.
        self._failures = 0
        self._sweeper = Sweeper(miter)

    def weight(self) -> "SymbolWeight":
        return SymbolWeight(self)

    def constant(self, value: int) -> int | None:
        if value <= ONE:
            return value & 1
        if plain(value) & REAL_LANES or self._failures == MAX_CONSTANT_FAILURES:
            return None
        if self.miter.prove_zero(plain(value)):
            return value & 1
        self._failures += 1
        return None

    def fresh(self, outcome: bool) -> int:
        variable = self.symbols.independent()
        if outcome:
            self.outcomes |= variable & ~ONE
        return variable

    def is_public(self, value: int) -> bool:
        """Say whether a value is made of outcomes alone."""
        return value & ~self.outcomes <= ONE

    def name_block(self, terms: list[Term]) -> int:
        """Return bit 1 of a sum."""
        form = second_bit(terms)
        value = self.symbols.value_of(form, self._sweeper.recognise)
        if form.products and value > ONE:
            form.affine ^= value & 1 and ONE
            self.blocks[plain(value)] = form
        return value

    def third_bit(self, terms: list[Term]) -> int:
        """Return bit 2 of a sum, by a ripple counter."""
        product = self.symbols.product
        low = middle = high = 0
        for k, value in collected(terms):
            if k & 1:
                carry = product(low, value)
                low, middle, high = low ^ value, middle ^ carry, high ^ product(middle, carry)
            if k & 2:
                middle, high = middle ^ value, high ^ product(middle, value)
            if k & 4:
                high ^= value
        return high


class SymbolWeight:
    """A sum of terms, in the order in which they came."""

    __slots__ = ("low", "owner", "terms", "total")

    def __init__(self, owner: SymbolicAlgebra) -> None:
        self.owner = owner
        self.terms: list[Term] = []
        self.total = self.low = 0

    def add(self, k: int, value: int) -> None:
        self.total += k
        self.terms.append((k, value))
        if k & 1:
            self.low ^= value

    def absorb(self, other: Self) -> None:
        self.total += other.total
        self.terms += other.terms
        self.low ^= other.low

    def shift(self, value: int) -> None:
        self.terms = [(k, old ^ value) for k, old in self.terms]
        if self.total & 1:
            self.low ^= value

    def mark(self) -> None:
        self.terms.append(MARK)

    def bit0(self) -> int:
        return self.low

    def bit1(self) -> int:
        return self.owner.name_block(self.terms)

    def bit2(self) -> int:
        return self.owner.third_bit(self.terms)
