"""From a cover to gates: compute the inner blocks, add the last level, undo the inner blocks."""

from typing import Literal

from exact_t.circuit.gates import Circuit, Gate, inverse_gates
from exact_t.mapper import last_level, part_gates, sum_gates
from exact_t.mapper.cover import Cover, InnerBlock, Part, Solved, Sum, part_targets
from exact_t.mapper.kept_blocks import kept_blocks
from exact_t.mapper.parities import add_parity, add_signs, erase
from exact_t.mapper.wires import Wires
from exact_t.options import Contract
from exact_t.progress import progress
from exact_t.solver.search import Search

# `erase` is the inverse of `clean` by measurement: |x⟩|f(x)⟩ → |x⟩|0⟩.
Action = Contract | Literal["erase"]

_BLOCKS_IN_A_MOMENT = 5000


def emit(cover: Cover, action: Action, measure: bool, search: Search, tight: bool) -> Circuit:
    """Return the circuit of a cover. If qubits are `tight`, none is spent to save CNOTs."""
    emitter = _Emitter(cover, action, measure, tight)
    emitter.wires.tidy()
    is_long = len(cover.inner) > _BLOCKS_IN_A_MOMENT
    for block in progress(cover.inner, "blocks") if is_long else cover.inner:
        emitter.compute(block)
    if action == "compute" and not cover.last_level:
        return emitter.with_outputs_in_place()
    undo = [] if action == "compute" else emitter.undoing_gates()
    if action == "phase":
        emitter.apply_sign(search)
    elif action == "erase":
        emitter.erase_outputs()
    else:
        emitter.add_to_outputs(search)
    emitter.circuit.gates += undo
    return emitter.circuit


class _Emitter:
    def __init__(self, cover: Cover, action: Action, measure: bool, tight: bool) -> None:
        self.cover, self.action, self.measure = cover, action, measure
        in_place = action == "compute" and not cover.last_level
        n_out = 0 if action == "phase" or in_place else len(cover.linear.outputs)
        self.circuit = Circuit(cover.n_in + n_out)
        self.outputs = range(cover.n_in, cover.n_in + n_out)
        self.wires = Wires(cover, self.circuit, may_copy=not tight)
        self.kept = kept_blocks(cover, measure) if action == "clean" else {}
        self._scratch: list[int] = []
        # Gates that their inverse does not undo: (start, end, the gates that do).
        self._one_way: list[tuple[int, int, list[Gate]]] = []

    def scratch(self, index: int = 0) -> int:
        """Return a wire that is 0 now, and that must be left so."""
        while len(self._scratch) <= index:
            self._scratch.append(self.wires.allocate())
        return self._scratch[index]

    def compute(self, block: InnerBlock) -> None:
        """Compute an inner block, and let the wires hold what its readers want."""
        simple = len(block.signals) == len(block.parts) == 1 and isinstance(block.parts[0], Sum)
        if block.signals[0] in self.kept:
            self._compute_kept(block, self.kept[block.signals[0]])
        elif simple and not self.measure:
            self._compute_sum(block)
        else:
            needed = block.targets
            wires = [
                self.wires.allocate() if needed >> k & 1 else None
                for k in range(len(block.signals))
            ]
            parts = self._place_and_define(block, wires)
            if self.measure:
                self._compute_exactly(parts)
            else:
                for part in parts:
                    part_gates.add_relative(self.circuit, part)
        self.wires.tidy()

    def undoing_gates(self) -> list[Gate]:
        """Return the gates that undo all that has been computed, but for kept blocks."""
        gates, undo = self.circuit.gates, []
        position = len(gates)
        for start, end, replacement in reversed(self._one_way):
            undo += inverse_gates(gates[end:position]) + replacement
            position = start
        return undo + inverse_gates(gates[:position])

    def with_outputs_in_place(self) -> Circuit:
        """Gather each output on a wire, and number those wires first."""
        n_in = self.cover.n_in
        outputs = [self.wires.gather(literal) for literal in self.cover.linear.outputs]
        garbage = sorted(set(range(n_in, self.circuit.n_qubits)) - set(outputs))
        place = list(range(self.circuit.n_qubits))
        for i, wire in enumerate(outputs + garbage):
            place[wire] = n_in + i
        result = Circuit(self.circuit.n_qubits)
        result.extend(self.circuit, place)
        return result

    def add_to_outputs(self, search: Search) -> None:
        """Add the last level and the linear part to the output qubits."""
        circuit, parts = self.circuit, self._placed_last_level()
        if self.action == "compute":
            for part in parts:
                part_gates.add_relative(circuit, part)
        else:
            if self.action == "clean":
                fresh, parts = last_level.split_fresh(parts, self.measure)
                last_level.add_fresh(circuit, fresh, self.scratch)
            last_level.add_exactly(circuit, parts, self.scratch if self.measure else None, search)
        self._add_quartics()
        finished = set(self.kept.values())
        for k, literal in enumerate(self.cover.linear.outputs):
            if k not in finished:
                add_parity(circuit, self.wires.peek(literal), self.outputs[k])

    def apply_sign(self, search: Search) -> None:
        """Apply (−1)^f."""
        cover, peek = self.cover, self.wires.peek
        products = [(peek(a), peek(b)) for part in cover.signs for a, b in part.products]
        add_signs(self.circuit, [*products, (peek(cover.linear.outputs[0]), 1)])
        cubics = [
            (Sum(tuple([(peek(a), peek(b)) for a, b in cubic.products])), peek(factor))
            for cubic, factor in cover.cubics
        ]
        last_level.add_cubics(self.circuit, cubics, search)
        self._add_quartics()

    def erase_outputs(self) -> None:
        """Measure each output away."""
        held = part_gates.products_by_wire(self._placed_last_level())
        for wire, literal in zip(self.outputs, self.cover.linear.outputs, strict=True):
            add_parity(self.circuit, self.wires.peek(literal), wire)
            if wire in held:
                erase(self.circuit, wire, held[wire])

    def _placed_last_level(self) -> list[Part]:
        return [part_gates.place(p, self.wires.peek, self.outputs) for p in self.cover.last_level]

    def _add_quartics(self) -> None:
        for quartic in self.cover.quartics:
            factors = [self.wires.peek(literal) for literal in quartic.operands]
            targets = quartic.targets << self.cover.n_in
            last_level.add_quartic(self.circuit, factors, targets, self.scratch())

    def _place_and_define(self, block: InnerBlock, wires: list[int | None]) -> list[Part]:
        numbers = [wire or 0 for wire in wires]
        parts = [part_gates.place(part, self.wires.read, numbers) for part in block.parts]
        for k, signal in enumerate(block.signals):
            self.wires.define(signal, wires[k], block.offsets[k] if block.offsets else None)
        return parts

    def _compute_sum(self, block: InnerBlock) -> None:
        """A relative one-output block needs no clean target, so it may join an older wire."""
        wires, literals = self.wires, block.operands
        operands, read = [wires.read(literal) for literal in literals], 0
        for parity in operands:
            read |= parity
        wires.define(block.signals[0], wires.allocate(), *block.offsets)
        points = sum_gates.sum_points(list(zip(operands[::2], operands[1::2], strict=True)))
        sum_gates.add_relative(self.circuit, wires.merge_newest(read), points)

    def _compute_kept(self, block: InnerBlock, output: int) -> None:
        start, wire = len(self.circuit.gates), self.outputs[output]
        self._add_on_zeros(self._place_and_define(block, [wire]))
        self.wires.gather(self.cover.linear.outputs[output], wire)
        self._one_way.append((start, len(self.circuit.gates), []))

    def _compute_exactly(self, parts: list[Part]) -> None:
        start = len(self.circuit.gates)
        self._add_on_zeros(parts)
        eraser = Circuit(self.circuit.n_qubits)
        for wire, products in part_gates.products_by_wire(parts).items():
            erase(eraser, wire, products)
        self.circuit.n_clbits = max(self.circuit.n_clbits, eraser.n_clbits)
        self._one_way.append((start, len(self.circuit.gates), eraser.gates))

    def _add_on_zeros(self, parts: list[Part]) -> None:
        written = 0
        for part in parts:
            targets = part_targets(part)
            if isinstance(part, Solved):
                part_gates.add_solved(self.circuit, part)
            else:
                part_gates.add_measured(self.circuit, part, self.scratch, not targets & written)
            written |= targets
