"""The search that fills the database: random XAGs of every small shape, sorted into classes."""

import random
from collections.abc import Iterator
from itertools import product

from exact_t.errors import ExactTError
from exact_t.resynthesis.affine_classes import N_CLASSES, N_INPUTS, Signature, signature
from exact_t.resynthesis.database import Entry
from exact_t.resynthesis.prices import Shape

MAX_PRODUCTS = 5
SAMPLES = 8000  # of each shape


def search_entries(n_samples: int = SAMPLES, seed: int = 0) -> list[Entry]:
    """Return, for each class, the XAGs found that no other beats under every contract."""
    rng = random.Random(seed)
    classes: dict[Signature, list[Entry]] = {}
    for blocks in _block_sizes():
        for _ in range(n_samples):
            entry = _draw_entry(blocks, rng)
            rivals = classes.setdefault(signature(entry.table()), [])
            if not any(_is_as_good(rival.shape, entry.shape) for rival in rivals):
                rivals[:] = [r for r in rivals if not _is_as_good(entry.shape, r.shape)] + [entry]
    if len(classes) < N_CLASSES:
        raise ExactTError(
            f"{n_samples} samples found only {len(classes)} of the {N_CLASSES} classes: take more"
        )
    return [entry for _, entries in sorted(classes.items()) for entry in entries]


def _block_sizes() -> Iterator[tuple[int, ...]]:
    for n_blocks in range(MAX_PRODUCTS + 1):
        for sizes in product(range(1, MAX_PRODUCTS + 1), repeat=n_blocks):
            if sum(sizes) <= MAX_PRODUCTS:
                yield sizes


def _draw_entry(blocks: tuple[int, ...], rng: random.Random) -> Entry:
    """Draw operands from the inputs and the earlier blocks, sparsely or densely."""
    terms = [1 << i for i in range(N_INPUTS + 1)]
    density = 0.15 + 0.5 * rng.random()
    products: list[tuple[int, int]] = []

    def draw_sum() -> int:
        return sum(term for term in terms if rng.random() < density)

    for size in blocks:
        block = (1 << size) - 1 << N_INPUTS + 1 + len(products)
        products += [(draw_sum(), draw_sum()) for _ in range(size)]
        terms.append(block)
    inner = blocks[:-1]
    shape = Shape(sum(inner), len(inner), len(products) - sum(inner))
    return Entry(tuple(products), draw_sum() | terms[-1], shape)


def _is_as_good(shape: Shape, other: Shape) -> bool:
    return all(ours <= theirs for ours, theirs in zip(_costs(shape), _costs(other), strict=True))


def _costs(shape: Shape) -> tuple[int, ...]:
    """Return the cost measured and unitary, without the last block and with it."""
    unitary = shape.n_products + shape.n_blocks
    last = shape.n_last
    return shape.n_products, unitary, shape.n_products + last, unitary + last + bool(last)
