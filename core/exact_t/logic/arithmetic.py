"""Unsigned arithmetic with few ANDs. A word is a list of literals, least significant first.

Operands may differ in length. Take the bits of a result that you need: `Xag.cleaned` drops the
gates of the others.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from functools import lru_cache, partial
from itertools import zip_longest

from exact_t.gf2 import bits
from exact_t.logic.xag import FALSE, TRUE, Operation, Xag

Word = Sequence[int]
Term = tuple[int, int]  # a weight, and the literal that it multiplies

_KARATSUBA_FROM = 16  # bits in the shorter operand; it never saves an AND below
_KARATSUBA_ALONE_FROM = 48


def constant(value: int, width: int | None = None) -> list[int]:
    """Return the word of a number, modulo 2^width."""
    return [value >> i & 1 for i in range(value.bit_length() if width is None else width)]


def resized(word: Word, width: int) -> list[int]:
    """Cut a word short, or pad it with zeros."""
    return [*word[:width], *[FALSE] * (width - len(word))]


def trimmed(word: Word) -> list[int]:
    """Drop the leading zeros."""
    width = len(word)
    while width and word[width - 1] == FALSE:
        width -= 1
    return list(word[:width])


def inverted(word: Word) -> list[int]:
    """Complement each bit."""
    return [bit ^ 1 for bit in word]


def majority(xag: Xag, a: int, b: int, c: int) -> int:
    """Return the carry of three bits, with one AND."""
    for x, y, z in ((a, b, c), (a, c, b), (b, c, a)):
        if x ^ y <= 1:
            return x if x == y else z
    least, y, z = sorted((a, b, c))
    if least <= TRUE:
        return xag.or_(y, z) if least else xag.and_(y, z)
    return xag.xor(c, xag.and_(xag.xor(a, c), xag.xor(b, c)))


def add(xag: Xag, a: Word, b: Word, carry: int = FALSE) -> list[int]:
    """Return a + b + carry, one bit longer than the longer operand, with an AND for each carry.

    >>> xag = Xag(8)
    >>> xag.outputs = add(xag, xag.inputs[:4], xag.inputs[4:])
    >>> xag.n_ands, xag.evaluate(0x9C)
    (4, 21)
    """
    total = []
    for x, y in zip_longest(a, b, fillvalue=FALSE):
        total.append(xag.xor(xag.xor(x, carry), y))
        carry = majority(xag, x, y, carry)
    return [*total, carry]


def subtract(xag: Xag, a: Word, b: Word) -> list[int]:
    """Return a − b in two's complement: the last bit is the sign."""
    *difference, no_borrow = add(xag, a, inverted(resized(b, max(len(a), len(b)))), TRUE)
    return [*difference, no_borrow ^ 1]


def less_than(xag: Xag, a: Word, b: Word) -> int:
    """Return the literal of a < b, with an AND for each bit."""
    borrow = FALSE
    for x, y in zip_longest(a, b, fillvalue=FALSE):
        borrow = majority(xag, x ^ 1, y, borrow)
    return borrow


def equal(xag: Xag, a: Word, b: Word) -> int:
    """Return the literal of a = b."""
    return xag.and_all(xag.xor(x, y) ^ 1 for x, y in zip_longest(a, b, fillvalue=FALSE))


def compare(xag: Xag, relation: str, a: Word, b: Word) -> int:
    """Return the literal of a relation: one of <, <=, >, >=, == and !=."""
    if relation in ("==", "!="):
        return equal(xag, a, b) ^ (relation == "!=")
    lesser, greater = (a, b) if relation in ("<", ">=") else (b, a)
    return less_than(xag, lesser, greater) ^ ("=" in relation)


def select(xag: Xag, condition: int, if_true: Word, if_false: Word) -> list[int]:
    """Return one of two words."""
    return [xag.mux(condition, x, y) for x, y in zip_longest(if_true, if_false, fillvalue=FALSE)]


def shift_left(xag: Xag, word: Word, distance: Word) -> list[int]:
    """Return word << distance, no longer than the word."""
    n_stages = (len(word) - 1).bit_length()
    result = list(word)
    for stage, bit in enumerate(distance[:n_stages]):
        result = select(xag, bit, resized([FALSE] * (1 << stage) + result, len(word)), result)
    return select(xag, xag.or_all(distance[n_stages:]), [], result)


def shift_right(xag: Xag, word: Word, distance: Word) -> list[int]:
    """Return word >> distance."""
    return shift_left(xag, word[::-1], distance)[::-1]


def popcount(xag: Xag, literals: Word) -> list[int]:
    """Return the number of ones among n bits, with n − popcount(n) ANDs."""
    return weighted_sum(xag, [(1, bit) for bit in literals], len(literals).bit_length())


def weighted_sum(xag: Xag, terms: Iterable[Term], width: int) -> list[int]:
    """Return Σ weight·literal modulo 2^width, by carry-save addition. Weights may be negative.

    >>> xag = Xag(3)
    >>> xag.outputs = weighted_sum(xag, zip([3, 5, -1], xag.inputs), 4)
    >>> xag.evaluate(0b111)
    7
    """
    columns, offset = sorted_into_columns(terms, width)
    total = []
    for i, column in enumerate(columns):
        if offset >> i & 1:
            column.append(TRUE)
        while len(column) > 1 and i + 1 < width:
            a, b, c = (column.popleft() if column else FALSE for _ in range(3))
            column.append(xag.xor(xag.xor(a, c), b))
            if carry := majority(xag, a, b, c):
                columns[i + 1].append(carry)
        total.append(xag.xor_all(column))
    return total


def word_terms(word: Word, weight: int = 1) -> list[Term]:
    """Return the terms whose sum is weight·word."""
    return [(weight << i, bit) for i, bit in enumerate(word)]


def sorted_into_columns(terms: Iterable[Term], width: int) -> tuple[list[deque[int]], int]:
    """Sort terms into a column of bits for each power of two, and a constant."""
    weights: dict[int, int] = defaultdict(int)
    offset = 0
    for weight, literal in terms:  # ¬x = 1 − x
        weights[literal & ~1] += -weight if literal & 1 else weight
        offset += weight * (literal & 1)
    weights.pop(FALSE, None)
    columns: list[deque[int]] = [deque() for _ in range(width)]
    for literal, weight in weights.items():
        plus, minus = _signed_digits(weight, width)
        for i in bits(plus):
            columns[i].append(literal)
        for i in bits(minus):
            columns[i].append(literal ^ 1)
        offset -= minus
    return columns, offset


def _signed_digits(weight: int, width: int) -> tuple[int, int]:
    """Write a weight as plus − minus with few ones: Booth's recoding, where that has fewer."""
    mask = (1 << width) - 1
    weight &= mask
    plus, minus = (3 * weight & ~weight) >> 1 & mask, (~(3 * weight) & weight) >> 1 & mask
    return (plus, minus) if (plus | minus).bit_count() < weight.bit_count() else (weight, 0)


def multiply(
    xag: Xag, a: Word, b: Word, width: int | None = None, as_one_sum: bool = False
) -> list[int]:
    """Return a·b modulo 2^width, by default in full, by the method with the fewest ANDs.

    Constant bits, and bits that the operands share, are taken into account. `as_one_sum` rules
    out Karatsuba's method, which holds three smaller products.
    """
    width = len(a) + len(b) if width is None else width
    a, b = trimmed(a[:width]), trimmed(b[:width])
    if not a or not b:
        return [FALSE] * width
    zeros_a, zeros_b = (next(i for i, bit in enumerate(word) if bit) for word in (a, b))
    if zeros := zeros_a + zeros_b:
        product = multiply(xag, a[zeros_a:], b[zeros_b:], max(0, width - zeros), as_one_sum)
        return resized([FALSE] * zeros + product, width)
    inputs, shapes = shapes_of(a, b)
    multiplier = _best_multiplier(*shapes, min(width, len(a) + len(b)), as_one_sum)
    return resized(xag.append(multiplier, inputs), width)


def shapes_of(a: Word, b: Word) -> tuple[list[int], tuple[tuple[int, ...], tuple[int, ...]]]:
    """Return the literals of the nodes in two words, and the words with those as inputs."""
    nodes = {node: i for i, node in enumerate(dict.fromkeys(bit >> 1 for bit in [FALSE, *a, *b]))}
    first, second = (tuple(2 * nodes[bit >> 1] | bit & 1 for bit in word) for word in (a, b))
    return [2 * node for node in nodes][1:], (first, second)


@lru_cache(maxsize=64)
def _best_multiplier(a: tuple[int, ...], b: tuple[int, ...], width: int, as_one_sum: bool) -> Xag:
    shorter, longer = sorted((len(a), len(b)))
    methods = [_schoolbook]
    if max(a) > TRUE and max(b) > TRUE:
        methods += [partial(_by_differences, n_plain=n) for n in ((0, 0), (0, 1), (1, 0), (1, 1))]
        is_balanced = 2 * shorter > longer + 1 and 2 * width > 3 * longer
        if shorter >= _KARATSUBA_FROM and is_balanced and not as_one_sum:
            methods = [*methods[: None if shorter < _KARATSUBA_ALONE_FROM else 0], _karatsuba]
    candidates = []
    for method in methods:
        xag = Xag(max(a + b) >> 1)
        xag.outputs = method(xag, a, b, width)
        if method is _karatsuba:
            xag.operations = (Operation("multiply", a, b, dict(enumerate(xag.outputs))),)
        candidates.append(xag.cleaned())
    return min(candidates, key=lambda xag: xag.n_ands)


def _schoolbook(xag: Xag, a: Word, b: Word, width: int) -> list[int]:
    terms = [
        (1 << i + j, xag.and_(x, y)) for i, x in enumerate(a) for j, y in enumerate(b[: width - i])
    ]
    return weighted_sum(xag, terms, width)


def _by_differences(xag: Xag, a: Word, b: Word, width: int, n_plain: tuple[int, int]) -> list[int]:
    """Use 2xy = x + y − (x ⊕ y), so that a partial product needs no AND: half the schoolbook's.

    Over a row, the terms x add up to x·(2^n − 1). For the `n_plain` lowest bits of each operand,
    2xy = 2x − 2x·¬y costs an AND but cancels that −1.
    """
    terms: list[Term] = []
    for i, x in enumerate(a):
        for j, y in enumerate(b[: width + 1 - i]):
            weight = 1 << i + j
            if i < n_plain[0] or j < n_plain[1]:
                kept, other = (y, x) if i < n_plain[0] else (x, y)
                terms += [(2 * weight, kept), (-2 * weight, xag.and_(kept, other ^ 1))]
            else:
                terms += [(weight, x), (weight, y), (-weight, xag.xor(x, y))]
    return weighted_sum(xag, terms, width + 1)[1:]


def _karatsuba(xag: Xag, a: Word, b: Word, width: int) -> list[int]:
    """With t = 2^half, ab = (1 − t)(a₀b₀ − t·a₁b₁) + t·(a₀ + a₁)(b₀ + b₁)."""
    half = (max(len(a), len(b)) + 1) // 2
    t = 1 << half
    low, high = multiply(xag, a[:half], b[:half]), multiply(xag, a[half:], b[half:])
    middle = multiply(xag, add(xag, a[:half], a[half:]), add(xag, b[:half], b[half:]))
    *digits, sign = subtract(xag, low[half:], high)
    outer = [*word_terms(low[:half] + digits), (-t << len(digits), sign)]
    terms = [((1 - t) * weight, bit) for weight, bit in outer]
    return weighted_sum(xag, terms + word_terms(middle, t), width)
