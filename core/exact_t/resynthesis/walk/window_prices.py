"""What a window costs once it is mapped, as it is or with its root replaced.

The *column* of a member is the set of AND operands and outside readers that it feeds through
XORs, hashed to an integer. ANDs with equal columns are one block. This only steers the search:
a collision costs gates, never correctness.
"""

from typing import NamedTuple

from exact_t.compiled import kernel
from exact_t.logic.xag import FALSE
from exact_t.resynthesis.prices import XOR_PRICE, Prices
from exact_t.resynthesis.walk.network import AND, OUTPUT, XOR, Network
from exact_t.resynthesis.walk.windows import CAPACITY, END, N_LEAVES, ROOT, SIZE, Window
from exact_t.resynthesis.walk.words import Memory, integers

OUTPUT_COLUMN = 1
STEPS_UP = 8


class Ledger(NamedTuple):
    """The columns of a window. A member is *needed* if something reads it."""

    label: Memory  # a random number for each edge, and then for each member
    fixed_column: Memory  # what a member feeds, other than through the root or the gates below
    fixed_need: Memory
    column: Memory
    needed: Memory
    holds_product: Memory  # of a leaf
    open_block: Memory  # the column of a block outside that the member is summed into, or 0


@kernel
def open_ledger(network: Network, window: Window, ledger: Ledger) -> None:
    """Work out the part of each column that no replacement of the root changes."""
    size = window.counts[SIZE]
    for i in range(1, size):
        node = window.node[i]
        ledger.holds_product[i] = i <= window.counts[N_LEAVES] and holds_product(network, node)
        ledger.fixed_need[i] = window.n_outside[i]
        ledger.fixed_column[i] = ledger.label[2 * CAPACITY + i] if window.n_outside[i] else 0
        ledger.open_block[i] = 0
        if window.n_outside[i] == 1 and network.n_fanouts[node] <= 4:
            _follow_reader(network, window, ledger, i)
    for i in range(size - 1, window.counts[ROOT], -1):
        if window.above[i]:
            _feed(window, ledger.label, ledger.fixed_column, ledger.fixed_need, i)


@kernel
def price(window: Window, ledger: Ledger, prices: Prices, literal: int) -> int:
    """Price the window with a literal in place of the root, and leave its columns in the ledger."""
    size, root = window.counts[SIZE], window.counts[ROOT]
    column, needed = ledger.column, ledger.needed
    blocks = integers(2 * CAPACITY)
    n_blocks = total = 0
    for i in range(window.counts[END]):
        is_fixed = i < size and i != root
        column[i] = ledger.fixed_column[i] if is_fixed else 0
        needed[i] = ledger.fixed_need[i] if is_fixed else 0
        if i < size and ledger.open_block[i]:
            blocks[n_blocks] = ledger.open_block[i]
            n_blocks += 1
    column[literal >> 1] ^= ledger.fixed_column[root]
    needed[literal >> 1] = 1
    for i in range(window.counts[END] - 1, 0, -1):
        if not needed[i] or window.above[i]:
            continue
        kind = window.kind[i]
        if kind <= AND:
            _feed(window, ledger.label, column, needed, i)
        if kind == XOR:
            total += XOR_PRICE
        elif column[i] and (kind == AND or ledger.holds_product[i]):
            is_last = column[i] == OUTPUT_COLUMN
            total += prices.last_product if is_last else prices.product
            blocks[n_blocks] = column[i]
            j = 0
            while blocks[j] != column[i]:
                j += 1
            if j == n_blocks:
                n_blocks += 1
                total += prices.last_block if is_last else prices.block
    return total


@kernel
def find_owned(window: Window, ledger: Ledger, prices: Prices) -> tuple[int, int]:
    """Return the set of members that only the root needs, and of those that hold a product."""
    price(window, ledger, prices, FALSE)
    owned = dear = 0
    for i in range(1, window.counts[ROOT] + 1):
        if not ledger.needed[i]:
            owned |= 1 << i
            if window.kind[i] == XOR:
                a, b = window.fanin[2 * i] >> 1, window.fanin[2 * i + 1] >> 1
                dear |= ((dear >> a | dear >> b) & 1) << i
            elif window.kind[i] == AND or ledger.holds_product[i]:
                dear |= 1 << i
    return owned, dear


@kernel
def _feed(window: Window, label: Memory, column: Memory, needed: Memory, i: int) -> None:
    for edge in range(2 * i, 2 * i + 2):
        source = window.fanin[edge] >> 1
        needed[source] = 1
        column[source] ^= label[edge] if window.kind[i] == AND else column[i]


@kernel
def _follow_reader(network: Network, window: Window, ledger: Ledger, i: int) -> None:
    """Follow the one outside reader of a member up its tree of XORs."""
    edge = network.first[window.node[i]]
    while window.place[edge >> 1] > window.counts[N_LEAVES]:
        edge = network.after[edge]
    meets_product = False
    for _ in range(STEPS_UP):
        reader = edge >> 1
        # Only the first output is marked: `last` prices differ only where there is one.
        if network.kind[reader] == OUTPUT and network.kind[reader - 1] != OUTPUT:
            ledger.fixed_column[i] = OUTPUT_COLUMN
        if network.kind[reader] != XOR:
            break
        sibling = network.fanin[edge ^ 1] >> 1
        if network.n_fanouts[sibling] == 1 and holds_product(network, sibling):
            meets_product = True
        if network.n_fanouts[reader] != 1:
            break
        edge = network.first[reader]
    if meets_product:
        ledger.open_block[i] = ledger.fixed_column[i]


@kernel
def holds_product(network: Network, node: int) -> bool:
    """Say whether a node is an AND, or an XOR that is seen to be the only reader of one."""
    for _ in range(STEPS_UP):
        if network.kind[node] != XOR:
            break
        a, b = network.fanin[2 * node] >> 1, network.fanin[2 * node + 1] >> 1
        if network.n_fanouts[a] != 1 or (network.n_fanouts[b] == 1 and network.kind[b] == AND):
            a = b
        if network.n_fanouts[a] != 1:
            break
        node = a
    return network.kind[node] == AND
