"""The T count of a cover, without emitting it. Debts may merge further once it is emitted."""

from collections.abc import Sequence

from exact_t.logic.xag import Xag
from exact_t.mapper.cover import Cover, Part, Solved
from exact_t.mapper.emission import Action
from exact_t.mapper.kept_blocks import kept_blocks
from exact_t.mapper.last_level import split_fresh
from exact_t.mapper.one_output_blocks import one_output_cover
from exact_t.options import Contract
from exact_t.solver.problem import Mode

_QUARTIC = 6


def _part_price(part: Part, mode: Mode) -> int:
    """Price a part. In clean mode a sum is cut into pieces, by measurement if there are several.

    In dirty mode, the one T that all dirty blocks share is left out.
    """
    if isinstance(part, Solved):
        return len(part.parities) // 2 * 2 if part.mode == "dirty" else len(part.parities)
    r = len(part.products)
    return {"relative": 2 * r + 2, "clean": 2 * r + 2 * part.n_pieces, "dirty": 4 * r + 2}[mode]


def cover_price(cover: Cover, action: Action, measure: bool) -> int:
    """Price a cover under a contract."""
    kept = kept_blocks(cover, measure) if action == "clean" else {}
    total = _QUARTIC * len(cover.quartics) + parts_price([c for c, _ in cover.cubics], "dirty")
    for block in cover.inner:
        if measure or block.signals[0] in kept:
            total += parts_price(block.parts, "clean")
        else:
            total += parts_price(block.parts, "relative") * (1 if action == "compute" else 2)
    return total + last_level_price(cover.last_level, action, measure)


def last_level_price(parts: Sequence[Part], action: Action, measure: bool) -> int:
    """Price parts that are added straight to the outputs."""
    if action == "erase":
        return 0
    if action == "compute" or measure:
        return parts_price(parts, "clean" if measure else "relative")
    fresh, rest = split_fresh(parts, measure) if action == "clean" else ([], list(parts))
    return parts_price(fresh, "clean") + parts_price(rest, "dirty")


def mapped_t(xag: Xag, contract: Contract, measure: bool) -> int:
    """Price an XAG as the mapper's one-output blocks would cover it."""
    cover = one_output_cover(xag, exclusive=measure)
    return cover_price(cover, "erase" if contract == "phase" else contract, measure)


def parts_price(parts: Sequence[Part], mode: Mode) -> int:
    """Price parts that are emitted together."""
    dirty = any(
        part.mode == "dirty" if isinstance(part, Solved) else mode == "dirty" for part in parts
    )
    return sum([_part_price(part, mode) for part in parts]) + dirty
