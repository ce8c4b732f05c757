"""A window: the gates around a root that are functions of one small cut, with truth tables.

No leaf of the cut depends on the root, so what holds for all values of the leaves holds in the
network. The tables list all values of the first `LOG_WIDTH` leaves and only sample the others:
`can_replace_root` goes through the rest before a move is made.
"""

from typing import NamedTuple

from exact_t.compiled import kernel
from exact_t.resynthesis.walk.network import AND, INPUT, Network
from exact_t.resynthesis.walk.words import (
    LANE,
    LOG_WIDTH,
    WIDTH,
    Memory,
    integers,
    shifted,
    wide,
    wide_words,
)

MAX_LEAVES = 15
MAX_GATES_BELOW = 46
MAX_MEMBERS = 62  # A set of members fits a lane.
CAPACITY = 128  # The members, and the gates of a replacement.
FANOUTS_SCANNED = 16

N_LEAVES, SIZE, ROOT, END = range(4)
ONES, CARE = range(2)
_LEAF, _INNER = -1, -2  # Places of nodes while the cut grows.


class Window(NamedTuple):
    """Members in topological order: the constant, the leaves, the gates, then proposed gates."""

    place: Memory  # of a node of the network: its member, or 0
    node: Memory
    kind: Memory
    fanin: Memory  # literals of members
    above: Memory  # whether a member depends on the root, which itself does not
    n_outside: Memory  # how many fanouts of a member are not in the window
    table: Memory
    counts: Memory  # N_LEAVES; SIZE, the members; ROOT; END, which counts proposed gates too
    masks: Memory  # ONES; CARE, the rows on which the root can be seen from outside


@kernel
def draw(state: Memory, bound: int) -> int:
    """Return a number below `bound` from the Lehmer generator, whose state is never 0."""
    state[0] = state[0] * 48271 % 2147483647
    return state[0] * bound >> 31


@kernel
def open_window(network: Network, window: Window, root: int, n_leaves: int, rng: Memory) -> None:
    """Make this the window of a gate, on a cut of at most `n_leaves` leaves."""
    for i in range(1, window.counts[SIZE]):
        window.place[window.node[i]] = 0
    leaves, inner = integers(MAX_LEAVES + 4), integers(MAX_GATES_BELOW)
    n_leaves, n_inner = _grow_cut(network, window.place, root, n_leaves, leaves, inner, rng)
    window.counts[N_LEAVES] = n_leaves
    window.counts[SIZE] = window.counts[END] = n_leaves + 1
    window.counts[ROOT] = -1
    _fill_leaf_tables(window, rng)
    for i in range(1, n_leaves + 1):
        window.node[i], window.kind[i], window.above[i] = leaves[i - 1], INPUT, 0
        window.place[leaves[i - 1]] = i
        window.n_outside[i] = network.n_fanouts[leaves[i - 1]]
    waiting = n_inner
    while waiting:
        for i in range(n_inner - 1, -1, -1):
            if window.place[inner[i]] == _INNER and _is_fed(network, window.place, inner[i]):
                _admit(network, window, inner[i])
                waiting -= 1
                if inner[i] == root:
                    window.counts[ROOT] = window.place[root]
    _admit_fanouts(network, window)
    flipped = window.table[window.counts[ROOT]] ^ window.masks[ONES]
    window.masks[CARE] = _changes(window, window.table, wide_words(MAX_MEMBERS), flipped)


@kernel
def append_gate(window: Window, kind: int, a: int, b: int) -> int:
    """Put a gate on two literals at the end of the window, and return its literal."""
    i = window.counts[END]
    window.counts[END] = i + 1
    window.kind[i], window.fanin[2 * i], window.fanin[2 * i + 1] = kind, a, b
    window.above[i] = 0
    window.table[i] = _gate_table(window, window.table, i)
    return 2 * i


@kernel
def can_replace_root(window: Window, literal: int) -> bool:
    """Check on every value of the leaves that no reader outside could tell the literal from it."""
    ones, root, n_leaves = window.masks[ONES], window.counts[ROOT], window.counts[N_LEAVES]
    old, new = wide_words(CAPACITY), wide_words(CAPACITY)
    for flips in range(1, 1 << max(0, n_leaves - LOG_WIDTH)):
        for i in range(1, n_leaves + 1):
            old[i] = window.table[i] ^ ones if flips << LOG_WIDTH + 1 >> i & 1 else window.table[i]
        for i in range(n_leaves + 1, window.counts[END]):
            old[i] = _gate_table(window, old, i)
        table = old[literal >> 1] ^ ones if literal & 1 else old[literal >> 1]
        if table ^ old[root] and _changes(window, old, new, table):
            return False
    return True


@kernel
def _fill_leaf_tables(window: Window, rng: Memory) -> None:
    ones = wide(1, 0)
    for i in range(1, min(window.counts[N_LEAVES], LOG_WIDTH) + 1):
        n_rows = 1 << i - 1
        for j in range(1, i):
            window.table[j] |= shifted(window.table[j], n_rows)
        window.table[i] = shifted(ones, n_rows)
        ones |= window.table[i]
    window.masks[ONES] = ones
    for i in range(LOG_WIDTH + 1, window.counts[N_LEAVES] + 1):
        window.table[i] = wide(0, 0)
        for j in range(WIDTH // LANE):
            window.table[i] |= wide(draw(rng, 1 << 31) << 32 | draw(rng, 1 << 31), j)


@kernel
def _gate_table(window: Window, tables: Memory, i: int) -> int:
    a, b = window.fanin[2 * i], window.fanin[2 * i + 1]
    x = tables[a >> 1] ^ window.masks[ONES] if a & 1 else tables[a >> 1]
    y = tables[b >> 1] ^ window.masks[ONES] if b & 1 else tables[b >> 1]
    return x & y if window.kind[i] == AND else x ^ y


@kernel
def _grow_cut(
    network: Network,
    place: Memory,
    root: int,
    most: int,
    leaves: Memory,
    inner: Memory,
    rng: Memory,
) -> tuple[int, int]:
    """Expand the leaf that adds the fewest leaves, for as long as the cut stays small."""
    leaves[0], place[root] = root, _LEAF
    n_leaves, n_inner, top = 1, 0, root
    # While a gate has one fanout, the other fanin of that fanout cannot depend on the root.
    while n_leaves < 3 and network.n_fanouts[top] == 1 and draw(rng, 2):
        edge = network.first[top]
        top, sibling = edge >> 1, network.fanin[edge ^ 1] >> 1
        if network.kind[top] > AND:
            break
        if sibling and not place[sibling]:
            leaves[n_leaves], place[sibling] = sibling, _LEAF
            n_leaves += 1
    chosen = 0
    while chosen >= 0:
        node = leaves[chosen]
        inner[n_inner], place[node] = node, _INNER
        n_inner += 1
        n_leaves -= 1
        leaves[chosen] = leaves[n_leaves]
        for edge in range(2 * node, 2 * node + 2):
            source = network.fanin[edge] >> 1
            if source and not place[source]:
                leaves[n_leaves], place[source] = source, _LEAF
                n_leaves += 1
        chosen, best = -1, 1 << 30
        for i in range(n_leaves if n_inner < MAX_GATES_BELOW else 0):
            node = leaves[i]
            if network.kind[node] <= AND:
                a, b = network.fanin[2 * node] >> 1, network.fanin[2 * node + 1] >> 1
                growth = (place[a] == 0) + (place[b] == 0) - 1
                score = 64 * growth + 2 * min(network.n_fanouts[node], 12) + draw(rng, 16)
                if n_leaves + growth <= most and score < best:
                    chosen, best = i, score
    return n_leaves, n_inner


@kernel
def _is_fed(network: Network, place: Memory, node: int) -> bool:
    a, b = network.fanin[2 * node] >> 1, network.fanin[2 * node + 1] >> 1
    return (place[a] > 0 or a == 0) and (place[b] > 0 or b == 0)


@kernel
def _admit(network: Network, window: Window, node: int) -> None:
    a, b = network.fanin[2 * node], network.fanin[2 * node + 1]
    x, y = window.place[a >> 1], window.place[b >> 1]
    i = append_gate(window, network.kind[node], 2 * x | a & 1, 2 * y | b & 1) >> 1
    root = window.counts[ROOT]
    window.above[i] = window.above[x] | window.above[y] | (x == root) | (y == root)
    window.node[i], window.place[node], window.counts[SIZE] = node, i, i + 1
    window.n_outside[i] = network.n_fanouts[node]
    window.n_outside[x] -= 1
    window.n_outside[y] -= 1


@kernel
def _admit_fanouts(network: Network, window: Window) -> None:
    i = 1
    while i < window.counts[SIZE]:
        edge = network.first[window.node[i]]
        for _ in range(FANOUTS_SCANNED):
            if edge == 0 or window.n_outside[i] == 0 or window.counts[SIZE] == MAX_MEMBERS:
                break
            node = edge >> 1
            is_new_gate = network.kind[node] <= AND and window.place[node] == 0
            if is_new_gate and _is_fed(network, window.place, node):
                _admit(network, window, node)
            edge = network.after[edge]
        i += 1


@kernel
def _changes(window: Window, old: Memory, new: Memory, root_table: int) -> int:
    """Return the rows on which another table for the root changes what is read from outside."""
    root = window.counts[ROOT]
    if window.n_outside[root]:
        return root_table ^ old[root]
    changes = wide(0, 0)
    for i in range(window.counts[SIZE]):
        new[i] = root_table if i == root else old[i]
        if window.above[i]:
            new[i] = _gate_table(window, new, i)
            if window.n_outside[i]:
                changes |= new[i] ^ old[i]
    return changes
