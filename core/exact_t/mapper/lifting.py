"""Inner blocks that only the last level reads, lifted into it so that nothing undoes them."""

from dataclasses import replace

from exact_t import gf2
from exact_t.logic.xag import FALSE
from exact_t.mapper.columns import columns
from exact_t.mapper.cover import Cover, InnerBlock, Part, Quartic, Sum


def with_cubic_signs(cover: Cover) -> Cover:
    """For `phase`: a block g that enters the sign only as g·w costs 4r + 2 T, and no qubit."""
    linear = cover.linear.copy()
    products = [product for part in cover.signs for product in part.products]
    # Column bit 0 is the output; bits 2i + 1 and 2i + 2 are the operands of product i.
    probe = linear.copy()
    probe.outputs = [*linear.outputs, *(literal for product in products for literal in product)]
    column = columns(probe, cover.inner_reads())
    lefts = (4 ** len(products) - 1) // 3 << 1
    taken, inner, cubics = 0, [], []
    for block in cover.inner:
        own, part = column[block.signals[0]], _only_sum(block)
        partners = (own & lefts) << 1 | own >> 1 & lefts
        if part is None or own >> len(probe.outputs) or partners & (taken | own):
            inner.append(block)
            continue
        taken |= own
        factor = linear.xor_all([probe.outputs[i] for i in gf2.bits(partners)]) ^ own & 1
        inner.append(InnerBlock(block.signals, ()))
        cubics.append((part, factor))
    return replace(cover, linear=linear, inner=inner, cubics=cubics)


def with_quartics(cover: Cover, phase: bool) -> Cover:
    """With measurement: the last two ANDs of a product cost 6 T, where they would cost 8."""
    reads = [0] * len(cover.linear)
    linear = cover.linear
    fanins = [
        literal for node in linear.gates for literal in (linear.left[node], linear.right[node])
    ]
    for literal in (*cover.inner_reads(), *cover.last_level_operands(), *linear.outputs, *fanins):
        reads[literal >> 1] += 1
    single = {
        2 * block.signals[0]: part.products[0]
        for block in cover.inner
        if (part := _only_sum(block)) and len(part.products) == 1 and reads[block.signals[0]] == 1
    }
    lifted, quartics, rest = set(), [], list[Part]()
    for top in cover.signs if phase else cover.last_level:
        if not isinstance(top, Sum):
            rest.append(top)
            continue
        products = list(top.products[: sum(top.runs)])
        for product in top.products[sum(top.runs) :]:
            factors, opened = list(product), list[int]()
            while len(opened) < 1 + phase and (found := [f for f in factors if f in single]):
                factors.remove(found[0])
                factors += single[found[0]]
                opened.append(found[0] >> 1)
            if len(opened) == 1 + phase:
                lifted.update(opened)
                quartics.append(Quartic(tuple(factors), FALSE if phase else top.targets))
            else:
                products.append(product)
        rest += [replace(top, products=tuple(products))] * bool(products)
    inner = [InnerBlock(b.signals, ()) if b.signals[0] in lifted else b for b in cover.inner]
    if phase:
        signs = [part for part in rest if isinstance(part, Sum)]
        return replace(cover, inner=inner, signs=signs, quartics=quartics)
    return replace(cover, inner=inner, last_level=rest, quartics=quartics)


def _only_sum(block: InnerBlock) -> Sum | None:
    plain = len(block.signals) == len(block.parts) == 1 and not any(block.offsets)
    return block.parts[0] if plain and isinstance(block.parts[0], Sum) else None
