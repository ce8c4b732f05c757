"""One SAT query on some gates of an XAG. The fanins of those gates are otherwise free."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from exact_t.logic.xag import TRUE, Xag

# CaDiCaL is the stronger solver, but MiniSat takes less time to set up.
MOST_GATES_FOR_MINISAT = 500


class Answer(NamedTuple):
    """`inputs` packs the XAG's inputs in a solution, if one was found."""

    impossible: bool
    inputs: int | None
    conflicts: int


def nearest_gates(graph: Xag, literals: Iterable[int], size: int) -> list[int]:
    """Return up to `size` gates below the literals, breadth first."""
    gates = [node for node in dict.fromkeys(lit >> 1 for lit in literals) if node > graph.n_in]
    seen = set(gates)
    for node in gates:
        if len(gates) >= size:
            break
        for fanin in (graph.left[node] >> 1, graph.right[node] >> 1):
            if fanin > graph.n_in and fanin not in seen:
                seen.add(fanin)
                gates.append(fanin)
    return gates


def solve(graph: Xag, literals: Sequence[int], gates: Sequence[int], conflicts: int) -> Answer:
    """Try to make all the literals 1, within a number of conflicts."""
    from pysat.solvers import Solver

    numbers: dict[int, int] = {}

    def encoded(literal: int) -> int:
        number = numbers.setdefault(literal >> 1, len(numbers) + 1)
        return -number if literal & 1 else number

    clauses = [[encoded(literal)] for literal in (TRUE, *literals)]
    for node in gates:
        c, a, b = encoded(2 * node), encoded(graph.left[node]), encoded(graph.right[node])
        if graph.is_and[node]:
            clauses += [[-c, a], [-c, b], [c, -a, -b]]
        else:
            clauses += [[-c, a, b], [-c, -a, -b], [c, -a, b], [c, a, -b]]
    name = "minisat22" if len(gates) <= MOST_GATES_FOR_MINISAT else "cadical195"
    with Solver(name, clauses) as solver:
        solver.conf_budget(conflicts)
        found = solver.solve_limited()
        spent = solver.accum_stats()["conflicts"]
        if not found:
            return Answer(found is False, None, spent)
        ones = set(solver.get_model())
    inputs = [node for node, number in numbers.items() if number in ones and node <= graph.n_in]
    return Answer(False, sum(1 << node - 1 for node in inputs), spent)
