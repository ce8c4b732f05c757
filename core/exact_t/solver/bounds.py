"""Lower bounds on T that take no search, and the one saving that their proof shows.

Write the T parities as the columns of a matrix. Its N rows are independent if every qubit matters,
and the signature fixes their inner products. A space of k rows that are orthogonal to all N rows
needs T ≥ N + k. If k = N, adding one parity to all of them and to the empty parity keeps the
signature; an even count could then drop by one, so the least count is odd.
"""

from collections.abc import Sequence

from exact_t import gf2
from exact_t.solver.problem import Block, Mode

# Two words of one coset differ in at least 15 parities, the distance of the punctured code.
UNIQUE_WEIGHT = 7


def block_bound(block: Block, mode: Mode) -> int:
    """Return a T count that no solution of a concise block is below.

    >>> [block_bound(Block.from_products(2, 1, [(1, 2, 1)]), mode) for mode in ("dirty", "clean")]
    [7, 4]
    """
    if mode == "dirty" and block.n_out:
        return 2 * block.n_qubits + 1
    return block.n_qubits + block.n_out


def phase_bound(parities: Sequence[int], n_qubits: int) -> int:
    """Return a T count that no equal set is below, for distinct parities on essential qubits."""
    if len(parities) <= UNIQUE_WEIGHT:
        return len(parities)
    rank = gf2.rank(_inner_products(parities))
    return 2 * n_qubits - rank + (rank == 0)


def made_odd(parities: Sequence[int]) -> tuple[int, ...]:
    """Save one T by the shift, if the count is even and all rows are orthogonal.

    >>> made_odd(range(8, 16))
    (1, 2, 3, 4, 5, 6, 7)
    """
    if len(parities) % 2 or any(_inner_products(parities)):
        return tuple(parities)
    return tuple(sorted(parity ^ parities[0] for parity in parities[1:]))


def _inner_products(parities: Sequence[int]) -> list[int]:
    rows = gf2.transpose(parities, max(parities, default=0).bit_length())
    return gf2.multiply(rows, parities)
