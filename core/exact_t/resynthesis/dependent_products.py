"""Products with a common factor that sum to zero: s·u + s·v + s·(u + v) needs two ANDs.

The sum can be far longer than a window, as in a stage of a rotation, where the differences of
neighbours add up to zero around each cycle.
"""

from collections import defaultdict

from exact_t import gf2
from exact_t.logic.xag import Xag
from exact_t.resynthesis.cones import Cone, with_cones
from exact_t.resynthesis.prices import Prices

MAX_PRODUCTS = 512  # of one factor, taken together
MIN_PRODUCTS = 6  # Fewer fit a window.


def drop_dependent_products(xag: Xag, prices: Prices) -> Xag:
    """Replace each such AND by an XOR of earlier ones, unless the XORs cost more."""
    products: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for node in xag.gates:
        if xag.is_and[node]:
            products[xag.left[node]].append((node, xag.right[node]))
            products[xag.right[node]].append((node, xag.left[node]))
    cones: dict[int, Cone] = {}
    for group in products.values():
        for start in range(0, len(group) - MIN_PRODUCTS + 1, MAX_PRODUCTS):
            members = group[start : start + MAX_PRODUCTS]
            for relation in gf2.null_space(_vectors(xag, [other for _, other in members])):
                *leaves, last = [members[i][0] for i in gf2.bits(relation)]
                if len(leaves) <= prices.product + prices.block:
                    total = Xag(len(leaves))
                    total.outputs = [total.xor_all(total.inputs)]
                    cones[last] = Cone(leaves, total)
    return with_cones(xag, cones)


def _vectors(xag: Xag, literals: list[int]) -> list[int]:
    """Write literals as sums of nodes, one XOR deep. Bit 0 is the constant."""
    place: dict[int, int] = {}
    vectors = []
    for literal in literals:
        node = literal >> 1
        is_xor = node > xag.n_in and not xag.is_and[node]
        terms = (xag.left[node] >> 1, xag.right[node] >> 1) if is_xor else (node,)
        vectors.append(sum(2 << place.setdefault(term, len(place)) for term in terms) | literal & 1)
    return vectors
