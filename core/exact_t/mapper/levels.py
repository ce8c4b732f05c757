"""Inner blocks level by level, and back in the order of their network."""

from exact_t.mapper.cover import Cover, InnerBlock


def by_level(cover: Cover) -> list[list[InnerBlock]]:
    """Sort the inner blocks by how many blocks lie below them."""
    depth = [0] * len(cover.linear)
    levels: list[list[InnerBlock]] = []
    linear, done = cover.linear, cover.linear.n_in
    for block in cover.inner:
        nodes = [literal >> 1 for literal in block.operands]
        # The XORs were made in step with the blocks, so those that a block reads come early.
        for node in range(done + 1, max(nodes, default=0) + 1):
            depth[node] = max(depth[linear.left[node] >> 1], depth[linear.right[node] >> 1])
            done = node
        level = max([depth[node] for node in nodes], default=0)
        levels += [[] for _ in range(level + 1 - len(levels))]
        levels[level].append(block)
        depth[block.signals[0]] = level + 1
    return levels


def in_first_order(blocks: list[InnerBlock], cover: Cover) -> list[InnerBlock]:
    """Order blocks as the network had them, but each after all that it reads.

    That order follows the data, so it needs fewer CNOTs than level by level does.
    """
    linear = cover.linear
    due = [0] * len(linear)  # 0 for a gate: not known yet

    def due_time(root: int) -> int:
        stack = [root]
        while stack:
            node = stack.pop()
            if node > linear.n_in and not due[node]:
                fanins = [linear.left[node] >> 1, linear.right[node] >> 1]
                if waiting := [f for f in fanins if f > linear.n_in and not due[f]]:
                    stack += [node, *waiting]
                else:
                    due[node] = max(1, *[due[f] for f in fanins])
        return due[root]

    times = []
    for block in blocks:
        reads = [due_time(literal >> 1) for literal in (*block.operands, *block.offsets)]
        times.append(max([min(block.signals), *reads]))
        for signal in block.signals:
            due[signal] = times[-1]
    return [blocks[i] for i in sorted(range(len(blocks)), key=times.__getitem__)]
