"""Ready-made functions, each built with few ANDs.

Numbers are unsigned. The inputs are a, then b, each with its least significant bit first.
"""

from collections.abc import Callable
from functools import cache

from exact_t.errors import ExactTError
from exact_t.logic import arithmetic, binary_fields, modular_arithmetic
from exact_t.logic.field_inversion import inversion_xag
from exact_t.logic.function import BooleanFunction
from exact_t.logic.limits import MAX_GATES, MAX_WIDTH, quoted, require_within
from exact_t.logic.xag import Xag
from exact_t.options import require_choice, require_count

__all__ = [
    "adder",
    "aes_sbox",
    "comparator",
    "gf_mult",
    "hamming_weight",
    "mod_add",
    "mod_exp",
    "multiplier",
]

_MAX_FACTOR_WIDTH = 512
_MAX_FIELD_DEGREE = 1024
_MAX_SCHOOLBOOK_DEGREE = 16  # up to here, synthesis finds a better scheme from the plain form
_GATES_PER_AND = 8
_AES_MODULUS = 0x11B


def adder(n: int, carry: bool = False) -> BooleanFunction:
    """Return a + b modulo 2^n, with n − 1 ANDs. With `carry`, the whole sum, with n.

    >>> adder(4)(9 | 8 << 4), adder(4, carry=True)(9 | 8 << 4)
    (1, 17)
    """
    n = _width("n", n)
    require_choice("carry", carry, (False, True))
    return _build("adder", n, "ab", lambda xag, a, b: arithmetic.add(xag, a, b)[: n + carry])


def comparator(n: int, relation: str = "<") -> BooleanFunction:
    """Return the bit a < b, or <=, >, >=, with n ANDs; or ==, != with n − 1."""
    require_choice("relation", relation, ("<", "<=", ">", ">=", "==", "!="))

    def compare(xag: Xag, a: list[int], b: list[int]) -> list[int]:
        return [arithmetic.compare(xag, relation, a, b)]

    return _build("comparator", _width("n", n), "ab", compare)


def multiplier(n: int, n_out: int | None = None) -> BooleanFunction:
    """Return a·b in 2n bits, with at most n² + 3n − 3 ANDs, or its lowest `n_out` bits."""
    n = _width("n", n, _MAX_FACTOR_WIDTH)
    width = 2 * n if n_out is None else _width("n_out", n_out)
    return _build("multiplier", n, "ab", lambda xag, a, b: arithmetic.multiply(xag, a, b, width))


def hamming_weight(n: int) -> BooleanFunction:
    """Return the number of ones among n bits, with n − popcount(n) ANDs."""
    return _build("hamming_weight", _width("n", n), "x", arithmetic.popcount)


def mod_add(modulus: int) -> BooleanFunction:
    """Return (a + b) mod `modulus`, on the n bits of a residue, with at most 3n − 2 ANDs.

    It is that sum only for a and b below the modulus.
    """
    modulus, n = _modulus(modulus)
    return _build(
        "mod_add", n, "ab", lambda xag, a, b: modular_arithmetic.add_mod(xag, a, b, modulus)
    )


def mod_exp(base: int, modulus: int, n: int) -> BooleanFunction:
    """Return base^x mod `modulus`, for an exponent x of n bits.

    >>> [mod_exp(7, 15, 4)(x) for x in range(5)]
    [1, 7, 4, 13, 1]
    """
    base, n = require_count("base", base), _width("n", n)
    modulus, width = _modulus(modulus)
    if n <= modular_arithmetic.MAX_WINDOW:  # a table costs fewer T than any XAG of it
        rows = [pow(base, x, modulus) for x in range(1 << n)]
        function = BooleanFunction.from_table(rows, n, width)
        function.name = "mod_exp"
        return function
    n_ands, _ = modular_arithmetic.power_ands(n, width)
    require_within("gates", _GATES_PER_AND * n_ands, MAX_GATES, "mod_exp")
    return _build(
        "mod_exp", n, "x", lambda xag, x: modular_arithmetic.power_mod(xag, base, x, modulus)
    )


def gf_mult(n: int, modulus: int | None = None) -> BooleanFunction:
    """Return a·b in GF(2^n), in the polynomial basis.

    Bit i of `modulus` is its coefficient of x^i. The default is the least irreducible one.

    >>> hex(gf_mult(8, modulus=0x11B)(0x57 | 0x13 << 8))
    '0xfe'
    """
    n = _width("n", n, _MAX_FIELD_DEGREE)
    polynomial = binary_fields.least_modulus(n) if modulus is None else _field_modulus(modulus, n)
    small = n <= _MAX_SCHOOLBOOK_DEGREE
    product = binary_fields.schoolbook_polynomial if small else binary_fields.karatsuba_polynomial

    def multiply(xag: Xag, a: list[int], b: list[int]) -> list[int]:
        return binary_fields.reduce_polynomial(xag, product(xag, a, b), polynomial)

    return _build("gf_mult", n, "ab", multiply)


def aes_sbox(inverse: bool = False) -> BooleanFunction:
    """Return the S-box of AES, or its inverse, with 32 ANDs.

    >>> hex(aes_sbox()(0x53)), hex(aes_sbox(inverse=True)(0xED))
    ('0xed', '0x53')
    """
    require_choice("inverse", inverse, (False, True))

    def affine(xag: Xag, x: list[int], rotations: tuple[int, ...], offset: int) -> list[int]:
        return [xag.xor_all(x[i - r] for r in rotations) ^ offset >> i & 1 for i in range(8)]

    def substitute(xag: Xag, x: list[int]) -> list[int]:
        if inverse:
            return xag.append(_aes_inversion(), affine(xag, x, (1, 3, 6), 0x05))
        return affine(xag, xag.append(_aes_inversion(), x), (0, 1, 2, 3, 4), 0x63)

    return _build("aes_sbox", 8, "x", substitute)


@cache
def _aes_inversion() -> Xag:
    return inversion_xag(_AES_MODULUS)


def _build(name: str, n: int, words: str, outputs: Callable[..., list[int]]) -> BooleanFunction:
    """Make a function of one n-bit word for each letter of `words`."""
    xag = Xag(n * len(words))
    xag.outputs = outputs(xag, *(xag.inputs[i : i + n] for i in range(0, xag.n_in, n)))
    names = [f"{word}[{i}]" for word in words for i in range(n)]
    return BooleanFunction.from_xag(xag.cleaned(), name, names)


def _width(name: str, value: object, limit: int = MAX_WIDTH) -> int:
    width = require_count(name, value, least=1)
    require_within("bits", width, limit, name)
    return width


def _modulus(value: object) -> tuple[int, int]:
    modulus = require_count("modulus", value, least=2)
    return modulus, _width("modulus", modular_arithmetic.residue_width(modulus))


def _field_modulus(value: object, n: int) -> int:
    modulus = require_count("modulus", value, least=1)
    degree, shown = modulus.bit_length() - 1, quoted(hex(modulus)).strip("'")
    if degree != n:
        raise ExactTError(f"modulus {shown} has degree {degree}, not {n}: its top bit is bit {n}")
    if not binary_fields.is_irreducible(modulus):
        raise ExactTError(f"modulus {shown} is reducible, so it does not make a field")
    return modulus
