"""Truth tables as integers: bit x is the value on input x."""

from collections.abc import Sequence
from functools import cache

from exact_t import gf2
from exact_t.logic.xag import FALSE, Xag


def all_ones(n_in: int) -> int:
    """Return the table of the constant 1."""
    return (1 << (1 << n_in)) - 1


@cache
def variable_tables(n_in: int) -> tuple[int, ...]:
    """Return the table of each input.

    >>> [f"{table:04b}" for table in variable_tables(2)]
    ['1010', '1100']
    """
    tables: list[int] = []
    for n in range(n_in):
        tables = [table | table << (1 << n) for table in tables] + [all_ones(n) << (1 << n)]
    return tuple(tables)


def algebraic_normal_form(table: int, n_in: int) -> int:
    """Return the ANF: bit m says that the product of the inputs in m is a term. Self-inverse."""
    for i, variable in enumerate(variable_tables(n_in)):
        table ^= table << (1 << i) & variable
    return table


def pack(column: Sequence[int]) -> int:
    """Return the table whose row x is `column[x]`, a 0 or a 1."""
    return int("".join(["01"[bit] for bit in reversed(column)]) or "0", 2)


def xag_tables(xag: Xag) -> list[int]:
    """Return the table of each output."""
    return xag.simulate(variable_tables(xag.n_in), all_ones(xag.n_in))


def davio_xag(tables: Sequence[int], n_in: int) -> Xag:
    """Build an XAG by positive Davio expansion, f = f₀ ⊕ x·(f₀ ⊕ f₁), sharing equal parts."""
    xag = Xag(n_in)
    known = {0: FALSE}

    def build(anf: int) -> int:
        constant, anf = anf & 1, anf & ~1
        if anf not in known:
            top = (anf.bit_length() - 1).bit_length() - 1
            without, cofactor = build(anf & all_ones(top)), build(anf >> (1 << top))
            known[anf] = xag.xor(without, xag.and_(2 * top + 2, cofactor))
        return known[anf] ^ constant

    xag.outputs = [build(algebraic_normal_form(table, n_in)) for table in tables]
    return xag


def monomial_xag(tables: Sequence[int], n_in: int) -> Xag:
    """Build an XAG as the sum of the ANF's monomials."""
    xag = Xag(n_in)
    for table in tables:
        monomials = gf2.bits(algebraic_normal_form(table, n_in))
        terms = [xag.and_all([2 * i + 2 for i in gf2.bits(monomial)]) for monomial in monomials]
        xag.outputs.append(xag.xor_all(terms))
    return xag


def degree(table: int, n_in: int) -> int:
    """Return the most inputs in any term of the ANF.

    >>> degree(0b1110_1000, 3)
    2
    """
    anf = algebraic_normal_form(table, n_in)
    return max([d for d, terms in enumerate(_terms_by_degree(n_in)) if anf & terms], default=0)


@cache
def _terms_by_degree(n_in: int) -> list[int]:
    masks = [1]
    for n in range(n_in):
        masks = [a | b << (1 << n) for a, b in zip([*masks, 0], [0, *masks], strict=True)]
    return masks
