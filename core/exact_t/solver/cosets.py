"""The decoding problem: all the sets of parities that do one job form a coset of a linear code.

A word has bit p set if parity p gets a T. The empty parity is a global phase, so bit 0 is free,
and is kept at 0 here. Words have 2^N bits, so this is for small N.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache, reduce
from operator import or_

from exact_t import gf2
from exact_t.solver.debts import settled_debts
from exact_t.solver.problem import Block, Mode
from exact_t.solver.signatures import block_signature, parities_with


@dataclass(frozen=True)
class Coset:
    """The words `start` + any sum of the independent free `directions`."""

    n_qubits: int
    start: int
    directions: tuple[int, ...]

    @property
    def checks(self) -> tuple[int, ...]:
        """A basis of the words that are orthogonal to every direction, and lack parity 0."""
        return _checks(self.n_qubits, self.directions)

    @property
    def useful(self) -> int:
        """The word of the parities that are not free directions on their own."""
        return reduce(or_, self.checks, 0)


def word_of(parities: Iterable[int]) -> int:
    """Return the word of distinct parities."""
    return sum(1 << parity for parity in parities)


@cache
def null_space(n_qubits: int) -> tuple[int, ...]:
    """Return a basis of the kernel of Φ: the punctured Reed–Muller code RM(N − 4, N).

    >>> [len(null_space(n)) for n in range(3, 8)]
    [0, 1, 6, 22, 64]
    """
    masks = range(1, 1 << n_qubits)
    return tuple(word_of(p for p in masks if p | m == m) for m in masks if m.bit_count() >= 4)


def phase_coset(parities: Iterable[int], n_qubits: int) -> Coset:
    """Return the sets of parities that equal this one up to Cliffords."""
    return Coset(n_qubits, word_of(parities), null_space(n_qubits))


def block_coset(block: Block, mode: Mode) -> Coset:
    """Return the sets of parities that solve the block in a mode.

    In clean mode, sets that differ only by adding inputs to targets weigh the same, and not all of
    them are in the coset.
    """
    directions = list(null_space(block.n_qubits))
    if mode == "clean":
        debts = settled_debts(block, with_inputs=False)
        directions += [word_of(parities_with(debt)) for debt in debts]
    elif mode == "relative":
        directions += [1 << parity for parity in range(1, 1 << block.n_in)]
    start = word_of(parities_with(block_signature(block)))
    return Coset(block.n_qubits, start, tuple(gf2.Span(directions).basis))


@lru_cache(maxsize=64)
def _checks(n_qubits: int, directions: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(gf2.null_space(gf2.transpose([*directions, 1], 1 << n_qubits)))
