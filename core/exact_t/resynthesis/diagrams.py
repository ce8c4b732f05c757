"""Binary decision diagrams, which forget the structure of a network and keep its function.

Comparators, lookahead adders and priority encoders have narrow diagrams. Read back as an XAG,
such a diagram is a chain that ripples from its last variable to its first.
"""

from exact_t.logic.xag import FALSE, TRUE, Xag

MAX_VARIABLES = 400  # `_apply` recurses once for each.
STEPS_PER_GATE = 48
FIRST_STEPS = 2000


class _TooWideError(Exception):
    """The diagram is not narrow in this order of its variables."""


def rippled(xag: Xag) -> Xag | None:
    """Return the XAG of a narrow diagram of the same function, or None if none is found."""
    order = _order_of_use(xag)
    if not 0 < len(order) <= MAX_VARIABLES:
        return None
    found = []
    try:
        diagram = _Diagram(xag, order)
        found.append(diagram.to_xag())
        found.append(_Diagram(xag, diagram.order_by_influence()).to_xag())
    except _TooWideError:
        pass
    return min(found, key=lambda candidate: candidate.n_ands, default=None)


def _order_of_use(xag: Xag) -> list[int]:
    """List the inputs as a depth-first walk meets them, the deeper fanin first."""
    depth = [0] * len(xag)
    for node in xag.gates:
        depth[node] = 1 + max(depth[xag.left[node] >> 1], depth[xag.right[node] >> 1])
    order, seen = [], {0}
    stack = sorted((literal >> 1 for literal in xag.outputs), key=lambda node: -depth[node])
    while stack:
        if (node := stack.pop()) not in seen:
            seen.add(node)
            if node <= xag.n_in:
                order.append(node)
            else:
                stack += sorted((xag.left[node] >> 1, xag.right[node] >> 1), key=depth.__getitem__)
    return order


class _Diagram:
    """A reduced diagram with complemented edges. The last input of `order` is tested first."""

    def __init__(self, xag: Xag, order: list[int]) -> None:
        self.n_in, self.order = xag.n_in, order
        self.nodes = [(-1, FALSE, FALSE)]  # level; the literal if 0, never complemented; if 1
        self._unique: dict[tuple[int, int, int], int] = {}
        self._results: dict[tuple[int, int, int], int] = {}
        self._max_steps = FIRST_STEPS
        image = [FALSE] * len(xag)
        for level, node in enumerate(order):
            image[node] = self._node(level, FALSE, TRUE)
        for node in xag.gates:
            self._max_steps += STEPS_PER_GATE
            a, b = xag.left[node], xag.right[node]
            image[node] = self._apply(
                xag.is_and[node], image[a >> 1] ^ a & 1, image[b >> 1] ^ b & 1
            )
        self.outputs = [image[literal >> 1] ^ literal & 1 for literal in xag.outputs]

    def to_xag(self) -> Xag:
        """Return an XAG with a multiplexer for each node."""
        xag, image = Xag(self.n_in), {0: FALSE}
        for node in self._used_nodes():
            level, low, high = self.nodes[node]
            image[node] = xag.mux(
                2 * self.order[level], image[high >> 1] ^ high & 1, image[low >> 1]
            )
        xag.outputs = [image[literal >> 1] ^ literal & 1 for literal in self.outputs]
        return xag.cleaned()

    def order_by_influence(self) -> list[int]:
        """Sort the inputs by how often flipping them changes an output."""
        used = self._used_nodes()
        self._max_steps += STEPS_PER_GATE * len(used)
        slopes = {node: self._apply(0, *self.nodes[node][1:]) for node in used}
        whole = 1 << len(self.order)
        ones = [0]
        for _, low, high in self.nodes[1:]:
            ones.append(ones[low >> 1] + abs(whole * (high & 1) - ones[high >> 1]) >> 1)
        reach, influence = [0] * len(self.nodes), [0] * len(self.order)
        for literal in self.outputs:
            reach[literal >> 1] += whole
        for node in reversed(used):
            (level, low, high), slope = self.nodes[node], slopes[node]
            influence[level] += reach[node] * abs(whole * (slope & 1) - ones[slope >> 1])
            reach[low >> 1] += reach[node] >> 1
            reach[high >> 1] += reach[node] >> 1
        return [self.order[i] for i in sorted(range(len(self.order)), key=influence.__getitem__)]

    def _used_nodes(self) -> list[int]:
        used = {literal >> 1 for literal in self.outputs}
        for node in range(len(self.nodes) - 1, 0, -1):
            if node in used:
                used.update(literal >> 1 for literal in self.nodes[node][1:])
        return sorted(used - {0})

    def _node(self, level: int, low: int, high: int) -> int:
        if low == high:
            return low
        key = (level, low & ~1, high ^ low & 1)
        if key not in self._unique:
            self._unique[key] = 2 * len(self.nodes)
            self.nodes.append(key)
        return self._unique[key] | low & 1

    def _apply(self, is_and: int, a: int, b: int) -> int:
        if a > b:
            a, b = b, a
        if a <= TRUE or a ^ b <= 1:
            return (b if a in (TRUE, b) else FALSE) if is_and else a ^ b
        if (result := self._results.get((is_and, a, b))) is None:
            if len(self._results) > self._max_steps:
                raise _TooWideError
            level = max(self.nodes[a >> 1][0], self.nodes[b >> 1][0])
            (a0, a1), (b0, b1) = self._cofactors(a, level), self._cofactors(b, level)
            result = self._node(level, self._apply(is_and, a0, b0), self._apply(is_and, a1, b1))
            self._results[is_and, a, b] = result
        return result

    def _cofactors(self, literal: int, level: int) -> tuple[int, int]:
        top, low, high = self.nodes[literal >> 1]
        return (low ^ literal & 1, high ^ literal & 1) if top == level else (literal, literal)
