"""All the outputs of a network as one number, written as a weighted sum of parities of inputs.

From the last AND to the first, each term a·b ⊕ z is replaced by its Fourier expansion:

    2·(a·b ⊕ z) = z + (z ⊕ a) + (z ⊕ b) − (z ⊕ a ⊕ b).

In a tree of adders the inner sums cancel, however the adders were spelt. Elsewhere the terms soon
grow too many.
"""

from collections import defaultdict

from exact_t import gf2
from exact_t.logic.arithmetic import Term
from exact_t.mapper.budget.network import Network

_MOST_TERMS_FOR_AN_AND = 2


def output_sum(network: Network) -> tuple[list[Term], int] | None:
    """Return (weight, parity) for each term, and the position of output 0 in their sum."""
    n_ands, most = len(network.ands), _MOST_TERMS_FOR_AN_AND * len(network.ands)
    terms = _Terms(1 << n_ands + len(network.outputs) - 1)  # Each AND may halve a weight.
    for position, output in enumerate(network.outputs, n_ands):
        terms.add(output, 1 << position)
    for i in reversed(range(n_ands)):
        (a, b), own = network.ands[i], 1 << network.first_and + i
        for parity, weight in terms.pop_ending_in(own, a, b):
            z = parity ^ own
            for term, sign in ((z, 1), (z ^ a, 1), (z ^ b, 1), (z ^ a ^ b, -1)):
                terms.add(term, sign * weight // 2)
        if terms.count > most + len(network.outputs):
            return None
    left = terms.listed()
    shift = min([n_ands, *(gf2.lowest_bit(weight) for weight, _ in left if weight)])
    return [(weight >> shift, parity) for weight, parity in left], n_ands - shift


class _Terms:
    """A sum modulo twice the weight of its top bit. Terms of that weight add as an XOR."""

    def __init__(self, top: int) -> None:
        self.count = 0
        self._top = top
        self._top_parity = self._constant = 0
        self._by_length: dict[int, dict[int, int]] = defaultdict(dict)
        self._below_top: dict[int, None] = {}

    def add(self, parity: int, weight: int) -> None:
        """Add a multiple of a parity, where ¬p = 1 − p."""
        if parity & 1:
            self._constant += weight
            parity, weight = parity ^ 1, -weight
        weight = (self._pop(parity) + weight + self._top) % (2 * self._top) - self._top
        if weight == -self._top:
            self._top_parity ^= parity
        elif weight and parity:
            self._by_length[parity.bit_length()][parity] = weight
            self.count += 1
            if 2 * abs(weight) == self._top:
                self._below_top[parity] = None

    def pop_ending_in(self, own: int, a: int, b: int) -> list[tuple[int, int]]:
        """Take out each (parity, weight) that ends in the AND of a and b, whose bit is `own`."""
        ending = [(p, self._pop(p)) for p in list(self._by_length[own.bit_length()])]
        if self._top_parity & own:
            # Any z is right. The one that made this AND a carry cancels a sum in the column below.
            guesses = [0, *((total ^ a ^ b) & ~1 for total in self._below_top)]
            z = min(guesses, key=lambda z: self._growth([z, z ^ a, z ^ b, z ^ a ^ b]))
            self._top_parity ^= own ^ z
            ending.append((own ^ z, self._top))
        return ending

    def listed(self) -> list[Term]:
        """Return (weight, parity) for each term."""
        terms = [(w, p) for weights in self._by_length.values() for p, w in weights.items()]
        return [*terms, (self._top, self._top_parity), (self._constant, 1)]

    def _growth(self, parities: list[int]) -> int:
        return sum(
            (p >> 1).bit_count() * (-1 if p & ~1 in self._below_top else 1) for p in parities
        )

    def _pop(self, parity: int) -> int:
        weight = self._by_length[parity.bit_length()].pop(parity, 0)
        self._below_top.pop(parity, None)
        self.count -= bool(weight)
        return weight
