"""Arithmetic on words modulo a constant."""

from exact_t.logic import arithmetic
from exact_t.logic.arithmetic import Word, constant, resized, weighted_sum, word_terms
from exact_t.logic.division import divide
from exact_t.logic.lookups import look_up, lookup_ands
from exact_t.logic.xag import Xag

MAX_WINDOW = 12  # bits of an exponent that one table takes


def residue_width(modulus: int) -> int:
    """Return the bits of the largest residue."""
    return (modulus - 1).bit_length()


def add_mod(xag: Xag, a: Word, b: Word, modulus: int) -> list[int]:
    """Return (a + b) mod N for a, b < N, with at most 3n − 2 ANDs."""
    return _reduced_once(xag, arithmetic.add(xag, a, b), modulus)


def _reduced_once(xag: Xag, value: Word, modulus: int) -> list[int]:
    """Return value mod N, for a value below 2N."""
    n = residue_width(modulus)
    if modulus == 1 << n:
        return resized(value, n)
    *low, top = resized(value, n + 1)
    # Below 2N, the top bit and low ≥ N exclude each other, so their OR is an XOR.
    wraps = xag.xor(top, arithmetic.less_than(xag, low, constant(modulus)) ^ 1)
    excess = [xag.and_(wraps, bit) for bit in constant(modulus)]
    return arithmetic.subtract(xag, low, excess)[:n]


def _montgomery_product(xag: Xag, a: Word, b: Word, modulus: int) -> list[int]:
    """Return a·b / 2^n mod N, for odd N: add the multiple of N that clears the low n bits."""
    n = residue_width(modulus)
    product = arithmetic.multiply(xag, a, b)
    multiple = weighted_sum(xag, word_terms(product[:n], -pow(modulus, -1, 1 << n)), n)
    total = weighted_sum(xag, word_terms(product) + word_terms(multiple, modulus), 2 * n + 1)
    return _reduced_once(xag, total[n:], modulus)


def power_mod(xag: Xag, base: int, exponent: Word, modulus: int) -> list[int]:
    """Return base^exponent mod N, as the product of one table for each window of the exponent."""
    n = residue_width(modulus)
    base %= modulus
    factors = [pow(base, 1 << i, modulus) for i in range(len(exponent))]
    exponent = exponent[: max(1, len(factors) - factors.count(1))]  # after a 1, all are 1
    _, window = power_ands(len(exponent), n)
    result: list[int] = []
    for start in range(0, len(exponent), window):
        address = exponent[start : start + window]
        scale = 1 << n if start and modulus & 1 else 1  # which a Montgomery product takes out
        rows = [pow(factors[start], x, modulus) * scale % modulus for x in range(1 << len(address))]
        factor = look_up(xag, rows, address)
        if not start:
            result = factor
        elif modulus & 1:
            result = _montgomery_product(xag, result, factor, modulus)
        else:
            product = arithmetic.multiply(xag, result, factor)
            _, result = divide(xag, product, constant(modulus))
    return resized(result, n)


def power_ands(n_exponent: int, n: int) -> tuple[int, int]:
    """Estimate the ANDs of `power_mod`, and return the window that makes them fewest."""
    product = 3 * n * n // 2 + 8 * n

    def cost(window: int) -> int:
        n_windows = -(-n_exponent // window)
        return n_windows * (lookup_ands(window, n)[0] + product) - product

    return min((cost(window), window) for window in range(1, MAX_WINDOW + 1))
