"""Davio expansion for tables with structure, where parts repeat up to XORs."""

from exact_t import gf2
from exact_t.logic.truth_tables import all_ones, variable_tables
from exact_t.logic.xag import TRUE, Xag
from exact_t.resynthesis.database import append_sum
from exact_t.resynthesis.tables.specifications import Specification, translated


def davio_xag(spec: Specification, order: list[int], max_ands: int) -> Xag | None:
    """Expand by f = g + x·h in an order of the inputs, or give up past `max_ands`.

    A part that is an XOR of parts already built, on the rows that occur, costs nothing.
    """
    xag, variables = Xag(spec.n_in), variable_tables(spec.n_in)
    literals, tables = [TRUE, *xag.inputs], [all_ones(spec.n_in), *variables]
    spans: dict[int, tuple[gf2.Span, list[int]]] = {}

    def known(table: int, care: int) -> int | None:
        span, members = spans.setdefault(care, (gf2.Span(), []))
        for i in range(members[-1] + 1 if members else 0, len(tables)):
            if span.add(tables[i] & care):
                members.append(i)
        choice = span.coordinates(table & care)
        return None if choice is None else sum(1 << members[k] for k in gf2.bits(choice))

    def spread(table: int, i: int, half: int) -> int:
        return table & half | translated(table & half, 1 << i, spec.n_in)

    def build(table: int, care: int, depth: int) -> int | None:
        """Return a set of literals whose XOR is the table, which ignores the inputs expanded."""
        if (choice := known(table, care)) is not None or len(tables) > max_ands + spec.n_in:
            return choice
        i = order[depth]
        halves = [~variables[i], variables[i]]
        if (
            not (table ^ translated(table, 1 << i, spec.n_in))
            & care
            & translated(care, 1 << i, spec.n_in)
        ):
            return build(spread(table, i, care), spread(care, i, care), depth + 1)
        cofactors = [(spread(table, i, half), spread(care, i, half)) for half in halves]
        side = int(known(*cofactors[0]) is None and known(*cofactors[1]) is not None)
        g = build(*cofactors[side], depth + 1)
        if g is None:
            return None
        rest = spread(table ^ gf2.combine(tables, g), i, halves[1 - side])
        h = build(rest, cofactors[1 - side][1], depth + 1)
        if h is None:
            return None
        literals.append(xag.and_(xag.inputs[i] ^ side, append_sum(xag, literals, h)))
        tables.append(halves[1 - side] & gf2.combine(tables, h))
        return g ^ 1 << len(tables) - 1

    for table in spec.tables:
        choice = build(table, spec.care, 0)
        if choice is None:
            return None
        xag.outputs.append(append_sum(xag, literals, choice))
    return xag.cleaned()


def orders_to_try(spec: Specification) -> list[list[int]]:
    """Return orders of the inputs: reversed, by influence, with halves interleaved, as given."""
    given = list(range(spec.n_in))
    interleaved = sorted(given, key=lambda i: i % ((spec.n_in + 1) // 2))
    influence = [
        sum((table ^ translated(table, 1 << i, spec.n_in)).bit_count() for table in spec.tables)
        for i in given
    ]
    by_influence = sorted(given, key=lambda i: -influence[i])
    orders = [given[::-1], by_influence, interleaved[::-1], given]
    return [order for k, order in enumerate(orders) if order not in orders[:k]]
