"""Named wires, assigned in any order, resolved into an XAG."""

from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from exact_t.errors import ExactTError
from exact_t.logic.limits import MAX_GATES, MAX_PORTS, quoted, require_within
from exact_t.logic.xag import FALSE, Xag
from exact_t.logic.xor_recovery import recover_xors

MAX_STEPS = 10 * MAX_GATES

_UNSEEN, _OPEN = -1, -2


class _Placeholder(NamedTuple):
    wire: Hashable
    position: int  # where it was first read
    fault: str  # if it is never driven


class Netlist(Xag):
    """An XAG under construction, in which a wire may be read before it is driven.

    Such a wire gets a placeholder node, which `finish` replaces. A *position* is whatever the
    reader counts in, lines or characters; `place` turns it into the start of a message, and
    `label` turns a wire into its name.
    """

    def __init__(
        self,
        inputs: Sequence[tuple[Hashable, int]],
        place: Callable[[int], str],
        label: Callable[[Hashable], str] = str,
    ) -> None:
        if inputs:
            require_within("inputs", len(inputs), MAX_PORTS, place(inputs[-1][1]))
        super().__init__(len(inputs))
        self.place = place
        self._label = label
        self._n_steps = 0
        self._literals: dict[Hashable, int] = {}
        self._driven_at: dict[Hashable, int] = {}
        self._placeholders: dict[int, _Placeholder] = {}  # by node
        for (wire, position), literal in zip(inputs, self.inputs, strict=True):
            self.drive(wire, literal, position)

    def read(self, wire: Hashable, position: int, fault: str = "is read but never assigned") -> int:
        """Return the literal of a wire. If an output needs it, it must be driven by the end."""
        literal = self._literals.get(wire)
        if literal is None:
            self.require_room(1, position)
            literal = self._literals[wire] = 2 * len(self)
            self._placeholders[len(self)] = _Placeholder(wire, position, fault)
            self.left.append(FALSE)
            self.right.append(FALSE)
            self.is_and.append(0)
        return literal

    def drive(self, wire: Hashable, literal: int, position: int) -> None:
        """Give a wire its value."""
        if wire in self._driven_at:
            first = self.place(self._driven_at[wire]).rpartition(":")[2]
            raise self._error(wire, position, f"is driven twice, here and on line {first}")
        self._driven_at[wire] = position
        self._literals[wire] = literal
        if len(self.left) > MAX_GATES or len(self._literals) > 2 * MAX_GATES:
            self.require_room(0, position)

    def require_room(self, n_gates: int, position: int) -> None:
        """Refuse to grow by this many gates if that would pass the limit."""
        size = max(len(self.gates), len(self._literals) // 2) + n_gates
        if size > MAX_GATES:
            require_within("gates", size, MAX_GATES, self.place(position))

    def spend(self, n_steps: int, position: int) -> None:
        """Count operations on bits, which a short file can ask for without making a gate."""
        self._n_steps += n_steps
        if self._n_steps > MAX_STEPS:
            require_within("operations on bits", self._n_steps, MAX_STEPS, self.place(position))

    def finish(self, outputs: Sequence[tuple[Hashable, int]]) -> Xag:
        """Return the XAG of the outputs. If it has only ANDs, its XORs are recovered."""
        if not outputs:
            raise ExactTError(f"{self.place(0).rpartition(':')[0]}: there are no outputs")
        require_within("outputs", len(outputs), MAX_PORTS, self.place(outputs[-1][1]))
        for wire, position in outputs:
            if wire not in self._driven_at:
                raise self._error(wire, position, "is an output but is never assigned")
        self.outputs = [self._literals[wire] for wire, _ in outputs]
        self._link_placeholders()
        xag = self._sorted() if self._placeholders else self._as_built()
        if xag.n_ands == len(xag.gates):
            return recover_xors(xag)
        return xag.cleaned() if 0 in xag.used_nodes()[xag.n_in + 1 :] else xag

    def _link_placeholders(self) -> None:
        """Make each the XOR of its wire and 0. Tools leave undriven wires that no output needs."""
        undriven = {}
        for node, placeholder in self._placeholders.items():
            if placeholder.wire in self._driven_at:
                self.left[node] = self._literals[placeholder.wire]
            else:
                undriven[node] = placeholder
        stack, seen = [literal >> 1 for literal in self.outputs], set()
        while stack and undriven:
            if (node := stack.pop()) in undriven:
                raise self._error(*undriven[node])
            if node not in seen:
                seen.add(node)
                stack += [self.left[node] >> 1, self.right[node] >> 1]

    def _as_built(self) -> Xag:
        xag = Xag(self.n_in)
        vars(xag).update({field: getattr(self, field) for field in (*vars(xag), "operations")})
        return xag

    def _sorted(self) -> Xag:
        """Copy the gates depth first."""
        xag = Xag(self.n_in)
        image = [FALSE, *xag.inputs, *[_UNSEEN] * len(self.gates)]
        for root in self.gates:
            path = [root] if image[root] == _UNSEEN else []
            while path:
                node = path[-1]
                image[node] = _OPEN
                a, b = self.left[node], self.right[node]
                fanin = a >> 1 if image[a >> 1] < 0 else b >> 1
                if image[fanin] == _OPEN:
                    raise self._loop_error(path[path.index(fanin) :])
                if image[fanin] == _UNSEEN:
                    path.append(fanin)
                    continue
                build = xag.and_ if self.is_and[node] else xag.xor
                image[path.pop()] = build(image[a >> 1] ^ a & 1, image[b >> 1] ^ b & 1)
        xag.outputs = [image[literal >> 1] ^ literal & 1 for literal in self.outputs]
        xag.operations = tuple([operation.moved(image) for operation in self.operations])
        return xag

    def _loop_error(self, loop: list[int]) -> ExactTError:
        wire = next(self._placeholders[node].wire for node in loop if node in self._placeholders)
        return self._error(wire, self._driven_at[wire], "depends on itself, through a loop")

    def _error(self, wire: Hashable, position: int, cause: str) -> ExactTError:
        return ExactTError(f"{self.place(position)}: {quoted(self._label(wire))} {cause}")
