"""Inversion in GF(2^n) with few ANDs, and the S-boxes that are it between two affine maps.

Only the products are chosen here. Every XOR is then solved for, over truth tables, so a change of
basis costs no code.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import combinations

from exact_t import gf2
from exact_t.logic.binary_fields import generator_powers
from exact_t.logic.truth_tables import all_ones, pack, variable_tables
from exact_t.logic.xag import TRUE, Xag

_TOWER_SIZES = (4, 6, 8)


def inversion_xag(modulus: int) -> Xag:
    """Return an XAG for 1/x, and 0 at 0. It has 0, 3, 5, 21 or 32 ANDs for n = 2, 3, 4, 6 or 8.

    >>> xag = inversion_xag(0x11B)
    >>> xag.n_ands, hex(xag.evaluate(0x53))
    (32, '0xca')
    """
    field = _Field(generator_powers(modulus))
    if field.n not in (2, 3, *_TOWER_SIZES):
        raise ValueError(f"no construction for GF(2^{field.n})")
    xag = _inverter(field, [field.power(x, -1) for x in range(1 << field.n)])
    assert xag is not None
    return xag


def recognise_inversion(rows: Sequence[int | None], n: int) -> Xag | None:
    """Return an XAG for a table of 4, 6 or 8 bits that is affine ∘ inversion ∘ affine, or None.

    The S-boxes of AES, its inverse, Camellia, ARIA and SM4 are such tables.
    """
    if n not in _TOWER_SIZES or len(rows) != 1 << n or set(rows) != set(range(1 << n)):
        return None
    table = [row or 0 for row in rows]
    zero = _zero_of_field(table)
    if zero is None:
        return None
    centred = [table[x ^ zero] for x in range(1 << n)]
    powers = _hidden_powers([row ^ centred[0] for row in centred])
    inverter = powers and _inverter(_Field(powers), centred)
    if not inverter:
        return None
    xag = Xag(n)
    xag.outputs = xag.append(inverter, [x ^ zero >> i & 1 for i, x in enumerate(xag.inputs)])
    return xag


def _zero_of_field(table: list[int]) -> int | None:
    """Find the input that stands for 0.

    For even n, 1/x + 1/(x + d) takes just one value four times: on d·GF(4). Those sets meet in 0.
    """
    common = set(range(len(table)))
    for d in (1, 2, 4):
        derivative = [table[x] ^ table[x ^ d] for x in range(len(table))]
        (value, first), (_, second) = [*Counter(derivative).most_common(2), (0, 0)][:2]
        if (first, second) != (4, 2):
            return None
        common = {x for x in common if derivative[x] == value}
    return common.pop() if len(common) == 1 else None


def _hidden_powers(table: list[int]) -> list[int] | None:
    """Recover the field on the inputs, given that the table is linear ∘ inversion ∘ linear.

    Hua's identity, u²/v = u + 1/(1/u + 1/(u + v)), needs the table and its inverse only in pairs,
    between which the linear maps cancel. Any input can serve as 1.
    """
    back = {row: x for x, row in enumerate(table)}

    def square_over(u: int, v: int) -> int:
        return u if u == v else u ^ back[table[u] ^ table[u ^ v]]

    for u in range(2, len(table)):
        powers = [1]
        for _ in range(len(table) - 2):
            powers.append(square_over(u, square_over(1, powers[-1])))
        if set(powers) == set(range(1, len(table))):
            return powers
    return None


class _Field:
    """A field whose sum is XOR, given by the powers of a generator."""

    def __init__(self, powers: list[int]) -> None:
        self.n = len(powers).bit_length()
        self.powers = powers
        self._logs = {x: k for k, x in enumerate(powers)}

    def times(self, x: int, y: int) -> int:
        return x and y and self.powers[(self._logs[x] + self._logs[y]) % len(self.powers)]

    def power(self, x: int, exponent: int) -> int:
        return x and self.powers[self._logs[x] * exponent % len(self.powers)]

    def generator(self, degree: int) -> int:
        """Return a generator of the subfield GF(2^degree)."""
        return self.powers[len(self.powers) // ((1 << degree) - 1)]

    def trace(self, x: int, degree: int) -> int:
        """Return the trace to GF(2) of an element of the subfield GF(2^degree)."""
        return gf2.combine([self.power(x, 1 << i) for i in range(degree)], (1 << degree) - 1)


class _Wires:
    """An XAG, and the span of the truth tables of its ANDs and inputs."""

    def __init__(self, n_in: int) -> None:
        self.xag = Xag(n_in)
        self.span = gf2.Span([all_ones(n_in), *variable_tables(n_in)])
        self._literals = [TRUE, *self.xag.inputs]

    def literal(self, table: int) -> int:
        coordinates = self.span.coordinates(table)
        if coordinates is None:
            raise LookupError
        return self.xag.xor_all(self._literals[i] for i in gf2.bits(coordinates))

    def multiply(self, a: int, b: int) -> None:
        self._keep(a & b, self.xag.and_(self.literal(a), self.literal(b)))

    def append(self, other: Xag, tables: list[int]) -> None:
        literals = self.xag.append(other, [self.literal(table) for table in tables])
        results = other.simulate(tables, all_ones(self.xag.n_in))
        for table, literal in zip(results, literals, strict=True):
            self._keep(table, literal)

    def _keep(self, table: int, literal: int) -> None:
        if self.span.add(table):
            self._literals.append(literal)

    def finish(self, tables: list[int]) -> Xag:
        self.xag.outputs = [self.literal(table) for table in tables]
        return self.xag.cleaned()


def _inverter(field: _Field, rows: list[int]) -> Xag | None:
    """Build rows that are an affine image of the field's inverse. Return None if they are not."""
    try:
        wires = _searched(field.n, _columns(rows)) if field.n <= 4 else _tower(field)
        return wires.finish(_columns(rows))
    except LookupError:
        return None


def _columns(rows: list[int]) -> list[int]:
    return gf2.transpose(rows, max(rows).bit_length())


def _tower(field: _Field) -> _Wires:
    """Invert over the subfield K of half the degree: 1/x = x̄/N, where N = x·x̄ is in K.

    In coordinates a, b over K, N is a·b plus squares, which are linear. So it takes three products
    in K, a·b, a/N and b/N, and one inversion in K.
    """
    degree = field.n // 2
    q, elements = 1 << degree, range(1 << field.n)
    multipliers = _karatsuba_multipliers(field, degree)

    def forms(element: Callable[[int], int]) -> list[int]:
        values = [element(x) for x in elements]
        traces = [
            {y: field.trace(field.times(c, y), degree) for y in set(values)} for c in multipliers
        ]
        return [pack([trace[y] & 1 for y in values]) for trace in traces]

    def coordinate(theta: int) -> list[int]:
        return forms(lambda x: field.times(theta, x) ^ field.power(field.times(theta, x), q))

    a, b = coordinate(1), coordinate(field.generator(field.n))
    norm, scale = forms(lambda x: field.power(x, q + 1)), forms(lambda x: field.power(x, -q - 1))
    wires = _Wires(field.n)
    for pair in zip(a, b, strict=True):
        wires.multiply(*pair)
    norm_bits, scale_bits = (gf2.Span(tables).basis for tables in (norm, scale))
    inverse = dict(
        zip(*(gf2.transpose(t, len(elements)) for t in (norm_bits, scale_bits)), strict=True)
    )
    columns = _columns([inverse[y] for y in range(q)])
    wires.append(_searched(degree, columns).finish(columns), norm_bits)
    for pair in zip(a + b, scale + scale, strict=True):
        wires.multiply(*pair)
    return wires


def _karatsuba_multipliers(field: _Field, degree: int) -> list[int]:
    """Return the c for which the products Tr(c·a)·Tr(c·b) span a·b in GF(8) or GF(16)."""
    g = field.generator(degree)
    if degree == 3:
        return [field.power(g, k) for k in range(6)]
    omega = field.generator(2)
    return [field.times(c, d) for c in (1, g, 1 ^ g) for d in (1, omega, 1 ^ omega)]


def _searched(n_in: int, targets: list[int]) -> _Wires:
    """Search for a circuit in which each AND, but for one at the start, yields an output."""
    forms = [gf2.combine(variable_tables(n_in), choice) for choice in range(1, 1 << n_in)]
    for first in [(0, 0), *combinations(forms, 2)]:
        wires = _Wires(n_in)
        wires.multiply(*first)
        goal = gf2.Span([*wires.span.basis, *targets])
        while len(wires.span) < len(goal) and (pair := _useful_pair(wires.span, goal)):
            wires.multiply(*pair)
        if len(wires.span) == len(goal):
            return wires
    raise LookupError


def _useful_pair(span: gf2.Span, goal: gf2.Span) -> tuple[int, int] | None:
    """Find two parities of the span whose product is new, and inside the goal."""
    basis = span.basis[1:]  # a complemented factor changes the product by what is already there
    parities = [gf2.combine(basis, choice) for choice in range(1, 1 << len(basis))]
    useful = ((a, b) for a, b in combinations(parities, 2) if a & b in goal and a & b not in span)
    return next(useful, None)
