"""Random small groups of symmetries of the standard block."""

from functools import cache
from random import Random

import numpy as np

from exact_t import gf2
from exact_t.solver.fields.arithmetic import Field
from exact_t.solver.fields.triples import determinant, matrix_of

Matrix = tuple[int, ...]

_ATTEMPTS = 40


def random_group(
    field: Field, keep_inputs: bool, least: int, most: int, random: Random
) -> list[Matrix] | None:
    """Return generators of a group with `least` to `most` elements, or None if none turned up.

    Each generator normalises the group of those before it. With `keep_inputs`, parities of the
    inputs go to parities of the inputs.
    """
    generators: list[Matrix] = []
    group = [tuple(1 << i for i in range(3 * field.degree))]
    for _ in range(_ATTEMPTS):
        images = [_power(g, random.randrange(1, len(group) + 1)) for g in generators]
        if random.random() < 0.3:
            images = [random.choice([image, random.choice(group)]) for image in images]
        elif random.random() < 0.5:
            images = [random.choice([g, g, _power(g, 2), _power(g, 4)]) for g in generators]
        basis = _semilinear_maps(field, random.randrange(field.degree) * random.randrange(2))
        if keep_inputs:
            n_in = 2 * field.degree
            basis = [m for m in basis if not max(m[:n_in]) >> n_in]
        element = _conjugator(field, basis, generators, images, random)
        if element is None:
            continue
        index = _order_modulo(field, element, set(group))
        steps = [k for k in range(2, most // len(group) + 1) if index % k == 0]
        if not steps:
            continue
        step = random.choice(steps)
        generators.append(_power(element, index // step))
        cosets = [_power(generators[-1], k) for k in range(step)]
        group = [_multiply(g, coset) for coset in cosets for g in group]
        if len(group) >= least:
            return generators
    return None


@cache
def _semilinear_maps(field: Field, twist: int) -> list[Matrix]:
    """Return a basis of the maps that square each element `twist` times, and then are linear."""
    n = field.degree
    frobenius = [field.conjugates(1 << i)[twist] << k * n for k in range(3) for i in range(n)]
    units = (
        [1 << i if k == row else 0 for k in range(3)] for row in range(3) for i in range(3 * n)
    )
    return [tuple(gf2.multiply(frobenius, matrix_of(field, unit))) for unit in units]


def _conjugator(
    field: Field, basis: list[Matrix], sources: list[Matrix], images: list[Matrix], random: Random
) -> Matrix | None:
    """Return a random h of determinant 1 in the span, with source·h = h·image for each source."""
    n, size = field.degree, 3 * field.degree
    defects = [
        gf2.flatten([row for g in sources for row in _multiply(g, h)], size)
        ^ gf2.flatten([row for g in images for row in _multiply(h, g)], size)
        for h in basis
    ]
    solutions = gf2.multiply(gf2.null_space(defects), [gf2.flatten(h, size) for h in basis])
    for _ in range(2 << n if solutions else 0):
        flat = gf2.combine(solutions, random.getrandbits(len(solutions)))
        element = tuple(flat >> i * size & (1 << size) - 1 for i in range(size))
        if determinant(field, element[::n]) == 1:
            return element
    return None


def _order_modulo(field: Field, element: Matrix, group: set[Matrix]) -> int:
    """Return the least k > 0 for which the k-th power lies in the group."""
    n = field.degree
    order = 4 * n * ((1 << 2 * n) - 1) * ((1 << 3 * n) - 1)  # A multiple of every order.
    rest, prime = order, 2
    while rest > 1:
        while rest % prime == 0:
            rest //= prime
            if _power(element, order // prime) in group:
                order //= prime
        prime += 1
    return order


def _multiply(left: Matrix, right: Matrix) -> Matrix:
    chosen = np.array(left)[:, None] >> np.arange(len(right)) & 1
    return tuple(np.bitwise_xor.reduce(chosen * right, axis=1).tolist())


def _power(element: Matrix, exponent: int) -> Matrix:
    result = element
    for digit in bin(exponent)[3:]:
        result = _multiply(result, result)
        if digit == "1":
            result = _multiply(result, element)
    return result
