"""The paper's mapper: cover an XAG with bilinear cuts by area flow, then recover area."""

from collections.abc import Sequence
from typing import Any

from exact_t import gf2
from exact_t.compiled import compiled, kernel
from exact_t.logic.truth_tables import algebraic_normal_form, all_ones, variable_tables
from exact_t.logic.xag import FALSE, Xag
from exact_t.mapper.bilinear_cuts import MAX_LEAVES, NOT_BILINEAR, Cuts, enumerate_cuts

# The price of a sum of 0 to 3 products that is computed, and later undone for the same or for 0.
RELATIVE_PRICES = (0, 4, 6, 8)
MEASURED_PRICES = (0, 4, 8, 12)

MOST_GATES_INTERPRETED = 400
_RECOVERY_ROUNDS = 2
# Exact area is counted this many leaves deep, so that a long chain takes linear time.
_HORIZON = 64


def cover_with_cuts(xag: Xag, prices: Sequence[int], n_cuts: int = 8) -> Xag:
    """Return the XAG in which each chosen cut is written as the fewest products of its leaves.

    >>> xag = Xag(3)
    >>> a, b, c = xag.inputs
    >>> xag.outputs = [xag.or_(xag.or_(xag.and_(a, b), xag.and_(a, c)), xag.and_(b, c))]
    >>> xag.n_ands, cover_with_cuts(xag, RELATIVE_PRICES).n_ands
    (5, 1)
    """
    xag = xag.cleaned()
    is_large = len(xag.gates) > MOST_GATES_INTERPRETED
    n_nodes, width = len(xag), n_cuts + 1
    n_entries = n_nodes * width + 1

    def array(values: Sequence[int] | int, kind: str = "int32") -> Any:
        """Store some values, or that many zeros."""
        if not is_large:
            return [0] * values if isinstance(values, int) else list(values)
        import numpy as np

        return np.zeros(values, kind) if isinstance(values, int) else np.array(values, kind)

    above_quadratic = sum([1 << term for term in range(64) if term.bit_count() > 2])
    masks = [*variable_tables(MAX_LEAVES), all_ones(MAX_LEAVES), above_quadratic]
    cuts = Cuts(
        width,
        array(masks, "uint64").view("int64") if is_large else masks,
        count=array(n_nodes),
        size=array(n_entries),
        leaves=array(n_entries * MAX_LEAVES),
        table=array(n_entries, "int64"),
        price=array(n_entries),
        flow=array(n_entries, "float64"),
    )
    best, references = array(n_nodes), array(n_nodes)
    left, right, is_and, outputs = map(array, (xag.left, xag.right, list(xag.is_and), xag.outputs))
    journal = array(n_nodes * MAX_LEAVES + 4 * _HORIZON)
    (compiled(_choose) if is_large else _choose)(
        cuts, xag.n_in, left, right, is_and, outputs, array(prices), best, references, journal
    )
    return _rewritten(xag, cuts, best, references)


@kernel
def _choose(
    cuts: Cuts,
    n_in: int,
    left: Any,
    right: Any,
    is_and: Any,
    outputs: Any,
    prices: Any,
    best: Any,
    references: Any,
    journal: Any,
) -> None:
    gates = range(n_in + 1, len(left))
    for node in gates:
        references[left[node] >> 1] += 1
        references[right[node] >> 1] += 1
    for literal in outputs:
        references[literal >> 1] += 1
    enumerate_cuts(cuts, n_in, left, right, is_and, references, prices, best)
    for node in gates:
        references[node] = 0
    for literal in outputs:
        node = literal >> 1
        references[node] += 1
        if node > n_in and references[node] == 1:
            _refer(cuts, best[node], 1, best, references, journal, 0, len(journal))
    for _ in range(_RECOVERY_ROUNDS):
        for node in gates:
            if references[node]:
                _recover_area(cuts, node, best, references, journal)


@kernel
def _recover_area(cuts: Cuts, node: int, best: Any, references: Any, journal: Any) -> None:
    """Take the cut that adds least to the rest of the cover; on a tie, the node's own fanins."""
    least, freed = _refer(cuts, best[node], -1, best, references, journal, 0, _HORIZON)
    choice, first = best[node], node * cuts.width + 1
    for cut in range(first, node * cuts.width + cuts.count[node]):
        if cut != best[node] and cuts.price[cut] != NOT_BILINEAR:
            area, end = _refer(cuts, cut, 1, best, references, journal, freed, freed + _HORIZON)
            for k in range(freed, end):
                references[journal[k]] -= 1
            if end < freed + _HORIZON and area < least + (cut == first):
                least, choice = area, cut
    for k in range(freed):
        references[journal[k]] += 1
    if choice != best[node]:
        _refer(cuts, choice, 1, best, references, journal, 0, len(journal))
        _refer(cuts, best[node], -1, best, references, journal, 0, len(journal))
        best[node] = choice


@kernel
def _refer(
    cuts: Cuts, cut: int, step: int, best: Any, references: Any, journal: Any, start: int, stop: int
) -> tuple[int, int]:
    """Add `step` to the references of a cut's leaves, and of theirs where they enter or leave.

    Each leaf is noted in `journal[start:end]`. Return the price of those cuts, and `end`.
    """
    area, position, end = 0, start, start
    while cut:
        area += cuts.price[cut]
        for k in range(cuts.size[cut]):
            journal[end] = cuts.leaves[cut * MAX_LEAVES + k]
            end += 1
        cut = 0
        while position < end and not cut:
            leaf = journal[position]
            position += 1
            references[leaf] += step
            if references[leaf] == (step > 0) and end < stop:
                cut = best[leaf]
    return area, end


def _rewritten(xag: Xag, cuts: Cuts, best: Any, references: Any) -> Xag:
    result = Xag(xag.n_in)
    image = [FALSE, *result.inputs, *[FALSE] * len(xag.gates)]
    for node in xag.gates:
        cut = int(best[node])
        if not references[node]:
            continue
        if cut % cuts.width == 1:
            a, b = xag.left[node], xag.right[node]
            build = result.and_ if xag.is_and[node] else result.xor
            image[node] = build(image[a >> 1] ^ a & 1, image[b >> 1] ^ b & 1)
        else:
            leaves = cuts.leaves[cut * MAX_LEAVES : cut * MAX_LEAVES + cuts.size[cut]]
            table = int(cuts.table[cut]) & all_ones(MAX_LEAVES)
            image[node] = _quadratic(result, table, [image[leaf] for leaf in leaves])
    result.outputs = [image[literal >> 1] ^ literal & 1 for literal in xag.outputs]
    return result


def _quadratic(xag: Xag, table: int, leaves: Sequence[int]) -> int:
    anf, variables = algebraic_normal_form(table, MAX_LEAVES), range(len(leaves))

    def terms_with(factor: int) -> int:
        return sum([(anf >> (factor | 1 << j) & 1) << j for j in variables]) & ~factor

    def parity(mask: int) -> int:
        return xag.xor_all([leaves[i] for i in gf2.bits(mask)])

    linear, products = terms_with(0), []
    for a, b in gf2.symplectic_pairs([terms_with(1 << i) for i in variables]):
        products.append(xag.and_(parity(a), parity(b)))
        linear ^= a & b
    return xag.xor(xag.xor_all(products), parity(linear)) ^ anf & 1
