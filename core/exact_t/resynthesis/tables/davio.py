"""Davio expansion for tables with structure, where parts repeat up to XORs."""

from exact_t import gf2
from exact_t.logic.truth_tables import all_ones, variable_tables
from exact_t.logic.xag import TRUE, Xag
from exact_t.resynthesis.database import append_sum
from exact_t.resynthesis.tables.specifications import Specification, translated


class _TooLargeError(Exception):
    """The expansion has passed its limit of ANDs."""


def davio_xag(spec: Specification, order: list[int], max_ands: int) -> Xag | None:
    """Expand by f = g + x·h in an order of the inputs, or give up past `max_ands`.

    A part that is an XOR of parts already built, on the rows that occur, costs nothing.
    """
    expansion = _Expansion(spec.n_in, order, max_ands)
    try:
        sums = [expansion.build(table, spec.care, 0) for table in spec.tables]
    except _TooLargeError:
        return None
    expansion.xag.outputs = [expansion.literal(terms) for terms in sums]
    return expansion.xag.cleaned()


class _Expansion:
    """An XAG under construction. A *sum* is a set of terms: the constant, inputs and ANDs."""

    def __init__(self, n_in: int, order: list[int], max_ands: int) -> None:
        self.xag, self._order, self._max_terms = Xag(n_in), order, 1 + n_in + max_ands
        self._literals = [TRUE, *self.xag.inputs]
        self._tables = [all_ones(n_in), *variable_tables(n_in)]
        self._spans: dict[int, tuple[gf2.Span, list[int]]] = {}  # by the rows that occur
        self._built: dict[int, int] = {}  # the literals of sums

    def build(self, table: int, care: int, depth: int) -> int:
        """Return a sum for a table that ignores the first `depth` inputs of the order."""
        if (terms := self._known(table, care)) is not None:
            return terms
        i, n_in = self._order[depth], self.xag.n_in

        def spread(rows: int, half: int) -> int:
            return rows & half | translated(rows & half, 1 << i, n_in)

        if not (table ^ translated(table, 1 << i, n_in)) & care & translated(care, 1 << i, n_in):
            return self.build(spread(table, care), spread(care, care), depth + 1)
        halves = [~self._tables[i + 1], self._tables[i + 1]]
        cofactors = [(spread(table, half), spread(care, half)) for half in halves]
        side = int(self._known(*cofactors[0]) is None and self._known(*cofactors[1]) is not None)
        g = self.build(*cofactors[side], depth + 1)
        rest = spread(table ^ gf2.combine(self._tables, g), halves[1 - side])
        h = self.build(rest, cofactors[1 - side][1], depth + 1)
        if len(self._tables) >= self._max_terms:
            raise _TooLargeError
        self._literals.append(self.xag.and_(self.xag.inputs[i] ^ side, self.literal(h)))
        self._tables.append(halves[1 - side] & gf2.combine(self._tables, h))
        return g ^ 1 << len(self._tables) - 1

    def literal(self, terms: int) -> int:
        """Return the literal of a sum, starting from those sums built before that are nearest."""
        rest, literals = terms, []
        while self._built:
            nearest = min(self._built, key=lambda built: (built ^ rest).bit_count())
            if (nearest ^ rest).bit_count() + 1 >= rest.bit_count():
                break
            rest ^= nearest
            literals.append(self._built[nearest])
        literals.append(append_sum(self.xag, self._literals, rest))
        return self._built.setdefault(terms, self.xag.xor_all(literals))

    def _known(self, table: int, care: int) -> int | None:
        span, members = self._spans.setdefault(care, (gf2.Span(), []))
        for i in range(members[-1] + 1 if members else 0, len(self._tables)):
            if span.add(self._tables[i] & care):
                members.append(i)
        choice = span.coordinates(table & care)
        return None if choice is None else sum(1 << members[k] for k in gf2.bits(choice))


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
