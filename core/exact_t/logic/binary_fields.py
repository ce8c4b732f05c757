"""GF(2^n) as polynomials modulo an irreducible one. Bit i is the coefficient of x^i."""

from functools import cache
from itertools import combinations, count, zip_longest

from exact_t.gf2 import combine
from exact_t.logic.arithmetic import Word
from exact_t.logic.xag import FALSE, Xag


def field_product(a: int, b: int, modulus: int) -> int:
    """Multiply two elements.

    >>> hex(field_product(0x57, 0x13, 0x11B))
    '0xfe'
    """
    return _remainder(combine([a << i for i in range(b.bit_length())], b), modulus)


def _remainder(a: int, modulus: int) -> int:
    while (excess := a.bit_length() - modulus.bit_length()) >= 0:
        a ^= modulus << excess
    return a


def is_irreducible(modulus: int) -> bool:
    """Ben-Or's test: a factor of degree d also divides x^(2^d) − x."""
    power = 0b10
    for _ in range((modulus.bit_length() - 1) // 2):
        power = field_product(power, power, modulus)
        a, b = modulus, power ^ 0b10
        while b:
            a, b = b, _remainder(a, b)
        if a != 1:
            return False
    return modulus > 1


@cache
def least_modulus(n: int) -> int:
    """Return the irreducible polynomial of degree n that is the least odd number."""
    return next(filter(is_irreducible, count((1 << n) + 1, 2)))


def generator_powers(modulus: int) -> list[int]:
    """List the elements of a small field that are not 0, as the powers of a generator."""
    order = (1 << modulus.bit_length() - 1) - 1
    for generator in range(1, order + 1):
        powers = [1]
        while (power := field_product(powers[-1], generator, modulus)) > 1 and len(powers) < order:
            powers.append(power)
        if len(powers) == order:
            return powers
    raise ValueError("the modulus is reducible")


def reduce_polynomial(xag: Xag, polynomial: Word, modulus: int) -> list[int]:
    """Return the remainder, with XORs alone."""
    n = modulus.bit_length() - 1
    coefficients = list(polynomial)
    while len(coefficients) > n:
        top = coefficients.pop()
        _add_at(xag, coefficients, [top if modulus >> i & 1 else FALSE for i in range(n)], -n)
    return coefficients


def schoolbook_polynomial(xag: Xag, a: Word, b: Word) -> list[int]:
    """Multiply polynomials with an AND for each pair of coefficients."""
    product = [FALSE] * (len(a) + len(b) - 1)
    for i, x in enumerate(a):
        _add_at(xag, product, [xag.and_(x, y) for y in b], i)
    return product


def karatsuba_polynomial(xag: Xag, a: Word, b: Word) -> list[int]:
    """Multiply polynomials of one length, by aᵢbⱼ + aⱼbᵢ = (aᵢ + aⱼ)(bᵢ + bⱼ) + aᵢbᵢ + aⱼbⱼ."""
    if len(a) == 1:
        return [xag.and_(a[0], b[0])]
    _, size = _best_split(len(a))
    starts = range(0, len(a), size)
    parts = {i: (a[i : i + size], b[i : i + size]) for i in starts}
    plain = {i: karatsuba_polynomial(xag, *parts[i]) for i in starts}
    product = [FALSE] * (2 * size * len(starts))
    for i in starts:
        _add_at(xag, product, plain[i], 2 * i)
    for i, j in combinations(starts, 2):
        sums = (_sum(xag, x, y) for x, y in zip(parts[i], parts[j], strict=True))
        cross = _sum(xag, karatsuba_polynomial(xag, *sums), _sum(xag, plain[i], plain[j]))
        _add_at(xag, product, cross, i + j)
    return product[: 2 * len(a) - 1]


@cache
def _best_split(n: int) -> tuple[int, int]:
    """Return a bound on the ANDs for n coefficients, and the size of the two or three parts."""
    if n == 1:
        return 1, 1
    choices = []
    for size in {-(-n // 2), -(-n // 3)}:
        n_parts = -(-n // size)
        n_whole = n_parts * (n_parts + 1) // 2 - 1
        last = n - size * (n_parts - 1)
        choices.append((n_whole * _best_split(size)[0] + _best_split(last)[0], size))
    return min(choices)


def _sum(xag: Xag, a: Word, b: Word) -> list[int]:
    return [xag.xor(x, y) for x, y in zip_longest(a, b, fillvalue=FALSE)]


def _add_at(xag: Xag, total: list[int], part: Word, start: int) -> None:
    for i, literal in enumerate(part, start):
        total[i] = xag.xor(total[i], literal)
