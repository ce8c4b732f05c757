"""One move of resubstitution: ban some ANDs of a window, and write its root without them."""

from typing import NamedTuple

from exact_t.compiled import kernel
from exact_t.logic.xag import FALSE
from exact_t.resynthesis.prices import Prices
from exact_t.resynthesis.walk.equations import (
    MAX_PRODUCTS,
    N_RELATIONS,
    RANK,
    Equations,
    add_multiplier,
    set_divisors,
    shorten,
    solve,
    take_back,
)
from exact_t.resynthesis.walk.network import AND, XOR
from exact_t.resynthesis.walk.window_prices import Ledger, price
from exact_t.resynthesis.walk.windows import (
    CAPACITY,
    END,
    MAX_MEMBERS,
    ONES,
    ROOT,
    SIZE,
    Window,
    append_gate,
    can_replace_root,
    draw,
)
from exact_t.resynthesis.walk.words import Memory, integers, lane_of, length, weight, wide

NO_MOVE = -1
N_TRIES = 5  # multipliers for each further product


class Workspace(NamedTuple):
    """All that a move reads and writes."""

    window: Window
    ledger: Ledger
    equations: Equations
    prices: Prices
    rng: Memory


class _Move(NamedTuple):
    """The multipliers chosen so far. A *nested* product is a term of the operand before it."""

    multipliers: Memory  # sets of members, from 1 on
    is_nested: Memory
    dear: int
    limit: int


@kernel
def find_move(space: Workspace, owned: int, dear: int, limit: int) -> int:
    """Return a literal for the root at a price of at most `limit`, or NO_MOVE.

    `owned` is the set of members that only the root needs, and `dear` the set of those whose
    use costs T gates.
    """
    window, equations, rng = space.window, space.equations, space.rng
    move = _Move(integers(MAX_PRODUCTS + 1), integers(MAX_PRODUCTS + 1), dear, limit)
    banned, n_banned = _ban(window, owned, rng)
    allowed = (1 << window.counts[SIZE]) - 1 & ~banned
    set_divisors(equations, window, allowed & ~dear, allowed & dear)
    hints = integers(3 * MAX_MEMBERS)
    n_hints = _collect_hints(window, banned, owned, hints)
    # One product more than before can pay, if it makes one block of several.
    most = min(MAX_PRODUCTS, n_banned + (n_banned > 1 and draw(rng, 4) == 0))
    table = window.masks[ONES]
    for j in range(most + 1):
        rank, n_relations = equations.counts[RANK], equations.counts[N_RELATIONS]
        move.is_nested[j] = j > 1 and draw(rng, 2) == 0
        outer = table if move.is_nested[j] else window.masks[ONES]
        first, was_solved = draw(rng, n_hints), False
        for n_left in range(N_TRIES if j else 1, 0, -1):
            if j:  # The last multiplier tried stays for the next product, so hints come last.
                if n_left <= n_hints:
                    members = hints[(first + n_left) % n_hints]
                else:
                    members = _draw_multiplier(allowed, hints, n_hints, rng)
                move.multipliers[j] = members ^ draw(rng, 2)
                table = outer & _sum_table(window, move.multipliers[j])
                take_back(equations, rank, n_relations)
                add_multiplier(equations, window, table, j)
            is_solved, solution = solve(equations, window)
            if is_solved:
                literal, was_solved = _build(space, move, solution, j), True
                if literal != NO_MOVE:
                    return literal
        if was_solved:
            break
    return NO_MOVE


@kernel
def _sum_table(window: Window, members: int) -> int:
    table = wide(0, 0)
    while members:
        i = length(wide(members, 0)) - 1
        table ^= window.table[i] if i else window.masks[ONES]
        members ^= 1 << i
    return table


@kernel
def _draw_member(members: int, rng: Memory) -> int:
    """Return one of a set, as a set. The empty set gives itself."""
    for _ in range(draw(rng, weight(wide(members, 0)))):
        members &= members - 1
    return members & -members


@kernel
def _draw_multiplier(allowed: int, hints: Memory, n_hints: int, rng: Memory) -> int:
    member = _draw_member(allowed & ~1, rng)
    choice = draw(rng, 4)
    if choice == 0 and n_hints:
        return member ^ hints[draw(rng, n_hints)]
    return member ^ _draw_member(allowed & ~1, rng) if choice == 1 else member


@kernel
def _ban(window: Window, owned: int, rng: Memory) -> tuple[int, int]:
    """Ban the root, some ANDs that it owns, and all that reads them. Count the owned ANDs."""
    root, size = window.counts[ROOT], window.counts[SIZE]
    ands = 0
    for i in range(size):
        if window.kind[i] == AND:
            ands |= 1 << i
    banned = 1 << root | ands & owned
    if draw(rng, 2):
        banned = 1 << root | _draw_member(ands & owned, rng) | _draw_member(ands & owned, rng)
    for i in range(1, size):
        a, b = window.fanin[2 * i] >> 1, window.fanin[2 * i + 1] >> 1
        if window.kind[i] <= AND and (banned >> a | banned >> b) & 1:
            banned |= 1 << i
    return banned, weight(wide(banned & ands & owned, 0))


@kernel
def _collect_hints(window: Window, banned: int, owned: int, hints: Memory) -> int:
    """List the likely multipliers: a, b and a + b for each product a·b that has to go."""
    count = 0
    for i in range(1, window.counts[ROOT] + 1):
        if window.kind[i] == AND and (banned & owned) >> i & 1:
            a, b = 1 << (window.fanin[2 * i] >> 1), 1 << (window.fanin[2 * i + 1] >> 1)
            for members in (a, b, a ^ b):
                if members and not members & banned:
                    hints[count] = members
                    count += 1
    return count


@kernel
def _append_xor(window: Window, a: int, b: int) -> int:
    return append_gate(window, XOR, a, b) if min(a, b) > 1 else a ^ b


@kernel
def _append_sum(window: Window, members: int) -> int:
    literal, complement = FALSE, members & 1
    members ^= complement
    while members:
        i = length(wide(members & -members, 0)) - 1
        literal = _append_xor(window, literal, 2 * i)
        members &= members - 1
    return literal ^ complement


@kernel
def _build(space: Workspace, move: _Move, solution: int, n_products: int) -> int:
    """Propose the gates of a solution, and return its literal if they are cheap and right."""
    window, equations = space.window, space.equations
    window.counts[END] = window.counts[SIZE]
    n_relations = equations.counts[N_RELATIONS]
    if n_relations and draw(space.rng, 2):
        solution ^= equations.relations[draw(space.rng, n_relations)]
    solution = shorten(equations, solution, n_products, move.dear)
    if MAX_MEMBERS + weight(solution) + 5 * n_products > CAPACITY:
        return NO_MOVE
    products = integers(MAX_PRODUCTS + 1)  # the sum of those that each lane gets
    for j in range(n_products, 0, -1):
        operand = _append_xor(window, products[j], _append_sum(window, lane_of(solution, j)))
        multiplier = _append_sum(window, move.multipliers[j])
        product = append_gate(window, AND, multiplier, operand) if operand else FALSE
        reader = j - 1 if move.is_nested[j] else 0
        products[reader] = _append_xor(window, products[reader], product)
    literal = _append_xor(window, products[0], _append_sum(window, lane_of(solution, 0)))
    if price(window, space.ledger, space.prices, literal) > move.limit:
        return NO_MOVE
    return literal if can_replace_root(window, literal) else NO_MOVE
