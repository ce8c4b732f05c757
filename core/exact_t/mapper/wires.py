"""Which wires hold each live XOR, kept few by CNOTs in place.

Expanding every parity down to the blocks would take many CNOTs each time it is read. So a wire
is changed to hold the XOR that its readers want, whenever that saves more than it costs.
"""

from collections.abc import Iterable

from exact_t.circuit.gates import Circuit
from exact_t.mapper.cover import Cover

_ONE = -1  # the constant, as a wire that never changes

# Demand is in half CNOTs for each wire of a parity: a block reads an operand once or twice.
_CNOT = 2
_OPERAND = 3
_MOST_READERS = 32
_PIVOTS_TRIED = 3
_WORTH_A_SPARE_WIRE = 12 * _CNOT
_WORTH_ANY_WIRE = 400 * _CNOT


class _Value:
    """A parity that is still to be read."""

    __slots__ = ("demand", "wires")

    def __init__(self) -> None:
        self.wires: set[int] = set()
        self.demand = 0


class Wires:
    """The value of each live node of a cover's linear part, as a set of wires.

    XORs are evaluated, on paper, as soon as their fanins are known.
    """

    def __init__(self, cover: Cover, circuit: Circuit, may_copy: bool) -> None:
        self._circuit = circuit
        self._may_copy = may_copy
        self.spare = 0  # wires that blocks have saved, and that heavy parities may take
        self._linear = linear = cover.linear
        self._demand = demand = [0] * len(linear)
        for block in cover.inner:
            for literal in block.operands:
                demand[literal >> 1] += _OPERAND
            for literal in block.offsets:
                demand[literal >> 1] += _CNOT
        for literal in (*cover.last_level_operands(), *linear.outputs):
            demand[literal >> 1] += _OPERAND
        self._fanouts: dict[int, list[int]] = {}
        for node in reversed(linear.gates):
            if demand[node]:
                for fanin in (linear.left[node] >> 1, linear.right[node] >> 1):
                    demand[fanin] += _CNOT
                    self._fanouts.setdefault(fanin, []).append(node)
        self._known_fanins = bytearray(len(linear))
        self._values: dict[int, _Value] = {}
        self._readers: dict[int, set[_Value]] = {}  # only for wires that may change
        self._new: dict[_Value, None] = {}
        self._define(0, set())
        for wire in range(cover.n_in):
            self._define(wire + 1, {wire})

    def allocate(self) -> int:
        """Return a new wire."""
        self._circuit.n_qubits += 1
        return self._circuit.n_qubits - 1

    def peek(self, literal: int) -> int:
        """Return the parity of a literal."""
        parity = literal & 1
        for wire in self._values[literal >> 1].wires:
            parity ^= 1 << wire + 1
        return parity

    def read(self, literal: int) -> int:
        """Return the parity of an operand, for the block that reads it now."""
        parity = self.peek(literal)
        self._release(literal >> 1, _OPERAND)
        return parity

    def define(self, signal: int, wire: int | None, offset: int | None = None) -> None:
        """Say that a signal is what a wire holds, if any, plus an offset."""
        wires = set()
        if offset is not None:
            wires = self._values[offset >> 1].wires ^ ({_ONE} if offset & 1 else set())
            self._release(offset >> 1, _CNOT)
        if wire is not None:
            self._readers[wire] = set()
            wires.add(wire)
        self._define(signal, wires)

    def merge_newest(self, operands: int) -> int:
        """Return the wire on which to compute the signal just defined on the newest wire.

        An older wire will do if the two are only ever read together, and it is no operand.
        """
        newest = self._circuit.n_qubits - 1
        readers = self._readers[newest]
        lightest = min((value.wires for value in readers), key=len, default=())
        twins = [
            wire
            for wire in lightest
            if wire != newest
            and self._readers.get(wire) == readers
            and not operands >> wire + 1 & 1
        ]
        if not twins:
            return newest
        for value in self._readers.pop(newest):
            value.wires.remove(newest)
        self._circuit.n_qubits -= 1
        self.spare += 1
        return min(twins)

    def tidy(self) -> None:
        """Shorten the parities that are new since the last call, where that saves CNOTs."""
        for value in self._new:
            if value.demand > _CNOT and len(value.wires) > 1:
                self._shorten(value)
        self._new.clear()

    def gather(self, literal: int, wire: int | None = None) -> int:
        """Make one wire hold a literal from now on, and return it. By default any wire will do."""
        value = self._values[literal >> 1]
        if wire is None:
            pivots = self._pivots(value)
            wire = pivots[0] if pivots else self._copy(value)
        self._add((value.wires ^ ({_ONE} if literal & 1 else set())) - {wire}, wire)
        del self._readers[wire]
        return wire

    def _define(self, node: int, wires: set[int]) -> None:
        value = _Value()
        self._toggle(value, wires)
        self._store(node, value)
        pending = [node]
        while pending:
            for fanout in self._fanouts.pop(pending.pop(), ()):
                self._known_fanins[fanout] += 1
                if self._known_fanins[fanout] == 2:
                    self._evaluate(fanout)
                    pending.append(fanout)

    def _evaluate(self, node: int) -> None:
        a, b = self._linear.left[node] >> 1, self._linear.right[node] >> 1
        if len(self._values[a].wires) < len(self._values[b].wires):
            a, b = b, a
        value = self._values[a]
        if value.demand == _CNOT:  # Nothing else reads the longer fanin: take it over.
            del self._values[a]
        else:
            value.demand -= _CNOT
            value, longer = _Value(), value
            self._toggle(value, longer.wires)
        self._toggle(value, self._values[b].wires)
        self._release(b, _CNOT)
        self._store(node, value)

    def _store(self, node: int, value: _Value) -> None:
        value.demand = self._demand[node]
        self._values[node] = value
        self._new[value] = None
        self._release(node, 0)

    def _release(self, node: int, demand: int) -> None:
        value = self._values[node]
        value.demand -= demand
        if not value.demand:
            del self._values[node]
            for wire in value.wires:
                if wire in self._readers:
                    self._readers[wire].remove(value)

    def _toggle(self, value: _Value, wires: Iterable[int]) -> None:
        own, readers = value.wires, self._readers
        for wire in wires:
            if wire in own:
                own.remove(wire)
                if wire in readers:
                    readers[wire].remove(value)
            else:
                own.add(wire)
                if wire in readers:
                    readers[wire].add(value)

    def _pivots(self, value: _Value) -> list[int]:
        """The wires of a parity that may change, those with the fewest readers first."""
        readers = self._readers
        ranked = sorted([(len(readers[wire]), -wire) for wire in value.wires if wire in readers])
        return [-wire for _, wire in ranked[:_PIVOTS_TRIED]]

    def _shorten(self, value: _Value) -> None:
        best_saving, best = 0, None
        for pivot in self._pivots(value):
            readers = self._readers[pivot]
            if len(readers) > _MOST_READERS:
                break
            # A CNOT onto the pivot shortens the readers that hold its control, and no others.
            gains = dict.fromkeys(value.wires, -_CNOT - sum([r.demand for r in readers]))
            del gains[pivot]
            for reader in readers:
                for wire in reader.wires & value.wires:
                    if wire != pivot:
                        gains[wire] += 2 * reader.demand
            controls = {wire for wire, gain in gains.items() if gain > 0 and wire != _ONE}
            saving = sum([gains[wire] for wire in controls])
            if saving > best_saving:
                best_saving, best = saving, (controls, pivot)
        if best:
            self._add(*best)
        saving = (len(value.wires) - 1) * (value.demand - _CNOT) - _CNOT
        if self._may_copy and saving >= (
            _WORTH_A_SPARE_WIRE if self.spare > 0 else _WORTH_ANY_WIRE
        ):
            self.spare -= 1
            wire = self._copy(value)
            self._add(value.wires - {wire}, wire)

    def _copy(self, value: _Value) -> int:
        """Add a new wire, which holds 0, to a parity."""
        wire = self.allocate()
        self._readers[wire] = set()
        self._toggle(value, (wire,))
        return wire

    def _add(self, controls: set[int], target: int) -> None:
        for control in sorted(controls):
            if control == _ONE:
                self._circuit.add("x", target)
            else:
                self._circuit.add("cx", control, target)
        for reader in list(self._readers[target]):
            self._toggle(reader, controls)
