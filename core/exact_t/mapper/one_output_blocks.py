"""ANDs that are used only through their XOR are one block, with no limit on its leaves."""

from exact_t.logic.xag import FALSE, Xag
from exact_t.mapper.columns import columns
from exact_t.mapper.cover import Cover, InnerBlock, Sum
from exact_t.mapper.exclusion import Exclusions


def one_output_cover(xag: Xag, last_level: bool = True, exclusive: bool = False) -> Cover:
    """Cover an XAG by one block for each set of ANDs with the same column.

    With `last_level`, blocks that feed only outputs are added straight to them. With
    `exclusive`, products that exclude each other are put into runs.
    """
    n_out = len(xag.outputs)
    column = columns(xag)
    groups: dict[int, list[int]] = {}
    for node in xag.gates:
        if xag.is_and[node] and column[node]:
            groups.setdefault(column[node], []).append(node)
    n_inner = sum(not last_level or key >> n_out != 0 for key in groups)
    linear = Xag(xag.n_in + n_inner)
    cover = Cover(xag.n_in, linear)
    exclusions = Exclusions(xag) if exclusive else None
    image = [FALSE, *xag.inputs, *[FALSE] * len(xag.gates)]

    def translated(literal: int) -> int:
        return image[literal >> 1] ^ literal & 1

    for node in xag.gates:
        if not xag.is_and[node]:
            image[node] = linear.xor(image[xag.left[node] >> 1], image[xag.right[node] >> 1])
            continue
        # Whatever reads one AND of a group reads its last one too, so that one can stand for all.
        group = groups.get(column[node])
        if not group or group[-1] != node:
            continue
        products = [(xag.left[member], xag.right[member]) for member in group]
        runs: tuple[int, ...] = ()
        if exclusions and len(products) > 1:
            products, runs, linear_terms = exclusions.runs(products)
            image[node] = linear.xor_all(map(translated, linear_terms))
        operands = tuple([(translated(a), translated(b)) for a, b in products])
        if last_level and not column[node] >> n_out:
            cover.last_level.append(Sum(operands, column[node], runs))
        else:
            signal = xag.n_in + 1 + len(cover.inner)
            cover.inner.append(InnerBlock((signal,), (Sum(operands, 1, runs),)))
            image[node] = linear.xor(image[node], 2 * signal)
    linear.outputs = [translated(literal) for literal in xag.outputs]
    return cover
