"""The linear system of a window: root = v + a₁·b₁ + … + aₖ·bₖ wherever the root is seen.

Once the *multipliers* aⱼ are chosen, this is linear in v and the bⱼ, which range over all XORs
of the divisors. A *solution* is a wide word: lane 0 is the set of members that sum to v, and
lane j the set that sums to bⱼ. Member 0 stands for the constant 1.

This is `gf2.Span` for kernels, with the means to take back the latest rows.
"""

from typing import NamedTuple

from exact_t.compiled import kernel
from exact_t.resynthesis.walk.windows import CARE, MAX_MEMBERS, ROOT, SIZE, Window
from exact_t.resynthesis.walk.words import LANE, Memory, lane_of, length, weight, wide

MAX_PRODUCTS = 3
MAX_RELATIONS = LANE * (MAX_PRODUCTS + 1)

RANK, N_RELATIONS, N_BASIS, N_LINEAR_RELATIONS = range(4)


class Equations(NamedTuple):
    """Rows in echelon form, each kept under its bit length, with the solution that gives it."""

    row: Memory
    solution: Memory
    pivots: Memory  # in the order of their arrival
    relations: Memory  # solutions that give 0; those among divisors alone come first
    basis: Memory  # the independent divisors
    counts: Memory


@kernel
def take_back(equations: Equations, rank: int, n_relations: int) -> None:
    """Go back to an earlier size."""
    for i in range(rank, equations.counts[RANK]):
        equations.row[equations.pivots[i]] = wide(0, 0)
    equations.counts[RANK], equations.counts[N_RELATIONS] = rank, n_relations


@kernel
def set_divisors(equations: Equations, window: Window, preferred: int, others: int) -> None:
    """Start a system on two sets of members. The basis takes from the first while it can."""
    counts = equations.counts
    take_back(equations, 0, 0)
    for members in (preferred, others):
        for i in range(window.counts[SIZE]):
            if members >> i & 1:
                equations.basis[counts[RANK]] = i
                _add_row(equations, _seen(window, i), wide(1 << i, 0))
    counts[N_BASIS], counts[N_LINEAR_RELATIONS] = counts[RANK], counts[N_RELATIONS]


@kernel
def add_multiplier(equations: Equations, window: Window, multiplier: int, j: int) -> None:
    """Let the function with this table be aⱼ."""
    for k in range(equations.counts[N_BASIS]):
        i = equations.basis[k]
        _add_row(equations, multiplier & _seen(window, i), wide(1 << i, j))


@kernel
def solve(equations: Equations, window: Window) -> tuple[bool, int]:
    """Return whether there is a solution, and one."""
    rest, solution = _eliminate(equations, _seen(window, window.counts[ROOT]), wide(0, 0))
    return length(rest) == 0, solution


@kernel
def shorten(equations: Equations, solution: int, n_products: int, dear: int) -> int:
    """Add relations while that leaves fewer terms. The members in `dear` count for more."""
    counted, surcharged = wide(0, 0), wide(0, 0)
    for j in range(n_products + 1):
        counted |= wide((1 << MAX_MEMBERS) - 2, j)
        surcharged |= wide(dear, j)
    best = weight(solution & counted) + 4 * weight(solution & surcharged)
    before = best + 1
    while best < before:
        before, start = best, solution
        for k in range(equations.counts[N_RELATIONS]):
            relation = equations.relations[k]
            for j in range(n_products + 1 if k < equations.counts[N_LINEAR_RELATIONS] else 1):
                trial = start ^ (wide(lane_of(relation, 0), j) if j else relation)
                terms = weight(trial & counted) + 4 * weight(trial & surcharged)
                if terms < best:
                    best, solution = terms, trial
    return solution


@kernel
def _seen(window: Window, i: int) -> int:
    return window.table[i] & window.masks[CARE] if i else window.masks[CARE]


@kernel
def _eliminate(equations: Equations, row: int, solution: int) -> tuple[int, int]:
    pivot = length(row)
    while equations.row[pivot]:
        row ^= equations.row[pivot]
        solution ^= equations.solution[pivot]
        pivot = length(row)
    return row, solution


@kernel
def _add_row(equations: Equations, row: int, solution: int) -> None:
    row, solution = _eliminate(equations, row, solution)
    counts = equations.counts
    if row:
        pivot = length(row)
        equations.row[pivot], equations.solution[pivot] = row, solution
        equations.pivots[counts[RANK]] = pivot
        counts[RANK] += 1
    else:
        equations.relations[counts[N_RELATIONS]] = solution
        counts[N_RELATIONS] += 1
