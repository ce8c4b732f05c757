"""A Graphviz picture of a cover: the XAG, with a box around the ANDs of each block."""

from collections.abc import Iterable, Sequence

from exact_t import gf2
from exact_t.logic.function import BooleanFunction
from exact_t.mapper.cover import Cover, Part, Solved, part_targets
from exact_t.mapper.one_output_blocks import one_output_cover


def cover_dot(f: BooleanFunction, cover: Cover | None) -> str:
    """Return the picture in the DOT language. A dashed edge is complemented.

    A circuit from a table or from pebbling has no one cover: then the XAG is drawn as given.
    """
    cover = cover or one_output_cover(f.xag)
    linear = cover.linear
    lines = ["digraph xag {", "rankdir=BT", "node [shape=circle, margin=0.02, fontname=Helvetica]"]
    lines += [
        f"n{i + 1} [shape=box, label={_quoted(name)}]" for i, name in enumerate(f.input_names)
    ]
    probe = linear.copy()
    probe.outputs = [*linear.outputs, *cover.inner_reads(), *cover.last_level_operands()]
    used = probe.used_nodes()
    if any(literal <= 1 for literal in (*cover.inner_reads(), *cover.last_level_operands())):
        lines.append('n0 [shape=plain, label="0"]')
    for node in linear.gates:
        if used[node]:
            lines.append(f'n{node} [label="⊕"]')
            lines += _edges((linear.left[node], linear.right[node]), f"n{node}")
    for i, block in enumerate(cover.inner):
        targets = [f"n{signal}" for signal in block.signals]
        lines += [f'{target} [label="⊕"]' for target in targets]
        lines += _block(f"b{i}", block.parts, targets)
        for target, offset in zip(targets, block.offsets, strict=False):
            lines += _edges([offset] * bool(offset), target)
    outputs = [f"y{k}" for k in range(f.n_out)]
    for output, name, literal in zip(outputs, f.output_names, linear.outputs, strict=True):
        lines.append(f"{output} [shape=box, label={_quoted(name + ' ⊕ 1' * (literal == 1))}]")
        lines += _edges([literal] * (literal > 1), output)
    for i, part in enumerate((*cover.last_level, *cover.signs)):
        lines += _block(f"last{i}", [part], outputs)
    for i, (cubic, factor) in enumerate(cover.cubics):
        lines += [*_block(f"cubic{i}", [cubic], [f"c{i}"]), *_and(f"c{i}", [factor], outputs)]
    for i, quartic in enumerate(cover.quartics):
        lines += _and(
            f"q{i}", quartic.operands, [outputs[k] for k in gf2.bits(quartic.targets or 1)]
        )
    return "\n".join([*lines, "}", ""])


def _block(name: str, parts: Sequence[Part], targets: Sequence[str]) -> list[str]:
    nodes, lines = list[str](), list[str]()
    for part in parts:
        reached = [targets[k] for k in gf2.bits(part_targets(part))]
        for operands in [part.operands] if isinstance(part, Solved) else part.products:
            nodes.append(f"{name}_{len(nodes)}")
            lines += _and(nodes[-1], operands, reached)
            if isinstance(part, Solved):
                lines.append(
                    f'{nodes[-1]} [shape=box, label="{part.mode}, {len(part.parities)} T"]'
                )
    box = (
        f'subgraph cluster_{name} {{ style="rounded,filled"; color="#ffe9c2"; {" ".join(nodes)} }}'
    )
    return [box, *lines]


def _and(node: str, operands: Iterable[int], targets: Sequence[str]) -> list[str]:
    return [f'{node} [label="∧"]', *_edges(operands, node), *(f"{node} -> {t}" for t in targets)]


def _edges(literals: Iterable[int], head: str) -> list[str]:
    return [f"n{literal >> 1} -> {head}{' [style=dashed]' * (literal & 1)}" for literal in literals]


def _quoted(name: str) -> str:
    """Quote a user's name so that Graphviz reads it as text, and as nothing else."""
    visible = "".join(c if c.isprintable() else " " for c in name)
    return '"' + visible.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") + '"'
