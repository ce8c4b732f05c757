"""Schoolbook multipliers, written without the solver's field arithmetic."""

from exact_t.solver.problem import Block

# None of these is the modulus of the standard field, but for n = 2, which has no other.
MODULI = {
    **{2: 0x7, 3: 0xD, 4: 0x1F, 5: 0x3D, 6: 0x73, 7: 0xFD, 8: 0x1F5, 9: 0x211, 10: 0x7FF},
    **{12: 0x1053, 16: 0x1100B, 18: 0x7FFFF},
}


def schoolbook(modulus):
    """Return the products of a multiplication of polynomials modulo any polynomial."""
    n = modulus.bit_length() - 1
    powers = [1]
    for _ in range(2 * n):
        powers.append(min(powers[-1] << 1, powers[-1] << 1 ^ modulus))
    return [(1 << i, 1 << n + j, powers[i + j]) for i in range(n) for j in range(n)]


def multiplier(modulus):
    n = modulus.bit_length() - 1
    return Block.from_products(2 * n, n, schoolbook(modulus))
