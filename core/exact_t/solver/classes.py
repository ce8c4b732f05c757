"""Every class of concise blocks of a shape, with the count of orbits that shows none is missing."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations
from math import comb, prod

from exact_t.errors import ExactTError
from exact_t.solver.equivalence import Fingerprint, count_automorphisms, fingerprint
from exact_t.solver.problem import Block
from exact_t.solver.reduction import concise_block


def shapes(max_qubits: int) -> list[tuple[int, int]]:
    """Return the numbers of inputs and targets that a concise block can have, smallest first."""
    every = ((n - m, m) for n in range(3, max_qubits + 1) for m in range(1, n - 1))
    return [shape for shape in every if count_spans(*shape)]


@cache
def representatives(n_in: int, n_out: int) -> tuple[Block, ...]:
    """Return one block of each class, by adding a form with few terms to the smaller classes.

    >>> [len(representatives(*shape)) for shape in shapes(6)]
    [1, 1, 1, 3, 1]
    """
    found: dict[Fingerprint, Block] = {}
    missing = count_spans(n_in, n_out)
    candidates = _extensions(n_in, n_out)
    while missing:
        block = next(candidates, None)
        if block is None:
            raise ExactTError(f"fingerprints do not separate the blocks of shape {n_in}, {n_out}")
        if concise_block(block)[0] == block and fingerprint(block) not in found:
            found[fingerprint(block)] = block
            missing -= orbit_size(block)
    return tuple(found.values())


def covers_shape(blocks: Iterable[Block], n_in: int, n_out: int) -> bool:
    """Say whether the orbits of the concise blocks that have this shape add up to all of it."""
    distinct = {fingerprint(b): b for b in blocks if (b.n_in, b.n_out) == (n_in, n_out)}
    return sum(map(orbit_size, distinct.values())) == count_spans(n_in, n_out)


def orbit_size(block: Block) -> int:
    """Count the spans of forms that are equivalent to this block's."""
    return _count_bases(block.n_in, block.n_in) // count_automorphisms(block)


@cache
def count_spans(n_in: int, n_out: int) -> int:
    """Count the spans of `n_out` independent forms that use all `n_in` input directions.

    >>> count_spans(4, 1)  # the 28 forms like ab + cd
    28
    """
    narrower = sum(_count_subspaces(n_in, n) * count_spans(n, n_out) for n in range(n_in))
    return _count_subspaces(comb(n_in, 2), n_out) - narrower


def _count_bases(n: int, k: int) -> int:
    return prod(2**n - 2**i for i in range(k))


def _count_subspaces(n: int, k: int) -> int:
    return _count_bases(n, k) // _count_bases(k, k)


def _extensions(n_in: int, n_out: int) -> Iterator[Block]:
    smaller = [
        tuple(form + (0,) * (n_in - n) for form in block.forms)
        for n in range(n_in + 1)
        for block in (representatives(n, n_out - 1) if n_out > 1 else ())
    ]
    terms = [(1 << i, 1 << j, 1) for i, j in combinations(range(n_in), 2)]
    for n_terms in range(1, len(terms) + 1):
        for products in combinations(terms, n_terms):
            added = Block.from_products(n_in, 1, products).forms
            for forms in smaller or [()]:
                yield Block(n_in, forms + added)
