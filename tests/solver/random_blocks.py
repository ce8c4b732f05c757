"""Seeded blocks, and changes of their bases, for the solver's tests."""

from exact_t import gf2
from exact_t.solver.problem import Block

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
