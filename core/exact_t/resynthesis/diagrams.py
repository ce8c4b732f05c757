"""Binary decision diagrams, which forget the structure of a network and keep its function.

Comparators, lookahead adders and priority encoders have narrow diagrams. Read back as an XAG,
such a diagram is a chain that ripples from its last variable to its first.
"""

from collections.abc import Sequence
from contextlib import suppress

from exact_t.logic.xag import FALSE, TRUE, Xag

MAX_VARIABLES = 400  # `_apply` recurses once for each.
STEPS_PER_GATE = 48
FIRST_STEPS = 2000
MAX_SAVED_STEPS = 8000  # Easy gates early on do not pay for a long blow-up later.
MAX_STEPS = 200_000
CONTROL_SHARE = 4


class _TooWideError(Exception):
    """The diagram is not narrow in this order of its variables."""


def rippled(xag: Xag) -> Xag | None:
    """Return the XAG of a narrow diagram of the same function, or None if none is found."""
    found = []
    for order in _orders(xag):
        with suppress(_TooWideError):
            diagram = _Diagram(xag, order)
            found += diagram.xags()
            if (better := diagram.order_by_influence()) != order:
                found += _Diagram(xag, better).xags()
            break
    return min(found, key=lambda candidate: candidate.n_ands, default=None)


def rippled_apart(xag: Xag) -> Xag | None:
    """Return a chain for each output: more ANDs, but narrower cuts. None if one is not narrow."""
    result, single = Xag(xag.n_in), xag.copy()
    for output in xag.outputs:
        single.outputs = [output]
        chain = rippled(single.cleaned()) if output > TRUE else single
        if chain is None:
            return None
        result.outputs += result.append(chain, result.inputs)
    return result


def _orders(xag: Xag) -> list[list[int]]:
    """Return orders of the inputs to try: of use, the same with controls tested first, as given."""
    used = _order_of_use(xag)
    if not 0 < len(used) <= MAX_VARIABLES:
        return []
    share = [0.0] * len(xag)  # Each output hands its weight down, half to each fanin.
    for literal in xag.outputs:
        share[literal >> 1] += 1
    for node in reversed(xag.gates):
        share[xag.left[node] >> 1] += share[node] / 2
        share[xag.right[node] >> 1] += share[node] / 2
    usual = sorted(share[node] for node in used)[len(used) // 2]
    controls_first = sorted(used, key=lambda node: share[node] > CONTROL_SHARE * usual)
    orders = [used, controls_first, sorted(used), sorted(used, reverse=True)]
    return [order for k, order in enumerate(orders) if order not in orders[:k]]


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
            self._max_steps = min(self._max_steps, len(self._results) + MAX_SAVED_STEPS)
            self._max_steps = min(self._max_steps + STEPS_PER_GATE, MAX_STEPS)
            a, b = xag.left[node], xag.right[node]
            image[node] = self._apply(
                xag.is_and[node], image[a >> 1] ^ a & 1, image[b >> 1] ^ b & 1
            )
        self.outputs = [image[literal >> 1] ^ literal & 1 for literal in xag.outputs]

    def xags(self) -> list[Xag]:
        """Read the diagram from its last variable to its first, and the other way if narrow."""
        backward = self._multiplexers()
        forward = self._paths(backward.n_ands) if len(self.outputs) > 1 else None
        return [backward, forward] if forward else [backward]

    def _paths(self, max_ands: int) -> Xag | None:
        """Follow all outputs down together, with an AND to split the inputs that reach a state.

        An output is the XOR of the ways into the complemented edges that it takes.
        """
        xag = Xag(self.n_in)
        flips: list[list[int]] = [[] for _ in self.outputs]
        states: list[dict[tuple[int, ...], list[int]]] = [{} for _ in range(len(self.order) + 1)]

        def enter(literals: Sequence[int], way: int) -> None:
            for terms, literal in zip(flips, literals, strict=True):
                terms += [way] * (literal & 1)
            level = max(self.nodes[literal >> 1][0] for literal in literals)
            states[level].setdefault(tuple([literal & ~1 for literal in literals]), []).append(way)

        enter(self.outputs, TRUE)
        for level in reversed(range(len(self.order))):
            max_ands -= len(states[level])
            if max_ands < 0:
                return None
            for state, ways in states[level].items():
                lows, highs = zip(*[self._cofactors(node, level) for node in state], strict=True)
                reach = xag.xor_all(ways)
                high = xag.and_(reach, 2 * self.order[level])
                enter(highs, high)
                enter(lows, xag.xor(reach, high))
        xag.outputs = [xag.xor_all(terms) for terms in flips]
        return xag.cleaned()

    def _multiplexers(self) -> Xag:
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
