"""The gates of a cover's parts, in each mode."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

from exact_t import gf2
from exact_t.circuit.gates import Circuit
from exact_t.circuit.phases import isolate_directions
from exact_t.mapper import sum_gates
from exact_t.mapper.cover import Part, Solved, Sum
from exact_t.mapper.debts import Debts
from exact_t.mapper.parities import (
    Factors,
    add_phases,
    add_signs,
    erase,
    graph_products,
    wire_parity,
)
from exact_t.solver.corrections import block_phases
from exact_t.solver.problem import Block

# Every part below is *placed*: its operands are parities of wires, and its targets masks of wires.


def place(part: Part, read: Callable[[int], int], wires: Sequence[int]) -> Part:
    """Turn a part's literals into parities by `read`, and put its target k on `wires[k]`."""

    def on_wires(mask: int) -> int:
        return sum([1 << wires[k] for k in gf2.bits(mask)])

    if isinstance(part, Sum):
        products = tuple([(read(a), read(b)) for a, b in part.products])
        return Sum(products, on_wires(part.targets), part.runs)
    operands = tuple(map(read, part.operands))
    return replace(part, operands=operands, directions=tuple(map(on_wires, part.directions)))


@contextmanager
def isolated(circuit: Circuit, directions: Sequence[int]) -> Iterator[list[int]]:
    """Inside this, each of some independent sets of targets is one wire."""
    frame, pivots = isolate_directions(directions, circuit.n_qubits)
    circuit.extend(frame)
    yield pivots
    circuit.gates += reversed(frame.gates)


def add_relative(circuit: Circuit, part: Part) -> None:
    """Add a part to its targets, and leave a phase that the inverse of these gates removes."""
    phase = circuit.phase
    if isinstance(part, Solved):
        add_solved(circuit, part)
    else:
        with isolated(circuit, [part.targets]) as (target,):
            sum_gates.add_relative(circuit, target, sum_gates.sum_points(part.products))
    circuit.phase = phase


def add_dirty(circuit: Circuit, part: Part, debts: Debts) -> None:
    """Add a part to targets in any state. What is added to `debts` makes it exact."""
    if isinstance(part, Solved):
        add_solved(circuit, _moved(part, debts), debts)
    else:
        with isolated(circuit, [part.targets]) as (target,):
            points = debts.take_on(sum_gates.sum_points(part.products))
            sum_gates.add_with_debt(circuit, target, points)


def add_product(circuit: Circuit, product: Factors, targets: int) -> None:
    """Add one product exactly to targets in any state; with no target, apply its sign."""
    if targets:
        debts = Debts()
        add_dirty(circuit, Sum((product,), targets), debts)
        add_phases(circuit, debts.phases)
    else:
        add_signs(circuit, [product])


def add_measured(circuit: Circuit, part: Sum, scratch: Callable[[], int], fresh: bool) -> None:
    """Add a sum exactly, piece by piece through a scratch wire. `fresh` targets start at 0."""
    for i, piece in enumerate(part.pieces):
        direct = fresh and i == 0
        wire = gf2.lowest_bit(part.targets) if direct else scratch()
        sum_gates.compute_piece(circuit, wire, piece)
        for target in gf2.bits(part.targets & ~(1 << wire)):
            circuit.add("cx", wire, target)
        if not direct:
            erase(circuit, wire, piece)


def add_solved(circuit: Circuit, part: Solved, debts: Debts | None = None) -> None:
    """Add the solver's block. Its T gates on operands alone go to `debts`, if that is given."""
    phases = block_phases(part.block, part.parities, part.mode)
    with isolated(circuit, part.directions) as targets:
        qubits = [*part.operands, *map(wire_parity, targets)]
        inside = dict(phases.inside.phases)
        if debts is not None:
            owed = {p: inside.pop(p) for p in list(inside) if not p >> part.block.n_in}
            debts.owe(substituted(owed, qubits))
        for diagonal, czs in ((inside, phases.inside.czs), (phases.after.phases, phases.after.czs)):
            for target in targets:
                circuit.add("h", target)
            add_phases(circuit, substituted(diagonal, qubits))
            add_signs(circuit, graph_products(czs, qubits))


def products_by_wire(parts: Sequence[Part]) -> dict[int, list[Factors]]:
    """Return, for each target wire, the products that the parts add to it."""
    held: dict[int, list[Factors]] = {}
    for part in parts:
        if isinstance(part, Sum):
            sums = [(part.targets, list(part.products))]
        else:
            sums = [
                (direction, graph_products(_edges(form), part.operands))
                for direction, form in zip(part.directions, part.block.forms, strict=True)
            ]
        for targets, products in sums:
            for wire in gf2.bits(targets):
                held.setdefault(wire, []).extend(products)
    return held


def substituted(phases: Mapping[int, int], parities: Sequence[int]) -> dict[int, int]:
    """Write phases on sums of some parities as phases on parities of wires."""
    result: dict[int, int] = {}
    for mask, eighths in phases.items():
        parity = gf2.combine(parities, mask)
        result[parity] = result.get(parity, 0) + eighths
    return result


def _edges(form: Sequence[int]) -> list[tuple[int, int]]:
    return [(i, j) for i, row in enumerate(form) for j in gf2.bits(row) if i < j]


def _moved(part: Solved, debts: Debts) -> Solved:
    """Move a dirty block to meet the debts: the shift is one more operand, added to each parity."""
    n_in = part.block.n_in
    points = [*part.parities, *[0] * (len(part.parities) % 2)]
    shift = debts.best_shift([gf2.combine(part.operands, p) for p in points if not p >> n_in])
    if not shift:
        return part
    forms = tuple([(0, *[row << 1 for row in form]) for form in part.block.forms])
    parities = tuple([point << 1 | 1 for point in points])
    return Solved(
        (shift, *part.operands), part.directions, Block(n_in + 1, forms), parities, "dirty"
    )
