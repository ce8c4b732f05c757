"""Cuts of at most six leaves, with their truth tables, prices and area flows.

These are kernels: they run on lists for a small network, and compiled on arrays for a large one.
Cut c of a node is entry `node * width + c`. Cut 0 is the node alone, and cut 1 its two fanins.
"""

from typing import Any, NamedTuple

from exact_t.compiled import kernel

MAX_LEAVES = 6
NOT_BILINEAR = -1
# A cut of degree above 2 can still merge into a bilinear one: ab ∨ ac into the majority.
_STEPPING_STONE_LEAVES = 4
_STEPPING_STONE_PRICE = 8
# Among cuts of one price, those with fewer leaves take fewer CNOTs.
_LEAF_PRICE = 1 / 64
_ONES, _ABOVE_QUADRATIC = MAX_LEAVES, MAX_LEAVES + 1


class Cuts(NamedTuple):
    """The cuts of all nodes. `masks` is each leaf's table, all ones, and the ANF above degree 2."""

    width: int
    masks: Any
    count: Any
    size: Any
    leaves: Any
    table: Any
    price: Any
    flow: Any


@kernel
def enumerate_cuts(
    cuts: Cuts, n_in: int, left: Any, right: Any, is_and: Any, fanouts: Any, prices: Any, best: Any
) -> None:
    """Keep the cuts of least area flow at each node, and put the best bilinear one in `best`.

    `prices[r]` is the price of a sum of r products.
    """
    width, spare = cuts.width, len(left) * cuts.width
    for node in range(len(left)):
        first = node * width
        cuts.count[node], cuts.size[first], cuts.table[first] = 1, 1, cuts.masks[0]
        cuts.leaves[first * MAX_LEAVES] = node
        if node <= n_in:
            continue
        a, b = left[node] >> 1, right[node] >> 1
        for i in range(a * width, a * width + cuts.count[a]):
            for j in range(b * width, b * width + cuts.count[b]):
                if not _merge_leaves(cuts, i, j, spare) or _is_known(cuts, node, spare):
                    continue
                x = _spread_table(cuts, i, spare) ^ cuts.masks[_ONES] * (left[node] & 1)
                y = _spread_table(cuts, j, spare) ^ cuts.masks[_ONES] * (right[node] & 1)
                cuts.table[spare] = x & y if is_and[node] else x ^ y
                if _appraise(cuts, spare, prices):
                    _keep(cuts, node, spare)
        best[node] = first + 1
        for i in range(first + 2, first + cuts.count[node]):
            if cuts.price[i] != NOT_BILINEAR and cuts.flow[i] < cuts.flow[best[node]]:
                best[node] = i
        cuts.flow[first] = cuts.flow[best[node]] / max(1, fanouts[node])


@kernel
def _merge_leaves(cuts: Cuts, first: int, second: int, result: int) -> bool:
    leaves, size = cuts.leaves, 0
    i, j = first * MAX_LEAVES, second * MAX_LEAVES
    i_end, j_end = i + cuts.size[first], j + cuts.size[second]
    while i < i_end or j < j_end:
        if size == MAX_LEAVES:
            return False
        leaf = leaves[i] if j == j_end or (i < i_end and leaves[i] < leaves[j]) else leaves[j]
        i += i < i_end and leaves[i] == leaf
        j += j < j_end and leaves[j] == leaf
        leaves[result * MAX_LEAVES + size] = leaf
        size += 1
    cuts.size[result] = size
    return True


@kernel
def _is_known(cuts: Cuts, node: int, cut: int) -> bool:
    for other in range(node * cuts.width + 1, node * cuts.width + cuts.count[node]):
        if cuts.size[other] == cuts.size[cut]:
            k = cuts.size[cut] - 1
            while (
                k >= 0 and cuts.leaves[other * MAX_LEAVES + k] == cuts.leaves[cut * MAX_LEAVES + k]
            ):
                k -= 1
            if k < 0:
                return True
    return False


@kernel
def _spread_table(cuts: Cuts, cut: int, merged: int) -> int:
    """Write a cut's table on the leaves of a cut that contains it."""
    table, j = cuts.table[cut], cuts.size[merged] - 1
    for i in range(cuts.size[cut] - 1, -1, -1):
        while cuts.leaves[merged * MAX_LEAVES + j] != cuts.leaves[cut * MAX_LEAVES + i]:
            j -= 1
        if i != j:
            shift, up = (1 << j) - (1 << i), cuts.masks[i] & ~cuts.masks[j]
            still = table & ~(cuts.masks[i] ^ cuts.masks[j])
            table = still | (table & up) << shift | table >> shift & up
    return table


@kernel
def _appraise(cuts: Cuts, cut: int, prices: Any) -> bool:
    """Set a cut's price and area flow, and say whether it may be of any use."""
    size, anf = cuts.size[cut], cuts.table[cut]
    for i in range(MAX_LEAVES):
        anf ^= anf << (1 << i) & cuts.masks[i]
    if anf & cuts.masks[_ABOVE_QUADRATIC]:
        if size > _STEPPING_STONE_LEAVES:
            return False
        cuts.price[cut], flow = NOT_BILINEAR, float(_STEPPING_STONE_PRICE)
    else:
        cuts.price[cut] = prices[_n_products(anf, size)]
        flow = float(cuts.price[cut])
    for k in range(size):
        flow += cuts.flow[cuts.leaves[cut * MAX_LEAVES + k] * cuts.width] + _LEAF_PRICE
    cuts.flow[cut] = flow
    return True


@kernel
def _n_products(anf: int, size: int) -> int:
    """Return half the rank of a quadratic form, whose rows are packed eight bits apart."""
    rows = 0
    for i in range(size):
        for j in range(i):
            if anf >> (1 << i | 1 << j) & 1:
                rows |= 1 << 8 * i + j | 1 << 8 * j + i
    rank = 0
    while rows:
        row, rows = rows & 255, rows >> 8
        if row:
            rank += 1
            rows ^= (rows // (row & -row) & 0x0101010101) * row
    return rank // 2


@kernel
def _keep(cuts: Cuts, node: int, cut: int) -> None:
    place = node * cuts.width + cuts.count[node]
    if cuts.count[node] < cuts.width:
        cuts.count[node] += 1
    else:
        place = cut
        for other in range(node * cuts.width + 2, (node + 1) * cuts.width):
            if cuts.flow[other] > cuts.flow[place]:
                place = other
    cuts.size[place], cuts.table[place] = cuts.size[cut], cuts.table[cut]
    cuts.price[place], cuts.flow[place] = cuts.price[cut], cuts.flow[cut]
    for k in range(cuts.size[cut]):
        cuts.leaves[place * MAX_LEAVES + k] = cuts.leaves[cut * MAX_LEAVES + k]
