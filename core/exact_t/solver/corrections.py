"""The Cliffords that make a set of T gates exactly the wanted phase, by arithmetic mod 8."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from exact_t import gf2
from exact_t.errors import WrongCircuitError
from exact_t.solver.debts import Clifford, quadratic_eighths, settling_cliffords
from exact_t.solver.problem import Block, Mode
from exact_t.solver.signatures import block_signature, signature


@dataclass(frozen=True)
class Diagonal:
    """The phase exp(iπ/4 · Σ phases[p]·p(z)), times a CZ on each pair of qubits in `czs`."""

    phases: dict[int, int]
    czs: list[tuple[int, int]]


@dataclass(frozen=True)
class BlockPhases:
    """A block's circuit: H on the targets, `inside`, H on the targets, then Cliffords `after`."""

    inside: Diagonal
    after: Diagonal


def solves(block: Block, parities: Sequence[int], mode: Mode) -> bool:
    """Say whether T gates on these distinct parities, with Cliffords, compute the block."""
    return _cliffords_after(block, parities, mode) is not None


def block_phases(block: Block, parities: Sequence[int], mode: Mode) -> BlockPhases:
    """Complete T gates on the parities to a circuit that adds the block's forms to its targets.

    The phase is exactly 0 in dirty and clean mode, and a function of the inputs in relative mode.

    >>> block_phases(Block.from_products(2, 1, [(1, 2, 1)]), [4, 5, 6, 7], "clean").after
    Diagonal(phases={4: 2}, czs=[])
    """
    after = _cliffords_after(block, parities, mode)
    if after is None:
        raise WrongCircuitError(f"the parities do not compute their block in {mode} mode")
    quadratic = {m: -eighths for m, eighths in quadratic_eighths(block, after).items()}
    first = block.n_in if mode == "relative" else 0
    return BlockPhases(
        _complete(parities, {}, quadratic, first),
        Diagonal(
            {gate: 2 for gate in after if gate.bit_count() == 1},
            [_qubits(gate) for gate in after if gate.bit_count() == 2],
        ),
    )


def diagonal_correction(wanted: Mapping[int, int], parities: Sequence[int]) -> Diagonal:
    """Return exactly the phase Σ wanted[p]·p(z), in eighths, with T gates on `parities` only.

    >>> diagonal_correction(dict.fromkeys(range(1, 16), 1), [])
    Diagonal(phases={}, czs=[])
    """
    odd = {parity for parity, eighths in wanted.items() if parity and eighths & 1}
    if not _distinct(parities) or signature(list(odd.symmetric_difference(parities))):
        raise WrongCircuitError("the parities differ from the wanted phase by more than Cliffords")
    return _complete(parities, wanted, {}, 0)


def _distinct(parities: Sequence[int]) -> bool:
    return len(set(parities)) == len(parities) and min(parities, default=1) > 0


def _cliffords_after(block: Block, parities: Sequence[int], mode: Mode) -> list[Clifford] | None:
    if not _distinct(parities) or max(parities, default=0) >> block.n_qubits:
        return None
    debt = signature(parities, block.n_in if mode == "relative" else 0) ^ block_signature(block)
    if mode == "clean" and not max(debt, default=0) >> block.n_in:
        return settling_cliffords(block, debt)
    return None if debt else []


def _complete(
    parities: Sequence[int], wanted: Mapping[int, int], quadratic: Mapping[int, int], first: int
) -> Diagonal:
    """Match the terms of degree 1 and 2 of `wanted` plus `quadratic`, on qubits from `first` up."""
    missing = Counter(wanted)
    missing.subtract(parities)
    width = max([*missing, *quadratic], default=0).bit_length()
    czs = _missing_czs(missing, quadratic, width, first)
    inverted, czs = _absorb_czs([_pairs(p, width, first) for p in parities], czs)

    phases = {p: 7 if inverted >> i & 1 else 1 for i, p in enumerate(parities)}
    linear = [0] * width
    for parity in missing:
        eighths = wanted.get(parity, 0) - phases.get(parity, 0)
        for qubit in gf2.bits(parity >> first << first):
            linear[qubit] += eighths
    for qubit, eighths in enumerate(linear):
        if eighths % 8:
            phases[1 << qubit] = (phases.get(1 << qubit, 0) + eighths) % 8
    return Diagonal(phases, [(place % width, place // width) for place in gf2.bits(czs)])


def _missing_czs(
    missing: Mapping[int, int], quadratic: Mapping[int, int], width: int, first: int
) -> int:
    """Return the pairs i > j, as bits i·width + j, whose coefficient is short by 4."""
    columns = gf2.transpose(list(missing), width)
    ones, twos = gf2.transpose([eighths % 4 for eighths in missing.values()], 2)
    czs = 0
    for i in range(first, width):
        row = 0
        for j in range(i):
            both = columns[i] & columns[j]
            eighths = (both & ones).bit_count() + 2 * (both & twos).bit_count()
            if (quadratic.get(1 << i | 1 << j, 0) - 2 * eighths) % 8:
                row |= 1 << j
        czs |= row << i * width
    return czs


def _pairs(parity: int, width: int, first: int) -> int:
    return sum((parity & (1 << i) - 1) << i * width for i in gf2.bits(parity >> first << first))


def _absorb_czs(pairs: list[int], czs: int) -> tuple[int, int]:
    """Choose which T become T†, which toggles a CZ on each pair of its qubits; return the rest."""
    if (inverted := gf2.solve(pairs, czs)) is not None:
        return inverted, 0
    inverted, before = 0, None
    while czs != before:
        before = czs
        for i, toggled in enumerate(pairs):
            if (czs ^ toggled).bit_count() < czs.bit_count():
                czs ^= toggled
                inverted ^= 1 << i
    return inverted, czs


def _qubits(pair: int) -> tuple[int, int]:
    return gf2.lowest_bit(pair), pair.bit_length() - 1
