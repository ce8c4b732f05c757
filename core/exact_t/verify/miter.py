"""SAT queries on symbolic values, in one XAG that holds the function and the circuit's blocks."""

from collections import deque
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from exact_t.logic.xag import FALSE, TRUE, Xag
from exact_t.verify.symbols import ONE, Symbols, Term, leading_variable, plain

WINDOWS = (24, 200, 2000)  # gates
WINDOW_CONFLICTS = 2_000
CONFLICTS = 200_000  # for all queries on whole cones together
_CANDIDATES = 24


class Miter:
    """Proves that literals are never all 1. `counterexamples` keeps the inputs where they are.

    Such an input has a bit for each independent variable, in order.
    """

    def __init__(self, symbols: Symbols, n_independent: int) -> None:
        self.symbols = symbols
        self.counterexamples: list[int] = []
        self._n_independent = n_independent
        self._conflicts = CONFLICTS
        self._literals: dict[int, int] = {0: FALSE}
        self._by_leader: dict[int, list[int]] = {}
        self._n_variables = self._n_inputs = 0

    @cached_property
    def graph(self) -> Xag:
        """The function's XAG, which grows by whatever is asked about."""
        xag, values = self.symbols.xag, self.symbols.nodes
        graph = Xag(self._n_independent)
        image = [FALSE, *graph.inputs[: xag.n_in]]
        for node in xag.gates:
            a, b = xag.left[node], xag.right[node]
            build = graph.and_ if xag.is_and[node] else graph.xor
            image.append(build(image[a >> 1] ^ a & 1, image[b >> 1] ^ b & 1))
        for value, literal, used in zip(values, image, xag.used_nodes(), strict=True):
            if used:
                self._remember(value, literal)
        return graph

    def known_literal(self, value: int) -> int | None:
        """Return the literal of a value, if the graph has one already."""
        self._catch_up()
        literal = self._literals.get(plain(value))
        return None if literal is None else literal ^ value & 1

    def literal(self, value: int) -> int:
        """Return a literal for a value."""
        self._catch_up()
        return self._compose(value)

    def prove_zero(self, value: int) -> bool:
        """Try to prove that a value is 0."""
        return self.never([self.literal(value)])

    def prove_sum_zero(self, terms: Iterable[Term]) -> bool:
        """Try to prove that Σ k·value is 0 mod 8."""
        graph, planes = self.graph, [FALSE] * 3
        for k, value in terms:
            literal, carry = self.literal(value), FALSE
            for i, plane in enumerate(planes):
                bit = literal if k >> i & 1 else FALSE
                either = graph.xor(plane, bit)
                planes[i] = graph.xor(either, carry)
                carry = graph.xor(graph.and_(plane, bit), graph.and_(either, carry))
        return all(self.never([plane]) for plane in planes)

    def never(self, literals: Sequence[int]) -> bool:
        """Try to prove that the literals are never all 1, at last on their whole cone."""
        if self.never_nearby(literals):
            return True
        if self._conflicts <= 0:
            return False
        answer = _solve(self.graph, literals, None, self._conflicts)
        self._conflicts -= answer.conflicts + 1
        if answer.inputs is not None:
            self.counterexamples.append(answer.inputs)
        return answer.impossible

    def never_nearby(self, literals: Sequence[int], windows: Sequence[int] = WINDOWS) -> bool:
        """Try to prove that the literals are never all 1, by the gates nearest to them."""
        return FALSE in literals or any(
            _solve(self.graph, literals, size, WINDOW_CONFLICTS).impossible for size in windows
        )

    def _catch_up(self) -> None:
        graph, symbols = self.graph, self.symbols
        for index in range(self._n_variables, len(symbols.variables)):
            variable, form = symbols.variables[index], symbols.definitions[index]
            if form is None:
                self._n_inputs += 1
                self._remember(variable, 2 * self._n_inputs)
            elif variable not in self._literals:
                products = [
                    graph.and_(*map(self._compose, pair)) for pair in form.products.values()
                ]
                self._remember(variable, graph.xor_all([*products, self._compose(form.affine)]))
        self._n_variables = len(symbols.variables)

    def _remember(self, value: int, literal: int) -> None:
        key = plain(value)
        if key not in self._literals:
            self._literals[key] = literal ^ value & 1
            self._by_leader.setdefault(leading_variable(key), []).append(key)

    def _compose(self, value: int) -> int:
        """Build a value as the XOR of few values that have literals."""
        rest, parts = plain(value), []
        while rest not in self._literals:
            keys = self._by_leader[leading_variable(rest)]
            options = [
                rest ^ key for key in (*keys[:_CANDIDATES], *keys[_CANDIDATES:][-_CANDIDATES:])
            ]
            smaller = min(options, key=lambda v: (v not in self._literals, (v & ~ONE).bit_count()))
            parts.append(self._literals[rest ^ smaller])
            rest = smaller
        literal = self.graph.xor_all([*parts, self._literals[rest]]) ^ value & 1
        self._remember(value, literal)
        return literal


class _Answer(NamedTuple):
    impossible: bool
    inputs: int | None
    conflicts: int


def _solve(graph: Xag, literals: Sequence[int], size: int | None, conflicts: int) -> _Answer:
    """Try to make the literals 1, with all but the nearest `size` gates cut off."""
    from pysat.solvers import Solver

    numbers, queue = {0: 1}, deque[int]()

    def encoded(literal: int) -> int:
        number = numbers.get(literal >> 1)
        if number is None:
            number = numbers[literal >> 1] = len(numbers) + 1
            if literal >> 1 > graph.n_in:
                queue.append(literal >> 1)
        return -number if literal & 1 else number

    clauses = [[encoded(literal)] for literal in (TRUE, *literals)]
    for _ in range(size or len(graph)):
        if not queue:
            break
        node = queue.popleft()
        c, a, b = numbers[node], encoded(graph.left[node]), encoded(graph.right[node])
        if graph.is_and[node]:
            clauses += [[-c, a], [-c, b], [c, -a, -b]]
        else:
            clauses += [[-c, a, b], [-c, -a, -b], [c, -a, b], [c, a, -b]]
    with Solver("minisat22" if size else "cadical195", clauses) as solver:
        solver.conf_budget(conflicts)
        found = solver.solve_limited()
        spent = solver.accum_stats()["conflicts"]
        if not found:
            return _Answer(found is False, None, spent)
        ones = set(solver.get_model())
    inputs = [node for node, number in numbers.items() if number in ones and node <= graph.n_in]
    return _Answer(False, sum(1 << node - 1 for node in inputs), spent)
