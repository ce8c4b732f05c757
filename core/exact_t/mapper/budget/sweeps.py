"""ANDs added onto wires that are in use, as the carries of Cuccaro's adder are.

Each later operand is a fixed XOR of wires. An AND needs no wire of its own if there is a set of
wires such that adding it to all of them changes exactly the operands that hold it. A *sweep* adds
some ANDs so in order, and takes them off again in reverse. On the way back it *deposits* each on
further wires, which no AND before it may read.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from exact_t import gf2
from exact_t.circuit.gates import Circuit, inverse_gates
from exact_t.mapper import sum_gates
from exact_t.mapper.parities import Factors, wire_parity
from exact_t.mapper.part_gates import add_product

# A deposit is exact, or leaves a phase for the inverse to remove, or is a sign and not a sum.
Kind = Literal["exact", "relative", "sign"]


class Swept(NamedTuple):
    """An AND of two parities, and the masks of the wires that it is added to."""

    factors: Factors
    rise: int
    deposit: int


def rises(
    columns: Mapping[int, int], readers: Sequence[int], spare: Iterator[int], own: Mapping[int, int]
) -> tuple[list[int], dict[int, int]] | None:
    """Return the wires that each AND is added to, or None if the spare ones at 0 run out.

    Operands 2i and 2i + 1 are those of AND i. `readers` has the mask of the operands that hold
    each AND, and `columns` of those that hold each wire. It is returned with the spare wires taken.
    An AND in `own` goes on the wire at 0 that is named there.
    """
    columns = dict(columns)
    # In echelon form by their last operand, the columns stay so as the first operands pass.
    by_last: dict[int, tuple[int, int]] = {}

    def reduced(column: int, wires: int, passed: int) -> tuple[int, int]:
        while column >> passed and (row := by_last.get(column.bit_length())):
            column, wires = column ^ row[0], wires ^ row[1]
        return column, wires

    for wire, column in columns.items():
        rest, wires = reduced(column, 1 << wire, 0)
        if rest:
            by_last[rest.bit_length()] = (rest, wires)
    directions = []
    for i, column in enumerate(readers):
        rest, wires = reduced(column, 0, 2 * i)
        if rest >> 2 * i or i in own:
            if (taken := own[i] if i in own else next(spare, None)) is None:
                return None
            if rest >> 2 * i:
                by_last[rest.bit_length()] = (rest, wires | 1 << taken)
            wires, columns[taken] = 1 << taken, column
        directions.append(wires)
    return directions, columns


def factors_on_wires(ands: Sequence[Factors], columns: Mapping[int, int]) -> list[Factors]:
    """Return the operands of some ANDs as parities of the wires that have these columns."""
    operands = [operand & 1 for pair in ands for operand in pair]
    for wire, column in columns.items():
        for i in gf2.bits(column):
            operands[i] |= wire_parity(wire)
    return list(zip(operands[::2], operands[1::2], strict=True))


def add_sweep(circuit: Circuit, ands: Sequence[Swept], kind: Kind) -> None:
    """Append a sweep. An AND that others read takes 8 T, and phases cancel between its halves."""
    emitter, pivots = _Emitter(circuit, kind), _pivots(ands, kind)
    for (factors, rise, _), pivot in zip(ands, pivots, strict=True):
        if pivot is not None:
            emitter.add_block(factors, rise, pivot, inverted=False)
        elif rise:
            emitter.add_alone(factors, rise)
    for (factors, rise, deposit), pivot in zip(reversed(ands), reversed(pivots), strict=True):
        if pivot is None:
            emitter.add_alone(factors, rise ^ deposit)
            continue
        # The deposit is the difference between the pivot before and after.
        emitter.deposit(pivot, deposit)
        emitter.add_block(factors, rise, pivot, inverted=True)
        emitter.deposit(pivot, deposit)
    emitter.flush()


def _pivots(ands: Sequence[Swept], kind: Kind) -> list[int | None]:
    """Pick a wire of each rise that no deposit changes while the AND is on it, if there is one.

    Neighbours that share their pivot share most of their CNOTs.
    """
    pivots: list[int | None] = []
    changed = pivot = 0
    for _, rise, deposit in reversed(ands):
        changed |= 0 if kind == "sign" else deposit
        allowed = rise & ~changed
        if allowed and not allowed >> pivot & 1:
            pivot = allowed.bit_length() - 1
        pivots.append(pivot if allowed else None)
    return pivots[::-1]


class _Emitter:
    """Appends gates, and holds back CNOTs from one wire, which the next ones mostly cancel."""

    def __init__(self, circuit: Circuit, kind: Kind) -> None:
        self._circuit, self._kind = circuit, kind
        self._source = self._targets = 0

    def add_block(self, factors: Factors, wires: int, pivot: int, inverted: bool) -> None:
        """Add an AND to some wires, with a phase that depends on its factors and the pivot."""
        block = Circuit(self._circuit.n_qubits)
        sum_gates.add_relative(block, pivot, sum_gates.sum_points([_without(factors, pivot)]))
        self._fan_out(pivot, wires)
        self.flush()
        self._circuit.gates += inverse_gates(block.gates) if inverted else block.gates
        self._fan_out(pivot, wires)

    def add_alone(self, factors: Factors, wires: int) -> None:
        """Add an AND that no block of this sweep undoes."""
        pivot = wires.bit_length() - 1
        if not wires:
            return
        if self._kind == "relative":
            self.add_block(factors, wires, pivot, inverted=False)
        elif self._kind == "sign":
            self.flush()
            add_product(self._circuit, factors, 0)
        else:
            self._fan_out(pivot, wires)
            self.flush()
            add_product(self._circuit, _without(factors, pivot), 1 << pivot)
            self._fan_out(pivot, wires)

    def deposit(self, pivot: int, wires: int) -> None:
        """Add the pivot to some wires."""
        if self._kind != "sign":
            self._fan_out(pivot, wires)
        elif wires:
            if pivot != self._source:
                self.flush()
            self._circuit.add("z", pivot)

    def flush(self) -> None:
        """Append the CNOTs that were held back."""
        for target in gf2.bits(self._targets):
            self._circuit.add("cx", self._source, target)
        self._targets = 0

    def _fan_out(self, source: int, wires: int) -> None:
        if source != self._source:
            self.flush()
        self._source = source
        self._targets ^= wires & ~(1 << source)


def _without(factors: Factors, pivot: int) -> Factors:
    """Once the pivot is added to the rest of its wires, the factors no longer need it."""
    return factors[0] & ~wire_parity(pivot), factors[1] & ~wire_parity(pivot)
