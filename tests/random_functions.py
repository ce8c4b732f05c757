"""Random XAGs with everything that has gone wrong in this field."""

from random import Random

from exact_t import BooleanFunction
from exact_t.logic import arithmetic
from exact_t.logic.arithmetic import word_terms
from exact_t.logic.xag import Xag

CONTRACTS = [
    ("xor", False),
    ("xor", True),
    ("clean", False),
    ("clean", True),
    ("phase", False),
    ("phase", True),
    ("compute", False),
]


def random_function(seed, n_out=None, max_in=6, max_gates=24):
    """Outputs may be constant, repeated, complemented, an input, or feed more logic."""
    random = Random(seed)
    xag = Xag(random.randint(1, max_in))
    literals = [0, *xag.inputs]

    def pick():
        return random.choice(literals[-random.choice((4, 8, 100)) :]) ^ random.getrandbits(1)

    for _ in range(random.randint(0, max_gates)):
        a, b, kind = pick(), pick(), random.random()
        if kind < 0.1:  # x·x and x·¬x, hidden from structural hashing
            literals.append(xag.and_(xag.xor(xag.xor(a, b), b), a ^ random.getrandbits(1)))
        else:
            literals.append(xag.and_(a, b) if kind < 0.55 else xag.xor(a, b))
    xag.outputs = [pick() for _ in range(n_out or random.randint(1, 5))]
    return BooleanFunction.from_xag(xag)


def random_table(seed, n_in, n_out, holes=0.0, length=None):
    random = Random(seed)
    rows = [
        None if random.random() < holes else random.getrandbits(n_out)
        for _ in range(length or 1 << n_in)
    ]
    return BooleanFunction.from_table(rows, n_in=n_in, n_out=n_out)


def random_arithmetic(seed, n_out=None, width=3, n_words=3, n_steps=3):
    """Sums, differences, products and selections of words, each of which may be read again."""
    random = Random(seed)
    xag = Xag(width * n_words)
    words = [xag.inputs[i : i + width] for i in range(0, xag.n_in, width)]
    for _ in range(random.randint(1, n_steps)):
        a, b, c = words[-1], random.choice(words[:-1]), random.choice(words)
        b = arithmetic.constant(random.getrandbits(width)) if random.random() < 0.15 else b
        weights = [(random.randint(-4, 8), bit) for bit in a + b]
        results = [
            arithmetic.add(xag, a, b),
            arithmetic.subtract(xag, a, b),
            arithmetic.multiply(xag, a, b),
            arithmetic.weighted_sum(xag, weights, width + 2),
            arithmetic.weighted_sum(xag, [t for w in (a, b, c) for t in word_terms(w)], width + 2),
            arithmetic.select(xag, arithmetic.less_than(xag, a, b), b, c),
        ]
        words.append(random.choice(results)[: width + random.randint(0, 3)])
    xag.outputs = words[-1][-n_out:] if n_out else words[-1]
    return BooleanFunction.from_xag(xag.cleaned())
