"""A table of constants, read at an address that is itself computed."""

from collections.abc import Sequence
from functools import lru_cache

from exact_t.gf2 import bits, transpose
from exact_t.logic.arithmetic import Word
from exact_t.logic.field_inversion import recognise_inversion
from exact_t.logic.truth_tables import algebraic_normal_form, all_ones, davio_xag
from exact_t.logic.xag import TRUE, Xag

_MAX_DAVIO_INPUTS = 8


def look_up(xag: Xag, rows: Sequence[int], address: Word) -> list[int]:
    """Return `rows[address]`. Rows past the end are 0."""
    table = _table_xag(tuple(rows), len(address))
    return xag.append(table, address)


def lookup_ands(n_in: int, width: int) -> tuple[int, int]:
    """Return the most ANDs that a table takes, and the high address bits of the best split."""
    return min(
        ((1 << k) + (1 << n_in - k) - n_in - 2 + width * ((1 << k) - 1), k) for k in range(n_in + 1)
    )


@lru_cache(maxsize=32)
def _table_xag(rows: tuple[int, ...], n_in: int) -> Xag:
    if inversion := recognise_inversion(rows, n_in):
        return inversion
    columns = transpose(rows, max(rows).bit_length())
    candidates = [_split_xag(columns, n_in)]
    if n_in <= _MAX_DAVIO_INPUTS:
        candidates.append(davio_xag(columns, n_in))
    return min((xag.cleaned() for xag in candidates), key=lambda xag: xag.n_ands)


def _split_xag(columns: list[int], n_in: int) -> Xag:
    """Write each output as Σ (a monomial of the high bits)·(a parity of those of the low bits)."""
    xag = Xag(n_in)
    n_low = n_in - lookup_ands(n_in, len(columns))[1]
    low, high = _monomials(xag, xag.inputs[:n_low]), _monomials(xag, xag.inputs[n_low:])
    for column in columns:
        anf = algebraic_normal_form(column, n_in)
        cofactors = (anf >> (i << n_low) & all_ones(n_low) for i in range(len(high)))
        parities = (xag.xor_all(low[j] for j in bits(cofactor)) for cofactor in cofactors)
        xag.outputs.append(xag.xor_all(map(xag.and_, high, parities)))
    return xag


def _monomials(xag: Xag, variables: Word) -> list[int]:
    monomials = [TRUE]
    for variable in variables:
        monomials += [xag.and_(monomial, variable) for monomial in monomials]
    return monomials
