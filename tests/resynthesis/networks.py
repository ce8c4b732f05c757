"""Networks as people write them, and what the tests ask of their rewritten forms."""

from itertools import combinations
from random import Random

from exact_t.logic.truth_tables import xag_tables
from exact_t.logic.xag import FALSE, Xag
from exact_t.options import Options
from exact_t.resynthesis.prices import prices_for
from tests.random_functions import random_function

UNITARY = prices_for(Options("compute"))


def random_xag(seed, max_in=8, max_gates=60):
    return random_function(seed, max_in=max_in, max_gates=max_gates).xag.cleaned()


def agree(xag, other):
    """Compare on all inputs if they are few, and else on samples that are sparse, even, dense."""
    if xag.n_in <= 16:
        return xag_tables(xag) == xag_tables(other)
    rng, n = Random(0), 1024

    def samples():
        a, b, c, d = (rng.getrandbits(n) for _ in range(4))
        return (a & b & c & d) << 2 * n | a << n | a | b | c | d

    inputs, ones = [samples() for _ in range(xag.n_in)], (1 << 3 * n) - 1
    return xag.simulate(inputs, ones) == other.simulate(inputs, ones)


def sum_of_products(n_in, cubes):
    xag = Xag(n_in)
    xag.outputs = [xag.or_all(xag.and_all(cube) for cube in cubes)]
    return xag


def majority(n):
    return sum_of_products(n, combinations(Xag(n).inputs, n // 2 + 1))


def full_adder(xag, a, b, c):
    return xag.xor_all([a, b, c]), xag.or_all([xag.and_(a, b), xag.and_(a, c), xag.and_(b, c)])


def ripple_adder(n):
    xag, carry = Xag(2 * n), FALSE
    for a, b in zip(xag.inputs[:n], xag.inputs[n:], strict=True):
        total, carry = full_adder(xag, a, b, carry)
        xag.outputs.append(total)
    xag.outputs.append(carry)
    return xag.cleaned()


def array_multiplier(n):
    xag = Xag(2 * n)
    xag.outputs = [FALSE] * 2 * n
    for i, a in enumerate(xag.inputs[:n]):
        carry = FALSE
        for j, b in enumerate(xag.inputs[n:], i):
            xag.outputs[j], carry = full_adder(xag, xag.outputs[j], xag.and_(a, b), carry)
        xag.outputs[i + n] = carry
    return xag.cleaned()


def _lookahead(xag, n, invert):
    """Return the generate of each prefix, by Kogge and Stone's tree."""
    pairs = list(zip(xag.inputs[:n], xag.inputs[n:], strict=True))
    spans = [(xag.and_(a ^ invert, b), xag.or_(a ^ invert, b)) for a, b in pairs]
    for step in (1 << k for k in range((n - 1).bit_length())):
        spans[step:] = [
            (xag.or_(g, xag.and_(p, low_g)), xag.and_(p, low_p))
            for (g, p), (low_g, low_p) in zip(spans[step:], spans, strict=False)
        ]
    return pairs, [g for g, _ in spans]


def tree_comparator(n):
    xag = Xag(2 * n)
    xag.outputs = _lookahead(xag, n, invert=1)[1][-1:]
    return xag.cleaned()


def lookahead_adder(n):
    xag = Xag(2 * n)
    pairs, carries = _lookahead(xag, n, invert=0)
    xag.outputs = [
        xag.xor_all([*pair, c]) for pair, c in zip(pairs, [FALSE, *carries], strict=False)
    ]
    xag.outputs.append(carries[-1])
    return xag.cleaned()


def rotator(log_width):
    """Rotate a word by stages that each choose one of four, with ANDs and ORs."""
    width = 1 << log_width
    xag = Xag(width + log_width)
    word = xag.inputs[:width]
    for stage in range(0, log_width, 2):
        low, high = xag.inputs[width + stage : width + stage + 2]
        selects = [xag.and_(low ^ ~k & 1, high ^ ~k >> 1 & 1) for k in range(4)]
        word = [
            xag.or_all(xag.and_(s, word[(i + (k << stage)) % width]) for k, s in enumerate(selects))
            for i in range(width)
        ]
    xag.outputs = word
    return xag.cleaned()


def priority_encoder(log_width):
    xag = Xag(1 << log_width)
    xag.outputs = [FALSE] * log_width
    for i, request in enumerate(xag.inputs):
        xag.outputs = [xag.mux(request, i >> k & 1, bit) for k, bit in enumerate(xag.outputs)]
    return xag.cleaned()
