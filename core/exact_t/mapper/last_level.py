"""The gates of the last level, whose results nothing reads and nothing has to undo."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from exact_t import gf2
from exact_t.circuit.gates import Circuit
from exact_t.mapper import part_gates, sum_gates
from exact_t.mapper.cover import Part, Solved, Sum
from exact_t.mapper.debts import Debts
from exact_t.mapper.parities import add_phases, add_signs, erase, graph_products, wire_parity
from exact_t.solver.corrections import diagonal_correction
from exact_t.solver.search import Search

_MOST_PARITIES_TO_SOLVE = {"fast": 0, "default": 120, "high": 600}


def split_fresh(parts: Sequence[Part], measure: bool) -> tuple[list[Part], list[Part]]:
    """Split off the parts that can each have targets of their own, and gain by their being 0."""
    span = gf2.Span()
    fresh: list[Part] = [p for p in parts if isinstance(p, Solved) and p.mode == "clean"]
    for direction in _directions(fresh):
        span.add(direction)
    rest: list[Part] = [p for p in parts if isinstance(p, Solved) and p.mode != "clean"]
    for part in parts:
        if isinstance(part, Sum):
            gains = measure or part.n_pieces == 1
            (fresh if gains and span.add(part.targets) else rest).append(part)
    return fresh, rest


def add_fresh(circuit: Circuit, parts: Sequence[Part], scratch: Callable[[int], int]) -> None:
    """Compute parts with independent directions into targets that are all 0."""
    with part_gates.isolated(circuit, _directions(parts)) as pivots:
        units = iter([1 << pivot for pivot in pivots])
        for part in parts:
            if isinstance(part, Sum):
                alone = replace(part, targets=next(units))
                part_gates.add_measured(circuit, alone, lambda: scratch(0), fresh=True)
            else:
                directions = tuple([next(units) for _ in part.directions])
                part_gates.add_solved(circuit, replace(part, directions=directions))


def add_exactly(
    circuit: Circuit,
    parts: Sequence[Part],
    scratch: Callable[[int], int] | None,
    search: Search,
) -> None:
    """Add parts to targets in any state. With `scratch` wires, sums go through them."""
    debts = Debts()
    for part in sorted(parts, key=lambda part: isinstance(part, Sum)):
        if scratch and isinstance(part, Sum):
            part_gates.add_measured(circuit, part, lambda: scratch(0), fresh=False)
        elif scratch and isinstance(part, Solved) and part.mode == "clean":
            _add_through(circuit, part, [scratch(k) for k in range(len(part.directions))])
        else:
            part_gates.add_dirty(circuit, part, debts)
    only_sums = all(isinstance(part, Sum) for part in parts)
    _add_fewest(
        circuit, debts.phases, search, len(parts) > 1 and only_sums and search.effort == "high"
    )


def add_cubics(circuit: Circuit, cubics: Sequence[tuple[Sum, int]], search: Search) -> None:
    """Apply (−1)^(factor·sum) for each: a dirty block without its H gates, the factor as target."""
    debts = Debts()
    for cubic, factor in cubics:
        for parity, sign in debts.take_on(sum_gates.sum_points(cubic.products)):
            debts.owe({parity ^ factor: sign})
    operands = [parity >> 1 for cubic, factor in cubics for parity in (*cubic.operands, factor)]
    _add_fewest(circuit, debts.phases, search, gf2.rank(operands) < len(operands))


def add_quartic(circuit: Circuit, factors: Sequence[int], targets: int, scratch: int) -> None:
    """Add a product of three parities to the targets, or with no target apply the sign of four."""
    if not targets:
        sum_gates.add_quartic_sign(circuit, scratch, factors)
        return
    with part_gates.isolated(circuit, [targets]) as (target,):
        circuit.add("h", target)
        sum_gates.add_quartic_sign(circuit, scratch, [*factors, wire_parity(target)])
        circuit.add("h", target)


def _directions(parts: Sequence[Part]) -> list[int]:
    return [d for p in parts for d in ((p.targets,) if isinstance(p, Sum) else p.directions)]


def _add_through(circuit: Circuit, part: Solved, wires: Sequence[int]) -> None:
    on_scratch = replace(part, directions=tuple([1 << wire for wire in wires]))
    part_gates.add_solved(circuit, on_scratch)
    held = part_gates.products_by_wire([on_scratch])
    for wire, direction in zip(wires, part.directions, strict=True):
        for target in gf2.bits(direction):
            circuit.add("cx", wire, target)
        erase(circuit, wire, held[wire])


def _add_fewest(circuit: Circuit, phases: dict[int, int], search: Search, may_gain: bool) -> None:
    """Apply some phases, with the solver's T gates if it finds fewer."""
    n_odd = sum(eighths % 2 for eighths in phases.values())
    if may_gain and 7 < n_odd <= _MOST_PARITIES_TO_SOLVE[search.effort]:
        from exact_t.solver.minimize import minimize_phase

        span, wanted = gf2.Span(), dict[int, int]()
        for parity, eighths in phases.items():
            mask = span.include(parity & ~1)
            wanted[mask] = wanted.get(mask, 0) + (-eighths if parity & 1 else eighths)
        odd = [mask for mask, eighths in wanted.items() if mask and eighths % 2]
        best = minimize_phase(odd, search).parities
        if len(best) < len(odd):
            diagonal = diagonal_correction(wanted, best)
            add_signs(circuit, graph_products(diagonal.czs, span.basis))
            constant = sum(eighths for parity, eighths in phases.items() if parity & 1)
            phases = part_gates.substituted(diagonal.phases, span.basis) | {1: constant}
    add_phases(circuit, phases)
