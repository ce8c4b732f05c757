"""The fewest T gates for a block of any size, in any mode."""

from dataclasses import replace
from functools import lru_cache

from exact_t.errors import WrongCircuitError
from exact_t.solver import shipped_library
from exact_t.solver.bounds import block_bound, made_odd
from exact_t.solver.corrections import solves
from exact_t.solver.one_output import solve_one_output
from exact_t.solver.problem import Block, Mode, Solution
from exact_t.solver.reduction import concise_block
from exact_t.solver.search import Search


@lru_cache(maxsize=4096)
def solve_block(block: Block, mode: Mode, search: Search) -> Solution:
    """Return the parities that get a T gate, checked. `block_phases` supplies the Cliffords.

    >>> block = Block.from_products(3, 2, [(0b001, 0b010, 1), (0b001, 0b100, 2)])  # ab, ac
    >>> solve_block(block, "dirty", Search()).t_count
    11
    """
    concise, transform = concise_block(block)
    solution = transform.lift(_solve_concise(concise, mode, search))
    return _checked(block, mode, solution)


def _solve_concise(block: Block, mode: Mode, search: Search) -> Solution:
    if block.n_out == 0:
        return Solution((), proven=True)
    if block.n_out == 1:
        return solve_one_output(block, mode)
    if block.n_qubits <= shipped_library.MAX_QUBITS:
        return shipped_library.shipped_solution(block, mode)
    if search.library is None:
        return _search(block, mode, search)

    from exact_t.solver.user_library import recall_or_solve

    return recall_or_solve(search.library, block, mode, search, _search)


def _search(block: Block, mode: Mode, search: Search) -> Solution:
    from exact_t.solver import decoding
    from exact_t.solver.cosets import block_coset, word_of
    from exact_t.solver.large_blocks import field_degree, solve_large_block

    parities, bound = made_odd(solve_large_block(block, mode, search)), block_bound(block, mode)
    solution = _checked(block, mode, Solution(parities, len(parities) <= bound))
    if solution.proven or block.n_qubits > decoding.MAX_QUBITS:
        return solution
    if search.effort != "high" and field_degree(block):  # Its stored solution needs no JIT.
        return solution
    coset = replace(block_coset(block, mode), start=word_of(parities))
    # A network can have many such blocks, and its circuit gains nothing from a proof.
    steps = decoding.PROOF_STEPS["default" if search.effort == "high" else "fast"]
    return _checked(block, mode, decoding.decode(coset, bound, search, steps))


def _checked(block: Block, mode: Mode, solution: Solution) -> Solution:
    if not solves(block, solution.parities, mode):
        raise WrongCircuitError(f"the solver's parities do not compute a block in {mode} mode")
    return solution
