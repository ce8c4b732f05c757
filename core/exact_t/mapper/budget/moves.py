"""The ways to take a network apart, ranked by an estimate of how often its ANDs are computed."""

from collections.abc import Iterator
from math import inf
from typing import Literal, NamedTuple

from exact_t import gf2
from exact_t.mapper.budget.network import Network

_POSITIONS_TRIED = 200
_MOST_BORROWED_RANK = 2
# Beyond what its ancillas can pebble, a network of n ANDs is taken to cost n to this power:
# halving a chain on a borrowed qubit runs the halves five times.
_EXPONENT = 2.3


class Move(NamedTuple):
    """A way to go on. Those whose pieces can all be pebbled come first."""

    chain_estimate: float
    power_estimate: float
    kind: Literal["cut", "linear cut", "borrowed cut", "halves", "factor"]
    position: int = 0


def ranked_moves(network: Network, n_clean: int, n_dirty: int, as_tree: bool) -> list[Move]:
    """Return the best move of each kind, best first.

    `as_tree` cuts only what can be pebbled, and takes the rest apart as a formula.
    """
    best: dict[str, Move] = {}
    for move in _moves(network, n_clean, n_dirty):
        if as_tree and move.chain_estimate == inf and move.kind.endswith("cut"):
            continue
        best[move.kind] = min(move, best.get(move.kind, move))
    return sorted(best.values())


def halves(network: Network) -> list[tuple[int, ...]]:
    """Split the outputs in two, or the terms of a single one. Nothing if that is one AND alone."""
    outputs = network.outputs
    if len(outputs) > 1:
        first = tuple([parity * (2 * k < len(outputs)) for k, parity in enumerate(outputs)])
    elif outputs[0].bit_count() > 1:
        terms = list(gf2.bits(outputs[0] >> network.first_and))
        first = (outputs[0] % (1 << network.first_and + terms[len(terms) // 2]),)
    else:
        return []
    return [first, tuple([a ^ b for a, b in zip(outputs, first, strict=True)])]


def _moves(network: Network, n_clean: int, n_dirty: int) -> Iterator[Move]:
    n_ands, ranks = len(network.ands), network.cut_ranks()
    is_linear = network.as_branching_program() is not None
    stride = max(1, n_ands // _POSITIONS_TRIED)
    margin = max(1, min(n_ands // 8, n_clean // 2))  # A sliver takes time and gains nothing.
    for start in range(margin, n_ands - margin + 1, stride):
        p = min(range(start, min(start + stride, n_ands)), key=ranks.__getitem__)
        rank, early, late = ranks[p], p**_EXPONENT, (n_ands - p) ** _EXPONENT
        if rank <= n_clean:
            first = _chain(p, n_clean - rank, sum(ranks[:p]) / p)
            second = _chain(n_ands - p, n_clean - rank, sum(ranks[p:]) / (n_ands - p))
            times = 2 if rank else 1
            # The ancillas that it takes are missed further down.
            power = (times * early + late) * 1.7 ** max(0, rank - 1)
            yield Move(times * first + second, power, "cut", p)
        elif is_linear and rank <= n_clean + n_dirty:
            yield Move(inf, 2 * (early + late), "linear cut", p)
        elif rank <= min(n_clean + n_dirty, _MOST_BORROWED_RANK):
            yield Move(inf, (3**rank - 1) * early + 3**rank * late, "borrowed cut", p)
    if sizes := [network.n_ands_under(half) for half in halves(network)]:
        width = sum(ranks) / max(1, n_ands) / 2
        chain = sum(_chain(size, n_clean, width) for size in sizes)
        yield Move(chain, sum(size**_EXPONENT for size in sizes), "halves")
    elif n_clean + n_dirty:
        light, heavy = sorted(network.n_ands_under([operand]) for operand in network.ands[-1])
        power = 2 * heavy**_EXPONENT + (1 if n_clean else 2) * (light + 1) ** _EXPONENT
        yield Move(inf, power, "factor")


def _chain(n_ands: int, n_ancillas: int, rank: float) -> float:
    """Estimate for a chain in which every cut holds `rank` ancillas; infinite if it is too long.

    With s cuts' worth of ancillas, about rank·C(s, j + 1) of the ANDs can be computed 2^j times
    each, and no more than rank·2^s at all.
    """
    steps, room, times, total = n_ancillas / max(1, rank), float(n_ancillas + 1), 1, 0.0
    level, rest = 1, float(n_ands)
    while rest > 0 and room > 0:
        total += min(rest, room) * times
        rest -= room
        room *= (steps - level + (level == 1) / 2) / (level + 1)
        level, times = level + 1, 2 * times
    return total if rest <= 0 else inf
