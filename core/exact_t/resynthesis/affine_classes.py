"""Functions of 5 inputs up to f(x) = g(Ax + b) + c·x + d, which costs no AND."""

from collections.abc import Iterator
from functools import cache

from exact_t import gf2
from exact_t.logic.truth_tables import variable_tables

N_INPUTS = 5
N_ROWS = 1 << N_INPUTS
N_CLASSES = 48  # Berlekamp and Welch, 1972

Signature = tuple[int, ...]


def signature(table: int) -> Signature:
    """Return an invariant that tells all 48 classes apart.

    It is the sorted magnitudes of the Walsh spectrum, and then those of the autocorrelation.
    """
    correlations, shifted = [], table
    for step in range(1, N_ROWS):
        i = gf2.lowest_bit(step)
        high = variable_tables(N_INPUTS)[i]
        shifted = (shifted & high) >> (1 << i) | shifted << (1 << i) & high
        correlations.append(abs(N_ROWS // 2 - (table ^ shifted).bit_count()))
    return (*sorted(map(abs, _spectrum(table))), *sorted(correlations))


def match(f: int, g: int) -> list[int] | None:
    """Return Ax + b such that f(x) + g(Ax + b) is affine, or None if the classes differ.

    Bit 0 of each entry is its constant, and bit i + 1 stands for input i. The search maps the
    spectrum of g onto that of f, one basis vector at a time: F(Aᵀu + c) = ±(−1)^(b·u) G(u).
    """
    target, source = _spectrum(f), _spectrum(g)
    frame = _telling_frame(source)
    wanted = [source[u] for u in frame]
    for origin in range(N_ROWS):
        if abs(target[origin]) == abs(wanted[0]):
            for images, signs in _embeddings(
                target, wanted, [origin], [target[origin] // wanted[0]]
            ):
                units = [1 << i for i in range(N_INPUTS)]
                steps = [(images[u] ^ origin) << 1 | (signs[u] != signs[0]) for u in units]
                return gf2.multiply(gf2.inverse([frame[u] ^ frame[0] for u in units]), steps)
    return None


@cache
def _parity_tables() -> list[int]:
    return [gf2.combine(variable_tables(N_INPUTS), u) for u in range(N_ROWS)]


def _spectrum(table: int) -> list[int]:
    """Return half the Walsh spectrum."""
    return [N_ROWS // 2 - (table ^ parity).bit_count() for parity in _parity_tables()]


def _telling_frame(spectrum: list[int]) -> list[int]:
    """List all points in an affine basis that starts with rare values, which prune best."""
    sizes = list(map(abs, spectrum))
    frame: list[int] = []
    for u in sorted(range(N_ROWS), key=lambda u: (sizes[u] == 0, sizes.count(sizes[u]))):
        if u not in frame:
            frame += [point ^ frame[0] ^ u for point in frame] or [u]
    return frame


def _embeddings(
    target: list[int], wanted: list[int], images: list[int], signs: list[int]
) -> Iterator[tuple[list[int], list[int]]]:
    size = len(images)
    if size == N_ROWS:
        yield images, signs
        return
    for point in range(N_ROWS):
        if abs(target[point]) == abs(wanted[size]) and point not in images:
            step = point ^ images[0]
            for sign in (1, -1):
                if all(
                    target[images[i] ^ step] == sign * signs[i] * wanted[size + i]
                    for i in range(size)
                ):
                    more_images = [image ^ step for image in images]
                    more_signs = [sign * old for old in signs]
                    yield from _embeddings(target, wanted, images + more_images, signs + more_signs)
