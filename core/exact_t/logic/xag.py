"""The XOR-AND graph."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

FALSE = 0
TRUE = 1


class Operation(NamedTuple):
    """A note that some literals are bits of a·b, or of the quotient and then the remainder."""

    kind: Literal["multiply", "divide"]
    a: tuple[int, ...]
    b: tuple[int, ...]
    results: Mapping[int, int]  # by position

    def moved(self, image: Sequence[int]) -> "Operation":
        """Return the note for a copy, in which each node has become the literal `image[node]`."""
        a, b, results = (
            tuple([image[bit >> 1] ^ bit & 1 for bit in word])
            for word in (self.a, self.b, self.results.values())
        )
        return Operation(self.kind, a, b, dict(zip(self.results, results, strict=True)))


class Xag:
    """A structurally hashed network of two-input XORs and ANDs.

    Node 0 is the constant, nodes 1 to `n_in` are the inputs, and gates follow in topological
    order. A *literal* is twice a node, plus 1 if it is complemented: `literal ^ 1` negates it.
    The fanins of an XOR are never complemented.

    >>> xag = Xag(2)
    >>> a, b = xag.inputs
    >>> xag.outputs = [xag.xor(a, b), xag.and_(a, b), xag.and_(b, a)]
    >>> xag.n_ands, xag.evaluate(0b11)
    (1, 6)
    """

    # Arithmetic that was built for few ANDs, and has another form for few qubits.
    operations: tuple[Operation, ...] = ()

    def __init__(self, n_in: int) -> None:
        self.n_in = n_in
        self.left: list[int] = [0] * (n_in + 1)
        self.right: list[int] = [0] * (n_in + 1)
        self.is_and = bytearray(n_in + 1)
        self.outputs: list[int] = []
        self._known: dict[int, int] = {}

    def __len__(self) -> int:
        """Count the nodes: the constant, the inputs and the gates."""
        return len(self.left)

    @property
    def inputs(self) -> list[int]:
        """The literals of the inputs."""
        return list(range(2, 2 * self.n_in + 2, 2))

    @property
    def gates(self) -> range:
        """The nodes that are gates, in topological order."""
        return range(self.n_in + 1, len(self.left))

    @property
    def n_ands(self) -> int:
        """The number of ANDs, used or not."""
        return self.is_and.count(1)

    def and_(self, a: int, b: int) -> int:
        """Return the literal of a ∧ b."""
        if a > b:
            a, b = b, a
        if a in (TRUE, b):
            return b
        if a == FALSE or a ^ b == 1:
            return FALSE
        return self._gate(a, b, 1)

    def xor(self, a: int, b: int) -> int:
        """Return the literal of a ⊕ b."""
        if a > b:
            a, b = b, a
        if a <= TRUE or a ^ b <= 1:
            return a ^ b
        return self._gate(a & ~1, b & ~1, 0) | (a ^ b) & 1

    def or_(self, a: int, b: int) -> int:
        """Return the literal of a ∨ b."""
        return self.and_(a ^ 1, b ^ 1) ^ 1

    def mux(self, select: int, if_true: int, if_false: int) -> int:
        """Return the literal of a choice between two values, with one AND."""
        if select <= TRUE:
            return if_true if select else if_false
        if if_true <= TRUE:
            return self.and_(select ^ 1, if_false ^ if_true) ^ if_true
        return self.xor(if_false, self.and_(select, self.xor(if_true, if_false)))

    def xor_all(self, literals: Iterable[int]) -> int:
        """Return the XOR of any number of literals."""
        return _balanced(self.xor, literals, FALSE)

    def and_all(self, literals: Iterable[int]) -> int:
        """Return the AND of any number of literals, as a balanced tree."""
        return _balanced(self.and_, literals, TRUE)

    def or_all(self, literals: Iterable[int]) -> int:
        """Return the OR of any number of literals, as a balanced tree."""
        return _balanced(self.or_, literals, FALSE)

    def append(self, other: "Xag", inputs: Sequence[int]) -> list[int]:
        """Copy in what the outputs of another XAG need, fed by `inputs`; return those outputs."""
        image = [FALSE, *inputs, *[FALSE] * len(other.gates)]
        used = other.used_nodes()
        for node in other.gates:
            if used[node]:
                a, b = other.left[node], other.right[node]
                build = self.and_ if other.is_and[node] else self.xor
                image[node] = build(image[a >> 1] ^ a & 1, image[b >> 1] ^ b & 1)
        for operation in other.operations:
            if all(used[bit >> 1] or bit >> 1 <= other.n_in for bit in operation.a + operation.b):
                results = {k: bit for k, bit in operation.results.items() if used[bit >> 1]}
                if results:
                    self.operations += (operation._replace(results=results).moved(image),)
        return [image[literal >> 1] ^ literal & 1 for literal in other.outputs]

    def used_nodes(self) -> bytearray:
        """Flag each node that an output depends on."""
        used = bytearray(len(self))
        for literal in self.outputs:
            used[literal >> 1] = 1
        for node in reversed(self.gates):
            if used[node]:
                used[self.left[node] >> 1] = used[self.right[node] >> 1] = 1
        return used

    def and_depth(self) -> int:
        """Return the most ANDs on any path to an output."""
        depth = [0] * len(self)
        for node in self.gates:
            below = max(depth[self.left[node] >> 1], depth[self.right[node] >> 1])
            depth[node] = below + self.is_and[node]
        return max([depth[literal >> 1] for literal in self.outputs], default=0)

    def copy(self) -> "Xag":
        """Return a copy with the same nodes."""
        copy = Xag(self.n_in)
        copy.left, copy.right, copy.is_and = self.left[:], self.right[:], self.is_and[:]
        copy.outputs, copy._known = self.outputs[:], self._known.copy()
        copy.operations = self.operations
        return copy

    def cleaned(self) -> "Xag":
        """Return a copy without the gates that no output needs."""
        copy = Xag(self.n_in)
        copy.outputs = copy.append(self, copy.inputs)
        return copy

    def simulate_nodes(self, inputs: Sequence[int], ones: int) -> list[int]:
        """Return the value of each node, one sample a bit. `ones` has a 1 for each sample."""
        values = [0, *inputs]
        for node in self.gates:
            a, b = self.left[node], self.right[node]
            x = values[a >> 1] ^ ones if a & 1 else values[a >> 1]
            y = values[b >> 1] ^ ones if b & 1 else values[b >> 1]
            values.append(x & y if self.is_and[node] else x ^ y)
        return values

    def simulate(self, inputs: Sequence[int], ones: int) -> list[int]:
        """Return the value of each output, one sample a bit."""
        values = self.simulate_nodes(inputs, ones)
        return [values[literal >> 1] ^ (ones if literal & 1 else 0) for literal in self.outputs]

    def evaluate(self, x: int) -> int:
        """Return the outputs for one input, both packed with bit 0 first."""
        outputs = self.simulate([x >> i & 1 for i in range(self.n_in)], 1)
        return sum(bit << i for i, bit in enumerate(outputs))

    def _gate(self, a: int, b: int, is_and: int) -> int:
        key = (a << 32 | b) << 1 | is_and
        literal = self._known.get(key)
        if literal is None:
            literal = self._known[key] = 2 * len(self.left)
            self.left.append(a)
            self.right.append(b)
            self.is_and.append(is_and)
        return literal


def _balanced(gate: Callable[[int, int], int], literals: Iterable[int], empty: int) -> int:
    level = list(literals) or [empty]
    while len(level) > 1:
        paired = [gate(a, b) for a, b in zip(level[::2], level[1::2], strict=False)]
        level = paired + level[2 * len(paired) :]
    return level[0]
