"""Values as affine forms over the inputs and over variables that each name a quadratic form.

A quadratic form gets a new variable only if it is no sum of named ones. So an uncomputed wire is
0 again, and a block equals the XAG's nodes however its products were regrouped.

The low bits of a value are its *fingerprint*. The first REAL of them are its value on sample
inputs, lane 0 being the input 0. The rest treat every variable as an independent random bit.
"""

from collections.abc import Callable, Iterable
from random import Random

from exact_t.logic.xag import Xag
from exact_t.verify.lanes import biased_columns
from exact_t.verify.path_sum import StuckError
from exact_t.verify.quadratic import Quadratic, Relations

REAL = 1024
FORMAL = 128
REAL_LANES = (1 << REAL) - 1
ONE = (1 << REAL + FORMAL) - 1

Term = tuple[int, int]  # k and a value


def plain(value: int) -> int:
    """Return the value or its complement, whichever is 0 on the input 0."""
    return value ^ ONE if value & 1 else value


class Symbols:
    """The variables, their definitions, and the value of each node of an XAG."""

    def __init__(self, xag: Xag, random: Random, most_variables: int) -> None:
        self.xag = xag
        self.relations = Relations()
        self.variables: list[int] = []
        self.definitions: list[Quadratic | None] = []
        self._random, self._most_variables = random, most_variables
        self.nodes = [0, *[self.independent() for _ in range(xag.n_in)]]
        used = xag.used_nodes()
        for node in xag.gates:
            a, b = self.literal(xag.left[node]), self.literal(xag.right[node])
            self.nodes.append(used[node] and (self.product(a, b) if xag.is_and[node] else a ^ b))

    def literal(self, literal: int) -> int:
        """Return the value of a literal of the XAG."""
        return self.nodes[literal >> 1] ^ ONE if literal & 1 else self.nodes[literal >> 1]

    def independent(self) -> int:
        """Return a new variable with no definition."""
        return self._new_variable(biased_columns(1, REAL, self._random)[0] & ~1, None)

    def product(self, a: int, b: int) -> int:
        """Return the value of a·b."""
        return self.value_of(Quadratic(ONE, [(a, b)]))

    def value_of(
        self, form: Quadratic, recognise: Callable[[Quadratic], int | None] | None = None
    ) -> int:
        """Return the value of a quadratic form. `recognise` may spare it a new variable."""
        rest = self.relations.reduced(form)
        if not rest.products:
            return rest.affine
        value = recognise(form) if recognise else None
        value = self._named(form) if value is None else value
        rest.affine ^= value
        self.relations.add(rest)
        return value

    def _named(self, form: Quadratic) -> int:
        samples = form.affine & REAL_LANES
        for a, b in form.products.values():
            samples ^= a & REAL_LANES & b
        definition, constant = form.copy(), ONE * (samples & 1)
        definition.affine ^= constant
        return self._new_variable(plain(samples) & REAL_LANES, definition) ^ constant

    def _new_variable(self, samples: int, definition: Quadratic | None) -> int:
        if len(self.variables) == self._most_variables:
            raise StuckError
        formal = (1 << len(self.variables)) << FORMAL | self._random.getrandbits(FORMAL)
        self.variables.append(formal << REAL | samples)
        self.definitions.append(definition)
        return self.variables[-1]


def leading_variable(value: int) -> int:
    """Return the index of the highest variable of a value, or less than 0 for a constant."""
    return value.bit_length() - REAL - FORMAL - 1


class Equations:
    """Values that are 0. Each eliminates its leading variable."""

    def __init__(self) -> None:
        self._rows: dict[int, int] = {}
        self._eliminated = 0

    def normal(self, value: int) -> int:
        """Return an equal value that has no eliminated variable."""
        while found := value & self._eliminated:
            value ^= self._rows[found.bit_length()]
        return value

    def add(self, zero: int) -> bool:
        """Add an equation. Return False if it contradicts the others."""
        if (zero := self.normal(zero)) > ONE:
            self._rows[zero.bit_length()] = zero
            self._eliminated |= 1 << zero.bit_length() - 1
        return zero != ONE

    def copy(self) -> "Equations":
        """Return the same equations, to be added to apart."""
        twin = Equations()
        twin._rows, twin._eliminated = dict(self._rows), self._eliminated
        return twin


def span_members(basis: Iterable[int]) -> list[int]:
    """Return every XOR of some values, indexed by its coordinates."""
    members = [0]
    for value in basis:
        members += [member ^ value for member in members]
    return members


def second_bit(terms: Iterable[Term]) -> Quadratic:
    """Return bit 1 of Σ k·value: the pairs among the odd terms, plus the terms with k & 2."""
    form, before = Quadratic(ONE), 0
    for k, value in terms:
        if k & 2:
            form.affine ^= value
        if k & 1:
            form.add(before, value)
            before ^= value
    return form


def collected(terms: Iterable[Term]) -> list[Term]:
    """Add up like terms. All that are left have plain values and k < 4, but for the last two.

    Those are a sign, with k = 4, and the constant, with the value ONE.
    """
    sums: dict[int, int] = {}
    constant = sign = 0
    for k, value in terms:
        if value & 1:
            constant, k, value = constant + k, -k, value ^ ONE
        sums[value] = sums.get(value, 0) + k
    for value, k in sums.items():
        if k & 4:
            sign ^= value
    rest = [(k & 3, value) for value, k in sums.items() if k & 3 and value]
    return [*rest, (4, sign), (constant & 7, ONE)]
