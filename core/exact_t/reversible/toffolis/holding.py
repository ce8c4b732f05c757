"""Products that are needed more than once are computed once, and held on an ancilla.

With measurement a held product costs 4 T however often it is used, and 8 T without.
"""

import heapq
from collections import Counter
from collections.abc import Hashable, Sequence
from itertools import combinations
from typing import NamedTuple

from exact_t.reversible.operations import Controls, Flip, Operation, Sign
from exact_t.reversible.toffolis.lowering import Room, Tagged
from exact_t.reversible.values.numbering import plane
from exact_t.reversible.values.tracing import Start, Step, trace


class _Use(NamedTuple):
    place: int
    factors: Controls
    literals: tuple[int, int]  # The value of each factor.
    t_count: int  # With measurement, if the product is not held.


def hold_products(tagged: Tagged, start: Start, room: Room, n_busy: int, measure: bool) -> Tagged:
    """Hold products on the ancillas after the first `n_busy`, wherever that saves T gates.

    When ancillas run short, one is kept back for the products that are not held.
    """
    held = [uses for uses in _uses(tagged, start) if _pays(uses, measure)]
    events = {use.place: (use, uses) for uses in held for use in uses}
    free: list[int] = []
    holders: dict[int, int] = {}
    n_opened = 0

    def take(reserve: int) -> int | None:
        nonlocal n_opened
        fresh = room.ancillas(1 + reserve, n_busy + n_opened)
        if len(free) + len(fresh) <= reserve:
            return None
        if free:
            return heapq.heappop(free)
        n_opened += 1
        return fresh[0]

    result: Tagged = []
    for place, (tag, operation) in enumerate(tagged):
        if place not in events or not isinstance(operation, Flip | Sign):
            result.append((tag, operation))
            continue
        use, uses = events[place]
        name, is_last = uses[0].place, use is uses[-1]
        held_factors = _factors_of(uses[0], use)
        gates: list[Operation] = []
        if name not in holders:
            lasting = (measure or use is uses[0]) and not is_last
            ancilla = take(reserve=int(measure)) if lasting else None
            if ancilla is None and measure and use.t_count > 4:
                ancilla, is_last = take(reserve=0), True
            if ancilla is None:
                result.append((tag, operation))
                continue
            holders[name] = ancilla
            gates.append(Flip(ancilla, held_factors))
        gates += _from_holder(operation, use, held_factors, holders[name])
        if is_last:
            gates.append(Flip(holders[name], held_factors))
            heapq.heappush(free, holders.pop(name))
        result += [(tag, gate) for gate in gates]
    return result


def _pays(uses: Sequence[_Use], measure: bool) -> bool:
    return sum(use.t_count for use in uses) > 4 if measure else len(uses) > 2


def _factors_of(first: _Use, use: _Use) -> Controls:
    """Return the controls on the qubits of `use` whose product is that of `first`."""
    a, b = first.literals
    ones = (a, b, a ^ b ^ 1)  # The values of the plane that are 1 where that product is.
    return tuple(
        (qubit, value if literal in ones else value ^ 1)
        for (qubit, value), literal in zip(use.factors, use.literals, strict=True)
    )


def _from_holder(gate: Flip | Sign, use: _Use, held: Controls, holder: int) -> list[Operation]:
    """Return the gate with its product read from the holder: (p ⊕ α)(q ⊕ β) = pq ⊕ αq ⊕ βp ⊕ αβ."""
    p, q = held
    alpha, beta = p != use.factors[0], q != use.factors[1]
    terms: list[Controls] = [
        ((holder, 1),),
        *[(q,)] * alpha,
        *[(p,)] * beta,
        *[()] * (alpha & beta),
    ]
    if isinstance(gate, Flip):
        return [Flip(gate.target, term) for term in terms]
    rest = [control for control in gate.controls if control not in use.factors]
    return [Sign((*term, *rest)) for term in terms]


def _uses(tagged: Tagged, start: Start) -> list[list[_Use]]:
    """List the uses of each product. A CCZ offers three, and takes the one that is commonest."""
    operations = [operation for _, operation in tagged]
    offers = [
        _offers(place, operation, step)
        for place, (operation, step) in enumerate(
            zip(operations, trace(operations, start), strict=True)
        )
        if step.key is not None
    ]
    counts = Counter(key for offer in offers for key in offer)
    uses: dict[Hashable, list[_Use]] = {}
    for offer in filter(None, offers):
        key = max(offer, key=counts.__getitem__)
        uses.setdefault(key, []).append(offer[key])
    return list(uses.values())


def _offers(place: int, gate: Operation, step: Step) -> dict[Hashable, _Use]:
    if not isinstance(gate, Flip | Sign) or len(gate.qubits) != 3 or step.operation is None:
        return {}
    value = dict(zip(step.operation.qubits, step.before, strict=True))
    t_count = 7
    if isinstance(step.operation, Flip) and min(step.before[2], step.after[2]) < 2:
        t_count = 4 if step.before[2] < 2 else 0
    offers: dict[Hashable, _Use] = {}
    for a, b in combinations([c for c in gate.controls if c[0] not in step.turned], 2):
        literals = value[a[0]] ^ a[1] ^ 1, value[b[0]] ^ b[1] ^ 1
        offers[plane(*literals)] = _Use(place, (a, b), literals, t_count)
    return offers
