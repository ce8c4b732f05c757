"""A network with each adder tree rebuilt as additions of one row at a time into one total.

A carry-save adder keeps its inputs, so it needs an ancilla. A ripple of carries can overwrite the
total, if the bits of its row are independent parities, on whose wires the carries ride.
"""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from exact_t import gf2
from exact_t.logic.arithmetic import Term, majority, sorted_into_columns
from exact_t.logic.xag import FALSE, TRUE, Xag
from exact_t.mapper.budget.adder_trees import Adders, AdderTree
from exact_t.mapper.budget.network import Network
from exact_t.mapper.budget.output_sum import output_sum

# The parities that a row adds in each column: one, or two where it begins.
Row = dict[int, list[int]]


# Rows are worth a search of their own if they replace this share of the ANDs, and if they add up
# at most so many bits for each AND.
_LEAST_SHARE = 0.2
_MOST_GROWTH = 4
_AND = Network(2, ((0b10, 0b100),), (0b1000,))


class _Piece(NamedTuple):
    """A network on some parities, whose outputs are the bits from `first_bit` on."""

    network: Network
    inputs: list[int]
    first_bit: int


def in_rows(xag: Xag) -> Xag | None:
    """Return an XAG of the same function that adds row by row. None if adder trees are few."""
    network, nodes = Network.with_nodes(xag)
    found = filter(None, (_tree_by_tree(network, Adders(network, nodes)), _as_one_sum(network)))
    return min((each.to_xag().cleaned() for each in found), key=lambda x: x.n_ands, default=None)


def _as_one_sum(network: Network) -> Network | None:
    if len(network.outputs) < 2 or (found := output_sum(network)) is None:
        return None
    terms, first = found
    if sum(abs(weight).bit_count() for weight, _ in terms[:-1]) > _MOST_GROWTH * len(network.ands):
        return None
    n_bits = first + len(network.outputs)
    piece = _Piece(*_added_in_rows(terms, n_bits), network.first_and)
    outputs = [1 << piece.first_bit + position for position in range(first, n_bits)]
    return _joined(network.n_in, [piece], outputs, piece.first_bit + n_bits)


def _tree_by_tree(network: Network, adders: Adders) -> Network | None:
    """Go back from the outputs, so that a tree is rebuilt when all its readers are known."""
    first_and = network.first_and
    n_bits = first_and + len(network.ands)
    outputs, pieces = list(network.outputs), list[_Piece]()
    needed, ripple, n_rebuilt = gf2.union(outputs), range(0), 0
    for i in reversed(range(len(network.ands))):
        if not needed >> first_and + i & 1:
            continue
        piece = _Piece(_AND, list(network.ands[i]), first_and + i)
        # A ripple may begin with the last carry of the tree before it.
        for tree in () if i in ripple[1:] else adders.trees(i):
            if tree.is_ripple:
                ripple = max(ripple, tree.adders, key=lambda run: i - run.start if i in run else -1)
                continue
            readers = [outputs, *(later.inputs for later in pieces)]
            if _take_out(tree, readers, first_and, n_bits):
                piece = _Piece(*_added_in_rows(tree.terms, max(tree.bits) + 1), n_bits)
                n_bits += len(piece.network.outputs)
                n_rebuilt += len(tree.adders)
                needed = gf2.union(chain(*readers))
                break
        pieces.append(piece)
        needed |= gf2.union(piece.inputs)
    if n_rebuilt <= _LEAST_SHARE * len(network.ands):
        return None
    return _joined(network.n_in, pieces[::-1], outputs, n_bits)


def _take_out(
    tree: AdderTree, readers: Sequence[list[int]], first_and: int, first_new: int
) -> bool:
    """Rewrite some parities in new bits for the tree's, if that frees them all of its adders."""
    adders = sum(1 << first_and + i for i in tree.adders)
    ands = adders | sum(1 << first_and + i for i in tree.products)
    zeros: dict[int, int] = {}  # old bit ⊕ new bit, in echelon form by the last of the tree's ANDs

    def reduced(parity: int) -> int:
        while zero := zeros.get((parity & ands).bit_length()):
            parity ^= zero
        return parity

    for position, parity in tree.bits.items():
        if (zero := reduced(parity ^ 1 << first_new + position)) & ands:
            zeros[(zero & ands).bit_length()] = zero
    if any(parity & adders for _, parity in tree.terms) or any(
        reduced(parity) & adders for parity in chain(*readers)
    ):
        return False
    for parities in readers:
        parities[:] = map(reduced, parities)
    return True


def _joined(n_in: int, pieces: Sequence[_Piece], outputs: list[int], n_bits: int) -> Network:
    image = [1 << bit for bit in range(n_in + 1)] + [0] * (n_bits - n_in - 1)
    ands: list[tuple[int, int]] = []
    for piece, inputs, first_bit in pieces:
        own = [1, *gf2.multiply(inputs, image)]
        own += [2 << n_in + len(ands) + i for i in range(len(piece.ands))]
        ands += [(gf2.combine(own, a), gf2.combine(own, b)) for a, b in piece.ands]
        image[first_bit : first_bit + len(piece.outputs)] = gf2.multiply(piece.outputs, own)
    return Network(n_in, tuple(ands), tuple(gf2.multiply(outputs, image)))


def _added_in_rows(terms: Sequence[Term], width: int) -> tuple[Network, list[int]]:
    """Return the network that adds up some terms, and the parity that each input of it is."""
    *columns, top = _columns(terms, width)
    parities = list(dict.fromkeys(p & ~1 for column in (*columns, top) for p in column if p > 1))
    xag = Xag(len(parities))
    literal = {0: FALSE, **dict(zip(parities, xag.inputs, strict=True))}
    total, most = [FALSE] * width, 0
    for row in _rows(columns):
        most += sum(len(bits) << position for position, bits in row.items())
        carry = FALSE
        for position in range(min(row), min(width, most.bit_length())):
            bit, *more = [literal[p & ~1] ^ p & 1 for p in row.get(position, [0])]
            held, carry = total[position], more[0] if more else carry
            total[position] = xag.xor(held, xag.xor(carry, bit))
            carry = majority(xag, held, carry, bit)
    total[-1] = xag.xor_all([total[-1], *(literal[p & ~1] ^ p & 1 for p in top)])
    xag.outputs = total
    return Network.of(xag.cleaned()), parities


def _columns(terms: Sequence[Term], width: int) -> list[list[int]]:
    """A constant has no wire to carry on, so it is folded in where it can be: p + 1 = ¬p + 2p."""
    queues, constant = sorted_into_columns(terms, width)
    columns = [list(queue) for queue in queues]
    for position, column in enumerate(columns):
        if constant >> position & 1 and column and position + 1 < width:
            columns[position + 1].append(column[0])
            column[0] ^= 1
        elif constant >> position & 1:
            column.append(TRUE)
    return columns


def _rows(columns: list[list[int]]) -> list[Row]:
    """Empty the columns into rows of independent parities. Those that end lowest come first."""
    rows = []
    while filled := [position for position, column in enumerate(columns) if column]:
        span, row = gf2.Span(), Row()
        # The shortest columns have the least choice. The lowest one also gives a carry in.
        for position in [*sorted(filled, key=lambda p: len(columns[p])), None]:
            position = min(row) if position is None else position
            for parity in columns[position]:
                if span.add(parity >> 1) or parity == TRUE:
                    columns[position].remove(parity)
                    row.setdefault(position, []).append(parity)
                    break
        rows.append(row)
    return sorted(rows, key=max, reverse=True)[::-1]
