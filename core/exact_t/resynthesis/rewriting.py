"""Cut rewriting: replace the gates above a cut of up to 5 leaves by the database's."""

from exact_t.logic.truth_tables import xag_tables
from exact_t.logic.xag import Xag
from exact_t.resynthesis.affine_classes import N_INPUTS
from exact_t.resynthesis.cones import Cone, cut_out, reader_counts, with_cones
from exact_t.resynthesis.database import append_function, cheapest_entry, widened
from exact_t.resynthesis.prices import Prices, inner_prices, price_of

MAX_CONE_GATES = 40
MAX_PASSING_LEAVES = N_INPUTS + 3  # A cut may grow this far on its way to a reconvergence.


def rewrite(xag: Xag, prices: Prices) -> Xag:
    """Return the XAG with cones replaced wherever that is cheaper. Every gate must be in use."""
    readers, prices = reader_counts(xag), inner_prices(prices)
    cones: dict[int, Cone] = {}
    replaced = bytearray(len(xag))
    for root in reversed(xag.gates):
        if replaced[root] or not (cut := _largest_cut(xag, readers, root)):
            continue
        leaves, gates = cut
        old = cut_out(xag, leaves, gates).xag
        (table,), old_price = xag_tables(old), price_of(old, prices)
        if cheapest_entry(widened(table, len(leaves)), prices).shape.price(prices) < old_price:
            new = Xag(len(leaves))
            new.outputs = [append_function(new, table, new.inputs, prices)]
            if price_of(new, prices) < old_price:
                cones[root] = Cone(leaves, new)
                for node in gates:
                    replaced[node] = 1
    return with_cones(xag, cones)


def _largest_cut(xag: Xag, readers: list[int], root: int) -> tuple[list[int], list[int]] | None:
    """Grow a cone of gates that only the root needs. Return its last small cut, with the gates.

    A cone with one AND, or one that is a tree, is as cheap as it can be, and is not returned.
    """
    left, right = xag.left, xag.right
    unread = {root: 0}  # of each leaf: its readers outside the cone
    gates: list[int] = []
    n_ands, best = 0, None
    while len(gates) < MAX_CONE_GATES and len(unread) <= MAX_PASSING_LEAVES:
        owned = [leaf for leaf, count in unread.items() if not count and leaf > xag.n_in]
        if not owned:
            break
        node = max(owned, key=lambda n: (left[n] >> 1 in unread) + (right[n] >> 1 in unread))
        del unread[node]
        for source in (left[node] >> 1, right[node] >> 1):
            unread[source] = unread.get(source, readers[source]) - 1
        gates.append(node)
        n_ands += xag.is_and[node]
        if n_ands > 1 and len(unread) <= min(N_INPUTS, len(gates)):
            best = (list(unread), gates[:])
    return best
