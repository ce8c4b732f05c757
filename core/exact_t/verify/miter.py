"""SAT queries on symbolic values, in one XAG that holds the function and the circuit's blocks."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from exact_t import gf2
from exact_t.logic.xag import FALSE, Xag
from exact_t.verify.path_sum import StuckError
from exact_t.verify.quadratic import Quadratic
from exact_t.verify.sat import nearest_gates, solve
from exact_t.verify.symbols import (
    ONE,
    Equations,
    Symbols,
    Term,
    leading_variable,
    plain,
    span_members,
)

WINDOWS = (50, 300, 2000)  # gates
WINDOW_CONFLICTS = 2_000
CONFLICTS = 200_000  # For all queries on whole cones together; each counts once per WIDE gates.
WIDE = 2_000
_CANDIDATES = 24


class Miter:
    """Proves that literals are never all 1. `counterexamples` keeps the inputs where they are.

    Such an input has a bit for each independent variable, in order.
    """

    def __init__(self, symbols: Symbols, n_independent: int) -> None:
        self.symbols = symbols
        self.counterexamples: list[int] = []
        self.values: dict[int, int] = {}  # of the nodes whose value is known
        self._n_independent = n_independent
        self._conflicts = CONFLICTS
        self._literals: dict[int, int] = {0: FALSE}
        self._by_leader: dict[int, list[int]] = {}
        self._n_variables = self._n_inputs = 0
        self._equations = Equations()
        self._exclusions: dict[tuple[int, int], bool] = {}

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

    def normal(self, value: int) -> int:
        """Return an equal value, without the variables that `equate` has eliminated."""
        return self._equations.normal(value)

    def equate(self, a: int, b: int) -> bool:
        """Try to prove two values equal on a window. If they are, one variable is eliminated."""
        if not self.never_nearby([self.graph.xor(self.literal(a), self.literal(b))]):
            return False
        return self._equations.add(a ^ b)

    def excludes(self, a: int, b: int) -> bool:
        """Try to prove on a window that two values are never both 1."""
        a, b = sorted([self.literal(a), self.literal(b)])
        if (a, b) not in self._exclusions:
            self._exclusions[a, b] = self.never_nearby([a, b], WINDOWS[:-1])
        return self._exclusions[a, b]

    def known_in(self, span: gf2.Span) -> list[int]:
        """Return the plain values in a space that have a literal."""
        self._catch_up()
        echelon = Equations()
        leaders = []
        for value in span.basis:
            leaders.append(leading_variable(echelon.normal(value)))
            echelon.add(value)
        return [key for i in leaders for key in self._by_leader.get(i, ()) if key in span]

    def adopt_span(self, basis: Sequence[int]) -> dict[int, int]:
        """Give each member of a small space a literal, built from the members that have one.

        Return those that had one, and any that were needed besides, by their coordinates.
        """
        self._catch_up()
        members = span_members(basis)
        known = {
            choice: literal ^ member & 1
            for choice, member in enumerate(members)
            if choice and (literal := self._literals.get(plain(member))) is not None
        }
        covered = gf2.Span(known)
        for choice in sorted(range(len(members)), key=lambda c: (members[c] & ~ONE).bit_count()):
            if covered.add(choice):
                known[choice] = self._compose(members[choice])
        for i, value in enumerate(basis):
            parts = [known[covered.basis[j]] for j in gf2.bits(covered.include(1 << i))]
            self._remember(value, self.graph.xor_all(parts))
        return known

    def products_literal(self, form: Quadratic) -> int:
        """Return a literal for a form without its affine part. Its variables must have literals."""
        graph = self.graph
        return graph.xor_all([graph.and_(*map(self._compose, p)) for p in form.products.values()])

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
        cone = nearest_gates(self.graph, literals, len(self.graph))
        price = 1 + len(cone) // WIDE
        answer = solve(self.graph, literals, cone, 1 + self._conflicts // price)
        self._conflicts -= (answer.conflicts + 100) * price
        if answer.inputs is not None:
            self.counterexamples.append(answer.inputs)
        return answer.impossible

    def never_nearby(self, literals: Sequence[int], windows: Sequence[int] = WINDOWS) -> bool:
        """Try to prove that the literals are never all 1, by the gates nearest to them."""
        for size in windows:
            gates = nearest_gates(self.graph, literals, size)
            if solve(self.graph, literals, gates, WINDOW_CONFLICTS).impossible:
                return True
        return False

    def _catch_up(self) -> None:
        graph, symbols = self.graph, self.symbols
        for index in range(self._n_variables, len(symbols.variables)):
            variable, form = symbols.variables[index], symbols.definitions[index]
            if form is None:
                self._n_inputs += 1
                if self._n_inputs > graph.n_in:
                    raise StuckError
                self._remember(variable, 2 * self._n_inputs)
            elif variable not in self._literals:
                literal = graph.xor(self.products_literal(form), self._compose(form.affine))
                self._remember(variable ^ form.affine, self.products_literal(form))
                self._remember(variable, literal)
        self._n_variables = len(symbols.variables)

    def _remember(self, value: int, literal: int) -> None:
        key = plain(value)
        if literal >> 1:
            self.values.setdefault(literal >> 1, value ^ ONE if literal & 1 else value)
        if key not in self._literals:
            self._literals[key] = literal ^ value & 1
            self._by_leader.setdefault(leading_variable(key), []).append(key)

    def _compose(self, value: int) -> int:
        """Build a value as the XOR of few values that have literals."""
        value = self.normal(value)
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
