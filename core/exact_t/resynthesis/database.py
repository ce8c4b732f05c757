"""Cheap XAGs for every function of up to 5 inputs, stored by affine class."""

import json
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from exact_t import gf2
from exact_t.errors import ExactTError
from exact_t.logic.truth_tables import all_ones, variable_tables
from exact_t.logic.xag import TRUE, Xag
from exact_t.resynthesis.affine_classes import N_CLASSES, N_INPUTS, Signature, match, signature
from exact_t.resynthesis.prices import Prices, Shape

VERSION = 1
PATH = Path(__file__).with_name("database.json")

AFFINE_TABLES = (all_ones(N_INPUTS), *variable_tables(N_INPUTS))


class Entry(NamedTuple):
    """An XAG as its ANDs. A sum is a set: bit 0 is the constant 1, then inputs, then ANDs."""

    products: tuple[tuple[int, int], ...]
    output: int
    shape: Shape

    def table(self) -> int:
        """Return the truth table."""
        tables = list(AFFINE_TABLES)
        for a, b in self.products:
            tables.append(gf2.combine(tables, a) & gf2.combine(tables, b))
        return gf2.combine(tables, self.output)


def cheapest_entry(table: int, prices: Prices) -> Entry:
    """Return the cheapest stored XAG in the class of a function of 5 inputs."""
    return min(_entries_of(table), key=lambda entry: entry.shape.price(prices))


def append_function(xag: Xag, table: int, inputs: Sequence[int], prices: Prices) -> int:
    """Build a function of up to 5 literals from the database, and return its literal.

    >>> xag = Xag(3)
    >>> xag.outputs = [append_function(xag, 0b11101000, xag.inputs, Prices(1, 1, 1, 1))]
    >>> xag.n_ands, xag.evaluate(0b101), xag.evaluate(0b100)
    (1, 1, 0)
    """
    products, output = _recipe(widened(table, len(inputs)), len(inputs), prices)
    terms = [TRUE, *inputs, *[0] * (N_INPUTS - len(inputs))]
    for a, b in products:
        terms.append(xag.and_(append_sum(xag, terms, a), append_sum(xag, terms, b)))
    return append_sum(xag, terms, output)


def append_sum(xag: Xag, terms: Sequence[int], choice: int) -> int:
    """Return the literal of the XOR of the chosen terms."""
    return xag.xor_all(terms[i] for i in gf2.bits(choice))


def widened(table: int, n_in: int) -> int:
    """Return the table of a function of `n_in` inputs as a function of 5."""
    return table * (all_ones(N_INPUTS) // all_ones(n_in))


def serialized(entries: Sequence[Entry]) -> str:
    """Return the text of a database."""
    rows = ",\n".join(json.dumps(entry) for entry in entries)
    return f'{{"version": {VERSION}, "entries": [\n{rows}\n]}}\n'


def parse(text: str) -> dict[Signature, list[Entry]]:
    """Return the entries of a database by class, or refuse it if a class is missing."""
    classes: dict[Signature, list[Entry]] = {}
    try:
        content = json.loads(text)
        for products, output, shape in content["entries"] if content["version"] == VERSION else ():
            entry = Entry(tuple((a, b) for a, b in products), output, Shape(*shape))
            classes.setdefault(signature(entry.table()), []).append(entry)
    except (ValueError, LookupError, TypeError):
        classes.clear()
    if len(classes) != N_CLASSES:
        raise ExactTError(f"{PATH.name} is damaged or of another version: reinstall exact-t")
    return classes


@cache
def _classes() -> dict[Signature, list[Entry]]:
    return parse(PATH.read_text(encoding="utf-8"))


@lru_cache(maxsize=1 << 14)
def _entries_of(table: int) -> list[Entry]:
    return _classes()[signature(table)]


@lru_cache(maxsize=1 << 12)
def _recipe(table: int, n_in: int, prices: Prices) -> tuple[list[tuple[int, int]], int]:
    """Return the products and the output of the cheapest entry, over the function's own inputs."""
    entry = cheapest_entry(table, prices)
    substitution = match(table, entry.table()) or []
    image = [1, *[form & (2 << n_in) - 1 for form in substitution]]
    tables, products = list(AFFINE_TABLES), []
    for a, b in entry.products:
        a, b = gf2.combine(image, a), gf2.combine(image, b)
        # a·b = a·(a + b + 1) = b·(a + b + 1): take the two with the fewest terms.
        a, b, _ = sorted((a, b, a ^ b ^ 1), key=lambda operand: (operand >> 1).bit_count())
        image.append(1 << len(tables))
        tables.append(gf2.combine(tables, a) & gf2.combine(tables, b))
        products.append((a, b))
    output = gf2.solve(tables, table)
    if output is None:
        raise ExactTError(f"{PATH.name} has no XAG for the function {table:#010x}")
    return products, output
