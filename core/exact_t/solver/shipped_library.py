"""The library in the package: every block of up to 8 qubits, solved optimally in each mode."""

from functools import cache, lru_cache
from pathlib import Path

from exact_t.errors import ExactTError
from exact_t.solver.equivalence import Fingerprint, find_transform, fingerprint
from exact_t.solver.library_file import read_entries
from exact_t.solver.problem import Block, Mode, Solution
from exact_t.solver.reduction import Transform

PATH = Path(__file__).with_name("library.json")
MAX_QUBITS = 8


@lru_cache(maxsize=4096)
def canonical_form(block: Block) -> tuple[Block, Transform]:
    """Return the representative of a concise block's class, and the map from it to the block."""
    representative = _representative(block)
    transform = find_transform(representative, block)
    if transform is None:
        raise _incomplete()
    return representative, transform


def shipped_solution(block: Block, mode: Mode) -> Solution:
    """Return the library's solution of a concise block."""
    representative, transform = canonical_form(block)
    return transform.lift(_solutions()[representative][mode])


@lru_cache(maxsize=1 << 14)
def _representative(block: Block) -> Block:
    representative = _classes(block.n_in, block.n_out).get(fingerprint(block))
    if representative is None:
        raise _incomplete()
    return representative


@cache
def _classes(n_in: int, n_out: int) -> dict[Fingerprint, Block]:
    return {fingerprint(b): b for b in _solutions() if (b.n_in, b.n_out) == (n_in, n_out)}


@cache
def _solutions() -> dict[Block, dict[Mode, Solution]]:
    solutions: dict[Block, dict[Mode, Solution]] = {}
    for entry in read_entries(PATH, check=False):  # `solve_block` checks each one that it uses.
        solutions.setdefault(entry.block, {})[entry.mode] = entry.solution
    return solutions


def _incomplete() -> ExactTError:
    return ExactTError(f"{PATH}: a class of blocks is missing: install exact-t again")
