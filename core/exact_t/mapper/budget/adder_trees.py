"""The sums that a network adds up, read back from its full and half adders.

For any parity z, an AND a·b is the carry a·b ⊕ z of the three bits z, z ⊕ a and z ⊕ b. So every
AND gives an equation between integers, and an *adder tree* is a combination of them in which the
inner sums and carries cancel. A wrong guess at z loses a tree, but cannot make a false one.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from exact_t import gf2
from exact_t.mapper.budget.network import Network

# The search ends once the trees that came to nothing have this many adders for each AND.
_PATIENCE = 16


class Adder(NamedTuple):
    """Parities for which the three `inputs` add up to `total` + 2·`carry`."""

    inputs: tuple[int, ...]
    total: int
    carry: int

    @property
    def is_half(self) -> bool:
        """Whether one of its inputs is constant."""
        return min(self.inputs) <= 1


class AdderTree(NamedTuple):
    """Some bits of Σ weight·parity over the `terms`, by position, and the ANDs that add them."""

    terms: list[tuple[int, int]]
    bits: dict[int, int]
    adders: range
    products: list[int]  # the ANDs that were terms, and became 2ab = a + b − (a ⊕ b)
    is_ripple: bool  # No sum goes into another adder.


class Adders:
    """The ANDs of a network as adders, guessed from the parities that its XAG has nodes for."""

    def __init__(self, network: Network, nodes: Sequence[int]) -> None:
        self._network = network
        self._work = _PATIENCE * len(network.ands)
        self._age: dict[int, int] = {}
        self._carries: dict[int, list[int]] = defaultdict(list)
        for parity in nodes:
            if parity >> 1 not in self._age:
                self._age[parity >> 1] = len(self._age)
                self._carries[parity.bit_length() - 1 - network.first_and].append(parity)

    def trees(self, last: int) -> Iterator[AdderTree]:
        """Yield trees whose highest column has the AND `last`.

        They go back as far as the ANDs run column by column, and so end at the operands of one sum.
        """
        for adder in self._guesses(last):
            if self._work > 0 and self._n_nodes(adder) >= 3 + adder.is_half:
                yield (tree := self._tree(last, adder))
                self._work -= len(tree.adders)

    def _tree(self, last: int, adder: Adder) -> AdderTree:
        # Each step down a column halves the weights, so these stay whole.
        equation, first_and = _Equation(4 << last), self._network.first_and
        equation.take(adder, column := equation.top // 2)
        first, products = last, []
        while first and (step := self._step(equation, first - 1)) and abs(step[1]) <= column:
            equation.take(*step)
            first, column = first - 1, abs(step[1])
        for parity in equation.parities():
            if parity.bit_count() == 1 and (i := parity.bit_length() - 1 - first_and) >= 0:
                adder = self._readings(i, parity)[0]
                if adder.total >> 1 not in self._age or max(adder.inputs) >> first_and == 0:
                    equation.substitute(adder, equation.weight(parity) // 2)
                    products.append(i)
        adders = range(first, last + 1)
        return AdderTree(*equation.in_lowest_terms(), adders, products, equation.is_ripple)

    def _step(self, equation: "_Equation", i: int) -> tuple[Adder, int] | None:
        """Return the AND as an adder whose outputs cancel or join the number, and its weight."""
        carries = [carry for carry in self._carries[i] if equation.weight(carry)]
        for carry in carries:
            weight, (likeliest, *others) = equation.weight(carry) // 2, self._readings(i, carry)
            left = equation.weight(likeliest.total) - weight
            if not left or (abs(left) == abs(weight) and equation.lacks_bit(weight)):
                return likeliest, weight
            for adder in others:
                if equation.weight(adder.total) == weight:
                    return adder, weight
        for guess in () if carries else self._guesses(i):
            for adder in self._readings(i, guess.carry):
                if 2 * abs(weight := equation.weight(adder.total)) == equation.top:
                    return adder, weight
        return None

    def _guesses(self, i: int) -> list[Adder]:
        adders = [self._readings(i, carry)[0] for carry in self._carries[i]]
        return sorted(adders, key=lambda adder: (-self._n_nodes(adder), adder.is_half))

    def _readings(self, i: int, carry: int) -> list[Adder]:
        """Four parities add up to 2·carry + 1. Any is the negated sum, but mostly the youngest."""
        (a, b), z, age = self._network.ands[i], carry ^ 1 << self._network.first_and + i, self._age
        four = sorted([z, z ^ a, z ^ b, z ^ a ^ b ^ 1], key=lambda p: -age.get(p >> 1, len(age)))
        return [Adder((*four[:k], *four[k + 1 :]), four[k] ^ 1, carry) for k in range(4)]

    def _n_nodes(self, adder: Adder) -> int:
        return sum(parity >> 1 in self._age for parity in (*adder.inputs, adder.total))


class _Equation:
    """A number equals a weighted sum of parities, modulo twice the weight of its `top` bit."""

    def __init__(self, top: int) -> None:
        self.top = top
        self.is_ripple = True
        self._bits: dict[int, int] = {}  # by weight
        self._weights: dict[int, int] = defaultdict(int)  # of parities without their constant
        self._constant = 0

    def parities(self) -> list[int]:
        """Return the parities in the sum."""
        return [parity for parity, weight in self._weights.items() if weight and parity]

    def weight(self, parity: int) -> int:
        """Return the weight of a parity in the sum, where ¬p = 1 − p."""
        weight = self._weights.get(parity & ~1, 0) if parity > 1 else 0
        return -weight if parity & 1 else weight

    def lacks_bit(self, weight: int) -> bool:
        """Say whether a bit of this weight, or minus it, can join the number."""
        return weight.bit_count() == 1 and abs(weight) < self.top and abs(weight) not in self._bits

    def take(self, adder: Adder, weight: int) -> None:
        """Substitute an adder, and move what is left of its outputs to the number."""
        self.is_ripple &= self.weight(adder.total) != weight
        self.substitute(adder, weight)
        for output in (adder.total, adder.carry):
            parity = output ^ (self.weight(output) > 0)
            if own := -self.weight(parity):
                self._add(parity, own)
                self._bits[own] = self._bits.get(own, 0) ^ parity  # Only the top has several.

    def substitute(self, adder: Adder, weight: int) -> None:
        """Put an adder's inputs in place of its outputs."""
        for parity in adder.inputs:
            self._add(parity, weight)
        self._add(adder.total, -weight)
        self._add(adder.carry, -2 * weight)

    def in_lowest_terms(self) -> tuple[list[tuple[int, int]], dict[int, int]]:
        """Return (weight, parity) for each term of the sum, and the number's bits by position."""
        terms = [(self._weights[parity], parity) for parity in self.parities()]
        shift = min(map(gf2.lowest_bit, [*self._bits, *(weight for weight, _ in terms)]))
        bits = {gf2.lowest_bit(weight) - shift: parity for weight, parity in self._bits.items()}
        return [(weight >> shift, parity) for weight, parity in [*terms, (self._constant, 1)]], bits

    def _add(self, parity: int, weight: int) -> None:
        self._constant += weight * (parity & 1)
        self._weights[parity & ~1] += -weight if parity & 1 else weight
