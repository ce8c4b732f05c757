"""Building the library from nothing: list the classes, then decode each one exactly."""

from collections.abc import Sequence

from exact_t.solver.batches import run_batch
from exact_t.solver.bounds import block_bound
from exact_t.solver.classes import covers_shape, representatives, shapes
from exact_t.solver.cosets import block_coset
from exact_t.solver.decoding import decode
from exact_t.solver.library_file import Entry
from exact_t.solver.problem import MODES, Block, Mode, Solution
from exact_t.solver.search import Device, Search


def build_entries(max_qubits: int, search: Search) -> list[Entry]:
    """Return a proven solution of every class of up to `max_qubits` qubits, in each mode."""
    blocks = [block for shape in shapes(max_qubits) for block in representatives(*shape)]
    tasks = [(block, mode, search.device) for block in blocks for mode in MODES]
    results = run_batch(_solve_class, tasks, search, "building the library")
    return [
        Entry(block, mode, Solution(*result), "high")
        for (block, mode, _), result in zip(tasks, results, strict=True)
    ]


def complete_qubits(entries: Sequence[Entry], max_qubits: int) -> int:
    """Return the size up to which the entries hold every class in every mode, or 0."""
    held = {(entry.block, entry.mode) for entry in entries}
    blocks = {block for block, _ in held if all((block, mode) in held for mode in MODES)}
    for n_in, n_out in shapes(max_qubits):
        if not covers_shape(blocks, n_in, n_out):
            return max(map(sum, shapes(n_in + n_out - 1)), default=0)
    return max_qubits


def _solve_class(block: Block, mode: Mode, device: Device) -> tuple[tuple[int, ...], bool]:
    solution = decode(
        block_coset(block, mode), block_bound(block, mode), Search("fast", device=device), None
    )
    return solution.parities, solution.proven
