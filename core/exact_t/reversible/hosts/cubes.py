"""An oracle without ancillas: an XOR of cubes, with one multi-controlled gate for each.

This is what a host runs if our pass does not. Its size can be exponential in the inputs.
"""

from collections.abc import Iterable, Iterator
from itertools import islice

from exact_t.gf2 import bits
from exact_t.logic.function import MAX_TABLE_INPUTS, BooleanFunction
from exact_t.logic.truth_tables import algebraic_normal_form, all_ones
from exact_t.logic.xag import Xag
from exact_t.options import Contract
from exact_t.reversible.operations import Controls, Flip, Sign

MAX_CUBES = 20_000
_MAX_SIMULATED_BITS = 1 << 30
_MAX_STEPS = 25 * MAX_CUBES

# The masks of the inputs that must be 1, and of those that must be 0.
Cube = tuple[int, int]
_ALWAYS: Cube = (0, 0)


def cube_gates(function: BooleanFunction, contract: Contract) -> list[Flip | Sign] | None:
    """Return the oracle on its inputs and then its outputs, or None if it is over `MAX_CUBES`.

    Every contract but `phase` gets the `xor` oracle, which keeps them all.

    >>> cube_gates(BooleanFunction.from_table([0, 1, 0, 0]), "xor")
    [Flip(target=2, controls=((0, 1), (1, 0)))]
    """
    covers = _covers(function)
    if covers is None:
        return None
    gates = (
        Sign(_controls(cube)) if contract == "phase" else Flip(function.n_in + i, _controls(cube))
        for i, cover in enumerate(covers)
        for cube in cover
    )
    first = list(islice(gates, MAX_CUBES + 1))
    return first if len(first) <= MAX_CUBES else None


def _controls(cube: Cube) -> Controls:
    ones, zeros = cube
    return tuple([(i, ones >> i & 1) for i in bits(ones | zeros)])


def _covers(function: BooleanFunction) -> Iterable[Iterable[Cube]] | None:
    n_in = function.n_in
    if function.table is not None or (
        n_in <= MAX_TABLE_INPUTS and len(function.xag) << n_in <= _MAX_SIMULATED_BITS
    ):
        return (_table_cubes(table, n_in) for table in function.truth_tables())
    return _multiplied_out(function.xag.cleaned())


def _table_cubes(table: int, n_in: int) -> Iterator[Cube]:
    """Expand by each variable in turn, in the way that drops the heaviest of f₀, f₁ and f₀ ⊕ f₁."""
    pending = [(table, n_in, 0, 0)]
    while pending:
        table, n, ones, zeros = pending.pop()
        if table == all_ones(n):
            yield ones, zeros
        elif table:
            n -= 1
            low, high, x = table & all_ones(n), table >> (1 << n), 1 << n
            weights = [_weight(part, n) for part in (low ^ high, high, low)]
            pending += [
                [(low, n, ones, zeros | x), (high, n, ones | x, zeros)],
                [(low, n, ones, zeros), (low ^ high, n, ones | x, zeros)],
                [(high, n, ones, zeros), (low ^ high, n, ones, zeros | x)],
            ][weights.index(max(weights))]


def _weight(table: int, n_in: int) -> int:
    """Bound the number of cubes, by the minterms and by the monomials."""
    return min(table.bit_count(), algebraic_normal_form(table, n_in).bit_count())


def _multiplied_out(xag: Xag) -> list[list[Cube]] | None:
    covers: list[set[Cube]] = [set(), *({(1 << i, 0)} for i in range(xag.n_in))]

    def cover(literal: int) -> set[Cube]:
        node = literal >> 1
        if literal & 1:
            return {(0, 1 << node - 1)} if 1 <= node <= xag.n_in else covers[node] ^ {_ALWAYS}
        return covers[node]

    steps = 0
    for node in xag.gates:
        a, b = cover(xag.left[node]), cover(xag.right[node])
        steps += len(a) * len(b) if xag.is_and[node] else len(a) + len(b)
        if steps > _MAX_STEPS:
            return None
        covers.append(_product(a, b) if xag.is_and[node] else a ^ b)
    return [sorted(cover(literal)) for literal in xag.outputs]


def _product(a: set[Cube], b: set[Cube]) -> set[Cube]:
    product: set[Cube] = set()
    for ones_a, zeros_a in a:
        for ones_b, zeros_b in b:
            ones, zeros = ones_a | ones_b, zeros_a | zeros_b
            if not ones & zeros:
                product ^= {(ones, zeros)}
    return product
