"""Seeded blocks, and changes of their bases, for the solver's tests."""

from exact_t import gf2
from exact_t.solver.problem import Block

# Dirty, clean and relative T counts of the 15 classes of up to 7 qubits.
CLASSES = {
    "ab": (7, 4, 4),
    "ab, ac": (11, 8, 8),
    "ad+bc": (11, 11, 6),
    "ab, ac, bc": (15, 12, 12),
    "ab, cd": (13, 8, 8),
    "ab, ad+bc": (15, 12, 10),
    "ad+bc, ac+ad+bd": (17, 12, 12),
    "ab, ac, ad": (15, 12, 12),
    "ab, ac, bd": (15, 12, 12),
    "ab, ac, ad+bc": (19, 16, 14),
    "ab, cd, ad+bc": (17, 12, 12),
    "ab, ad+bc, ac+ad+bd": (19, 16, 16),
    "ab, ae+cd": (15, 12, 10),
    "ad+bc, ae+bd": (17, 17, 12),
    "ab+cd+ef": (15, 15, 8),
}

# Multiplication in GF(8), modulo x³ + x + 1: 9 qubits.
GF8 = "ad+bf+ce, ae+bd+bf+ce+cf, af+be+cd+cf"


def random_block(rng, n_in, n_out, n_products=8):
    products = [
        (rng.getrandbits(n_in), rng.getrandbits(n_in), rng.getrandbits(n_out))
        for _ in range(n_products)
    ]
    return Block.from_products(n_in, n_out, products)


def random_basis(rng, count, width):
    span = gf2.Span()
    while len(span) < count:
        span.add(rng.getrandbits(width))
    return span.basis


def scrambled(rng, block, spare_inputs=0, spare_targets=0):
    n_in, n_out = block.n_in + spare_inputs, block.n_out + spare_targets
    inputs, targets = random_basis(rng, block.n_in, n_in), random_basis(rng, block.n_out, n_out)
    products = [
        (gf2.combine(inputs, a), gf2.combine(inputs, b), target)
        for form, target in zip(block.forms, targets, strict=True)
        for a, b in gf2.symplectic_pairs(form)
    ]
    return Block.from_products(n_in, n_out, products)


def parse_block(text):
    """Read forms such as 'ab, ad+bc'."""
    letters = sorted(set(filter(str.isalpha, text)))
    forms = text.split(", ")
    products = [
        (1 << letters.index(a), 1 << letters.index(b), 1 << k)
        for k, form in enumerate(forms)
        for a, b in form.split("+")
    ]
    return Block.from_products(len(letters), len(forms), products)
