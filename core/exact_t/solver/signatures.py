"""The map Φ from a set of parities to its signature, which fixes T gates up to Cliffords.

Mod 8, a parity is Σ zᵢ − 2 Σ zᵢzⱼ + 4 Σ zᵢzⱼzₖ over its qubits. Cliffords give twice each of
these coefficients, so all that counts is which monomials occur in an odd number of the parities.
"""

from collections.abc import Iterator, Sequence
from functools import cache, partial

from exact_t import gf2
from exact_t.solver.problem import Block

# A set of monomials, each the mask of its qubits.
Monomials = frozenset[int]


def signature(parities: Sequence[int], first: int = 0) -> Monomials:
    """Return the monomials of degree 1 to 3 that lie in an odd number of the parities.

    Monomials with no qubit from `first` up are left out.

    >>> sorted(signature(range(1, 8)))  # CCZ
    [7]
    """
    columns = gf2.transpose(parities, max(parities, default=0).bit_length())
    used = [i for i, column in enumerate(columns) if column]
    total = cache(partial(gf2.combine, parities))
    monomials = []
    for place, i in enumerate(used):
        if i < first:
            continue
        if columns[i].bit_count() & 1:
            monomials.append(1 << i)
        for j in used[:place]:
            if both := columns[i] & columns[j]:
                pair = 1 << i | 1 << j
                if both.bit_count() & 1:
                    monomials.append(pair)
                monomials.extend(pair | 1 << k for k in gf2.bits(total(both) & (1 << j) - 1))
    return frozenset(monomials)


def form_monomials(form: Sequence[int]) -> Monomials:
    """Return the terms xᵢxⱼ of a quadratic form."""
    return frozenset(
        1 << i | 1 << j for i, row in enumerate(form) for j in gf2.bits(row & (1 << i) - 1)
    )


def block_signature(block: Block) -> Monomials:
    """Return the signature of (−1)^(y·f(x)), which adds f to the targets between H gates."""
    return frozenset(
        monomial | 1 << block.n_in + k
        for k, form in enumerate(block.forms)
        for monomial in form_monomials(form)
    )


def parities_with(monomials: Monomials) -> tuple[int, ...]:
    """Return some parities that have this signature.

    >>> parities_with(frozenset([0b11]))  # controlled S
    (1, 2, 3)
    """
    parities: set[int] = set()
    for monomial in monomials:
        parities.symmetric_difference_update(_parities_within(monomial))
    return tuple(sorted(parities))


def _parities_within(mask: int) -> Iterator[int]:
    parity = mask
    while parity:
        yield parity
        parity = parity - 1 & mask
