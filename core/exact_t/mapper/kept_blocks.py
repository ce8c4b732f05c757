"""Under `clean`, inner blocks that are computed on an output and never undone.

Each carry of an adder is one: the sum bit that holds it is all that has to remain.
"""

from exact_t.mapper.columns import columns
from exact_t.mapper.cover import Cover, InnerBlock, Sum, part_targets


def kept_blocks(cover: Cover, measure: bool) -> dict[int, int]:
    """Map the signal of each such block to its output, of which it is the last block to arrive."""
    linear = cover.linear
    arrival = [-1] * len(linear)
    for i, block in enumerate(cover.inner):
        for signal in block.signals:
            arrival[signal] = i
    for node in linear.gates:
        arrival[node] = max(arrival[linear.left[node] >> 1], arrival[linear.right[node] >> 1])
    changed_later = 0
    for part in cover.last_level:
        changed_later |= part_targets(part)
    for quartic in cover.quartics:
        changed_later |= quartic.targets
    column = columns(linear)
    kept: dict[int, int] = {}
    for k, literal in enumerate(linear.outputs):
        if arrival[literal >> 1] >= 0 and not changed_later >> k & 1:
            block = cover.inner[arrival[literal >> 1]]
            if _is_exact_on_zero(block, measure) and column[block.signals[0]] >> k & 1:
                kept.setdefault(block.signals[0], k)
    return kept


def _is_exact_on_zero(block: InnerBlock, measure: bool) -> bool:
    if len(block.signals) != 1 or len(block.parts) != 1:
        return False
    return isinstance(block.parts[0], Sum) and (measure or block.parts[0].n_pieces == 1)
