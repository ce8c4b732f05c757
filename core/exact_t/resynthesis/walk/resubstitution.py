"""Resubstitution: a walk over the networks that differ by one gate's definition.

Moves that leave the price as it is are taken too: they lead to those that save T gates. Moves
that raise it are not. They would fill the windows with XORs, and a full window sees less.
"""

from typing import Any, NamedTuple

from exact_t.compiled import compiled, kernel
from exact_t.logic.xag import Xag
from exact_t.resynthesis.prices import Prices
from exact_t.resynthesis.walk.equations import MAX_RELATIONS, Equations
from exact_t.resynthesis.walk.moves import NO_MOVE, Workspace, find_move
from exact_t.resynthesis.walk.network import (
    AND,
    INPUT,
    Network,
    add_gate,
    flatten,
    link,
    replace,
    unflatten,
)
from exact_t.resynthesis.walk.window_prices import (
    Ledger,
    find_owned,
    holds_product,
    open_ledger,
    price,
)
from exact_t.resynthesis.walk.windows import (
    CAPACITY,
    END,
    ROOT,
    SIZE,
    Window,
    draw,
    open_window,
)
from exact_t.resynthesis.walk.words import LANE, WIDTH, borrowed, integers, wide_words

XOR_RARITY = 3  # An XOR that holds no product is visited in one sweep of this many.


class Walk(NamedTuple):
    """How long and how widely to search."""

    n_sweeps: int  # visits to each gate
    n_leaves: int  # the most that a window has; at most `windows.MAX_LEAVES`


def resubstitute(xag: Xag, prices: Prices, walk: Walk, seed: int, use_numba: bool) -> Xag:
    """Return an XAG of the same function after a walk. Every gate of `xag` must be in use.

    The result is the same with numba and without.
    """
    kind, fanin = flatten(xag, len(xag.gates) // 2 + 2 * CAPACITY)
    n_nodes, state = len(kind), 1 + seed % 2147483646
    sizes = [size * n_nodes for size in (1, 1, 2, 2, 1)]  # of the other arrays of `_walk`
    if not use_numba:
        rest = [[0] * size for size in sizes]
        _walk(prices, walk, state, kind, fanin, *rest)
        return unflatten(kind, fanin)

    import numpy as np

    import exact_t.resynthesis.walk.compiled_words  # noqa: F401

    arrays = [np.array(values, np.int64) for values in (kind, fanin)]
    arrays += [np.zeros(size, np.int64) for size in sizes]
    compiled(_walk)(prices, walk, state, *arrays)
    return unflatten(arrays[0].tolist(), arrays[1].tolist())


@kernel
def _walk(
    prices: Prices,
    walk: Walk,
    state: int,
    kind: Any,
    fanin: Any,
    n_fanouts: Any,
    first: Any,
    after: Any,
    before: Any,
    place: Any,
) -> None:
    network = Network(
        borrowed(kind),
        borrowed(fanin),
        borrowed(n_fanouts),
        borrowed(first),
        borrowed(after),
        borrowed(before),
        integers(2),
    )
    window = Window(
        place=borrowed(place),
        node=integers(CAPACITY),
        kind=integers(CAPACITY),
        fanin=integers(2 * CAPACITY),
        above=integers(CAPACITY),
        n_outside=integers(CAPACITY),
        table=wide_words(CAPACITY),
        counts=integers(4),
        masks=wide_words(2),
    )
    ledger = Ledger(
        label=integers(3 * CAPACITY),
        fixed_column=integers(CAPACITY),
        fixed_need=integers(CAPACITY),
        column=integers(CAPACITY),
        needed=integers(CAPACITY),
        holds_product=integers(CAPACITY),
        open_block=integers(CAPACITY),
    )
    equations = Equations(
        row=wide_words(WIDTH + 1),
        solution=wide_words(WIDTH + 1),
        pivots=integers(WIDTH),
        relations=wide_words(MAX_RELATIONS),
        basis=integers(LANE),
        counts=integers(4),
    )
    rng = integers(1)
    rng[0] = state
    window.kind[0] = INPUT
    for i in range(3 * CAPACITY):
        ledger.label[i] = 2 + draw(rng, 1 << 30)
    link(network, len(kind))
    space = Workspace(window, ledger, equations, prices, rng)
    for _ in range(walk.n_sweeps):
        for node in range(len(kind)):
            if network.kind[node] > AND or network.spare[1] < CAPACITY:
                continue
            if holds_product(network, node) or draw(rng, XOR_RARITY) == 0:
                _visit(network, space, node, walk.n_leaves)


@kernel
def _visit(network: Network, space: Workspace, node: int, most_leaves: int) -> None:
    """Look for a move on a gate, and make it if it costs no more."""
    window, prices, rng = space.window, space.prices, space.rng
    n_leaves = most_leaves - draw(rng, most_leaves // 2 - 1)
    open_window(network, window, node, n_leaves, rng)
    open_ledger(network, window, space.ledger)
    owned, dear = find_owned(window, space.ledger, prices)
    limit = price(window, space.ledger, prices, 2 * window.counts[ROOT])
    literal = find_move(space, owned, dear, limit)
    if literal != NO_MOVE:
        _make_move(network, window, space.ledger, literal)


@kernel
def _make_move(network: Network, window: Window, ledger: Ledger, literal: int) -> None:
    """Copy into the network the proposed gates that the literal, priced last, needs."""
    node = window.node
    for i in range(window.counts[SIZE], window.counts[END]):
        if ledger.needed[i]:
            a, b = window.fanin[2 * i], window.fanin[2 * i + 1]
            a, b = 2 * node[a >> 1] | a & 1, 2 * node[b >> 1] | b & 1
            node[i] = add_gate(network, window.kind[i], a, b)
    replace(network, node[window.counts[ROOT]], 2 * node[literal >> 1] | literal & 1)
