"""An XAG that kernels edit in place, with the fanouts of each node.

Edge 2n and edge 2n + 1 are the fanins of node n. The edges that read a node form a doubly
linked list, in which 0 is the end. Each output is a node with one edge.
"""

from typing import NamedTuple

from exact_t.compiled import kernel
from exact_t.logic.xag import FALSE, Xag
from exact_t.resynthesis.walk.words import Memory

XOR, AND, INPUT, OUTPUT, UNUSED = range(5)


class Network(NamedTuple):
    """The nodes and edges. The unused nodes are chained through `first`, from `spare[0]`."""

    kind: Memory
    fanin: Memory  # of an edge: the literal that it reads
    n_fanouts: Memory
    first: Memory  # of a node: the first edge that reads it
    after: Memory
    before: Memory
    spare: Memory  # the first unused node, and how many there are


def flatten(xag: Xag, n_spare: int) -> tuple[list[int], list[int]]:
    """Return the kinds and fanins of a network: the nodes of the XAG, its outputs, then spares."""
    kind = [INPUT] * (xag.n_in + 1) + list(xag.is_and[xag.n_in + 1 :])
    kind += [OUTPUT] * len(xag.outputs) + [UNUSED] * n_spare
    fanin = [FALSE] * (2 * len(kind))
    fanin[0 : 2 * (len(xag) + len(xag.outputs)) : 2] = xag.left + xag.outputs
    fanin[1 : 2 * len(xag) : 2] = xag.right
    return kind, fanin


def unflatten(kind: list[int], fanin: list[int]) -> Xag:
    """Return the XAG of a network, whose nodes may be in any order."""
    xag = Xag(kind.count(INPUT) - 1)
    image = [FALSE, *xag.inputs] + [-1] * (len(kind) - xag.n_in - 1)
    for literal in [fanin[2 * node] for node, k in enumerate(kind) if k == OUTPUT]:
        stack = [literal >> 1]
        while image[literal >> 1] < 0:
            node = stack[-1]
            a, b = fanin[2 * node], fanin[2 * node + 1]
            if image[a >> 1] < 0 or image[b >> 1] < 0:
                stack.append(a >> 1 if image[a >> 1] < 0 else b >> 1)
            else:
                build = xag.and_ if kind[node] == AND else xag.xor
                image[stack.pop()] = build(image[a >> 1] ^ a & 1, image[b >> 1] ^ b & 1)
        xag.outputs.append(image[literal >> 1] ^ literal & 1)
    return xag if 0 not in xag.used_nodes()[xag.n_in + 1 :] else xag.cleaned()


@kernel
def link(network: Network, n_nodes: int) -> None:
    """Fill in the fanouts and the unused nodes, which start as zeros."""
    for node in range(n_nodes - 1, 0, -1):
        kind = network.kind[node]
        if kind == UNUSED:
            _retire(network, node)
        elif kind != INPUT:
            for edge in range(2 * node, 2 * node + (1 if kind == OUTPUT else 2)):
                _connect(network, edge, network.fanin[edge])


@kernel
def add_gate(network: Network, kind: int, a: int, b: int) -> int:
    """Turn an unused node into a gate, and return it."""
    node = network.spare[0]
    network.spare[0] = network.first[node]
    network.spare[1] -= 1
    network.first[node] = 0
    network.kind[node] = kind
    _connect(network, 2 * node, a)
    _connect(network, 2 * node + 1, b)
    return node


@kernel
def replace(network: Network, node: int, literal: int) -> None:
    """Let all that read a gate read a literal instead, and drop the gates that fall out of use."""
    while network.first[node]:
        edge = network.first[node]
        _disconnect(network, edge)
        _connect(network, edge, literal ^ network.fanin[edge] & 1)
    while node:  # The gates still to drop are chained through `first`.
        waiting = network.first[node]
        for edge in range(2 * node, 2 * node + 2):
            _disconnect(network, edge)
            source = network.fanin[edge] >> 1
            if network.n_fanouts[source] == 0 and network.kind[source] <= AND:
                network.first[source] = waiting
                waiting = source
        _retire(network, node)
        node = waiting


@kernel
def _retire(network: Network, node: int) -> None:
    network.kind[node] = UNUSED
    network.first[node] = network.spare[0]
    network.spare[0] = node
    network.spare[1] += 1


@kernel
def _connect(network: Network, edge: int, literal: int) -> None:
    source = literal >> 1
    network.fanin[edge] = literal
    network.after[edge] = network.first[source]
    network.before[edge] = 0
    network.before[network.first[source]] = edge
    network.first[source] = edge
    network.n_fanouts[source] += 1


@kernel
def _disconnect(network: Network, edge: int) -> None:
    source = network.fanin[edge] >> 1
    before, after = network.before[edge], network.after[edge]
    if before:
        network.after[before] = after
    else:
        network.first[source] = after
    network.before[after] = before
    network.n_fanouts[source] -= 1
