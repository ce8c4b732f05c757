"""The gates of a table's pages, and of the monomials that they read."""

from collections.abc import Sequence

from exact_t import gf2
from exact_t.circuit.gates import Circuit, Gate, inverse_gates
from exact_t.mapper import sum_gates
from exact_t.mapper.emission import Action
from exact_t.mapper.parities import Factors, add_parity, add_phases, add_signs, erase, wire_parity
from exact_t.mapper.part_gates import isolated
from exact_t.mapper.tables.layout import Layout, Matrix
from exact_t.mapper.tables.pages import Halves, Page, SplitBlock


def live_monomials(pages: Sequence[Page], n_low: int) -> list[dict[int, int]]:
    """For each page, map each product that must be live to the one that it is made from.

    A monomial is a mask of variables. Those of the low half stay for all pages.
    """
    read = [page.monomials() for page in pages]
    all_low = 0
    for low, _ in read:
        all_low |= low
    low_half = _with_factors(set(gf2.bits(all_low)))
    return [low_half | _with_factors({h << n_low for h in gf2.bits(high)}) for _, high in read]


def emit_table(
    layout: Layout, pages: Sequence[Page], n_in: int, action: Action, measure: bool
) -> Circuit:
    """Return the circuit that adds all pages to the outputs, or applies their sign."""
    n_out = 0 if action == "phase" else len(layout.table.outputs)
    emitter = _Emitter(layout, Circuit(n_in + n_out), n_in, measure)
    for page, monomials in zip(pages, live_monomials(pages, layout.n_low), strict=True):
        emitter.keep_live(monomials)
        emitter.shift = page.shift
        if action == "phase":
            add_signs(emitter.circuit, emitter.products(page.rests[0]))
        elif action == "erase":
            for k, rest in enumerate(page.rests):
                erase(emitter.circuit, n_in + k, emitter.products(rest))
        else:
            emitter.add_page(page, action)
    if action != "compute":
        emitter.keep_live({})
    return emitter.circuit


def _with_factors(monomials: set[int]) -> dict[int, int]:
    parents: dict[int, int] = {}
    pending = sorted(monomials)
    while pending:
        monomial = pending.pop()
        if monomial.bit_count() > 1 and monomial not in parents:
            choices = [monomial ^ 1 << i for i in gf2.bits(monomial)]
            at_hand = [m for m in choices if m in monomials or m in parents]
            parents[monomial] = (at_hand or choices)[0]
            pending.append(parents[monomial])
    return parents


class _Emitter:
    def __init__(self, layout: Layout, circuit: Circuit, n_in: int, measure: bool) -> None:
        self.circuit, self.n_in, self.n_low, self.measure = circuit, n_in, layout.n_low, measure
        self.parity = {1 << i: mask << 1 for i, mask in enumerate(layout.table.variables)} | {0: 1}
        self.live: dict[int, tuple[int, int, list[Gate]]] = {}  # monomial: parent, wire, eraser
        self.free: list[int] = []
        self.shift = 0  # of the page in hand

    def keep_live(self, parents: dict[int, int]) -> None:
        """Erase the monomials that are not needed any more, and compute those that are new."""
        stale: set[int] = set()
        for monomial, (parent, _, _) in sorted(self.live.items()):
            if parents.get(monomial) != parent or parent in stale:
                stale.add(monomial)
        for monomial in sorted(stale, reverse=True):
            _, wire, eraser = self.live.pop(monomial)
            self.circuit.gates += eraser
            self.free.append(wire)
        for monomial in sorted(parents.keys() - self.live.keys()):
            self._compute(monomial, parents[monomial])

    def add_page(self, page: Page, action: Action) -> None:
        circuit, n_in = self.circuit, self.n_in
        if page.erases_values:
            for block in page.blocks:
                self._add_through_scratch(block)
        else:
            with isolated(circuit, [block.direction << n_in for block in page.blocks]) as targets:
                for block, target in zip(page.blocks, targets, strict=True):
                    sum_gates.add_with_debt(circuit, target, self._signed(block.points))
                    circuit.rotate(target, -2 if action == "clean" else 0)
        for k, rest in enumerate(page.rests):
            add_parity(circuit, self._sum(rest), n_in + k)
        phases = {self._sum(page.debt_parity): -2}
        for parity, sign in self._signed(page.debt_points):
            phases[parity] = phases.get(parity, 0) + sign
        add_phases(circuit, phases)
        add_signs(circuit, self.products(page.signs))

    def products(self, matrix: Matrix) -> list[Factors]:
        """Return a function of the address as products of live wires."""
        return [(self._of((0, 1 << h)), self._of((row, 0))) for h, row in enumerate(matrix) if row]

    def _compute(self, monomial: int, parent: int) -> None:
        circuit, wire = self.circuit, self._allocate()
        factors = (self.parity[parent], self.parity[monomial ^ parent])
        eraser, start = Circuit(circuit.n_qubits), len(circuit.gates)
        if self.measure:
            sum_gates.compute_product(circuit, wire, factors)
            erase(eraser, wire, [factors])
            circuit.n_clbits = eraser.n_clbits
        else:
            sum_gates.add_relative(circuit, wire, sum_gates.sum_points([factors]))
            eraser.gates = inverse_gates(circuit.gates[start:])
        self.parity[monomial] = wire_parity(wire)
        self.live[monomial] = (parent, wire, eraser.gates)

    def _add_through_scratch(self, block: SplitBlock) -> None:
        wire = self._allocate()
        sum_gates.add_with_debt(self.circuit, wire, self._signed(block.points))
        self.circuit.rotate(wire, -2)
        for k in gf2.bits(block.direction):
            self.circuit.add("cx", wire, self.n_in + k)
        erase(self.circuit, wire, self.products(block.value))
        self.free.append(wire)

    def _allocate(self) -> int:
        if not self.free:
            self.free.append(self.circuit.n_qubits)
            self.circuit.n_qubits += 1
        return self.free.pop()

    def _of(self, halves: Halves) -> int:
        parity = 0
        highs = (h and h + self.shift << self.n_low for h in gf2.bits(halves[1]))
        for monomial in (*gf2.bits(halves[0]), *highs):
            parity ^= self.parity[monomial]
        return parity

    def _sum(self, matrix: Matrix) -> int:
        """Return the parity that is a matrix without cross terms."""
        high = sum([row << h for h, row in enumerate(matrix[1:], 1)])
        return self._of((matrix[0], high)) if matrix else 0

    def _signed(self, points: Sequence[Halves]) -> list[sum_gates.Point]:
        return [(self._of(point), -1 if i % 2 else 1) for i, point in enumerate(points)]
