"""Cones: parts of an XAG with one output, which can be taken out and replaced."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from exact_t.logic.xag import FALSE, Xag


class Cone(NamedTuple):
    """An XAG with one output, and the nodes of a larger XAG that feed its inputs."""

    leaves: Sequence[int]
    xag: Xag


def cut_out(xag: Xag, leaves: Sequence[int], gates: Iterable[int]) -> Cone:
    """Return the cone of gates that read only each other and the leaves. The last is its root."""
    part = Xag(len(leaves))
    image = dict(zip(leaves, part.inputs, strict=True))
    for node in sorted(gates):
        a, b = xag.left[node], xag.right[node]
        build = part.and_ if xag.is_and[node] else part.xor
        image[node] = build(image[a >> 1] ^ a & 1, image[b >> 1] ^ b & 1)
        part.outputs = [image[node]]
    return Cone(leaves, part)


def with_cones(xag: Xag, cones: dict[int, Cone]) -> Xag:
    """Return the XAG with some gates computed by cones instead."""
    if not cones:
        return xag
    result = Xag(xag.n_in)
    image = [FALSE, *result.inputs]
    for node in xag.gates:
        if node in cones:
            leaves, part = cones[node]
            image += result.append(part, [image[leaf] for leaf in leaves])
        else:
            a, b = xag.left[node], xag.right[node]
            build = result.and_ if xag.is_and[node] else result.xor
            image.append(build(image[a >> 1] ^ a & 1, image[b >> 1] ^ b & 1))
    result.outputs = [image[literal >> 1] ^ literal & 1 for literal in xag.outputs]
    return result.cleaned()


def fanout_free_cones(xag: Xag) -> dict[int, list[int]]:
    """Split the gates into largest cones that nothing outside reads but at the root."""
    owner = [0] * len(xag)
    for literal in xag.outputs:
        owner[literal >> 1] = literal >> 1
    cones: dict[int, list[int]] = {}
    for node in reversed(xag.gates):
        root = owner[node]
        cones.setdefault(root, []).append(node)
        for source in (xag.left[node] >> 1, xag.right[node] >> 1):
            owner[source] = root if owner[source] in (0, root) else source
    return cones


def reader_counts(xag: Xag) -> list[int]:
    """Count the gates and outputs that read each node."""
    counts = [0] * len(xag)
    first = xag.n_in + 1
    for literals in (xag.left[first:], xag.right[first:], xag.outputs):
        for literal in literals:
            counts[literal >> 1] += 1
    return counts
