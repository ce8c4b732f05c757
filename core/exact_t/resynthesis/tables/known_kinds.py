"""XAGs for tables of a known kind. Each construction returns None for a table of another."""

from collections.abc import Callable
from itertools import combinations

from exact_t import gf2
from exact_t.logic.arithmetic import popcount
from exact_t.logic.truth_tables import algebraic_normal_form, all_ones, pack, variable_tables
from exact_t.logic.xag import FALSE, TRUE, Xag
from exact_t.resynthesis.database import append_sum
from exact_t.resynthesis.tables.specifications import Specification, translated

MAX_SPARSE_ROWS = 96

Builder = Callable[[Specification], Xag]


def quadratic_xag(spec: Specification) -> Xag | None:
    """Write each output of degree 2 in Dickson's form, which has the fewest ANDs for one output."""
    xag = Xag(spec.n_in)
    terms, tables = [TRUE, *xag.inputs], [all_ones(spec.n_in), *variable_tables(spec.n_in)]
    for table in spec.tables:
        if gf2.solve(tables, table) is None:
            anf = algebraic_normal_form(table, spec.n_in)
            if any(monomial.bit_count() > 2 for monomial in gf2.bits(anf)):
                return None
            form = [0] * spec.n_in
            for i, j in combinations(range(spec.n_in), 2):
                if anf >> (1 << i | 1 << j) & 1:
                    gf2.add_product(form, 1 << i, 1 << j)
            block, block_table = FALSE, 0
            for a, b in gf2.symplectic_pairs(form):
                product = xag.and_(append_sum(xag, terms, a << 1), append_sum(xag, terms, b << 1))
                block = xag.xor(block, product)
                block_table ^= gf2.combine(tables, a << 1) & gf2.combine(tables, b << 1)
            terms.append(block)
            tables.append(block_table)
        xag.outputs.append(append_sum(xag, terms, gf2.solve(tables, table) or 0))
    return xag


def symmetric_xag(spec: Specification, build: Builder) -> Xag | None:
    """Count the ones of the largest set of symmetric inputs, and `build` the rest on the count.

    Inputs may enter the count complemented.
    """
    groups = [_symmetric_with(spec, i) for i in range(spec.n_in)]
    group = max(groups, key=len, default={})
    if len(group) < 3:
        return None
    xag = Xag(spec.n_in)
    others = [i for i in range(spec.n_in) if i not in group]
    count = popcount(xag, [xag.inputs[i] ^ flip for i, flip in group.items()])
    members, flips = [1 << i for i in group], sum(flip << i for i, flip in group.items())
    addresses = [flips ^ sum(members[:weight]) for weight in range(1 << len(count))]
    for i in others:
        addresses += [address | 1 << i for address in addresses]
    occurs = pack([row % (1 << len(count)) <= len(group) for row in range(len(addresses))])
    tables, care, n_in = spec.at(addresses)
    rest = Specification(tuple(table & occurs for table in tables), care & occurs, n_in)
    xag.outputs = xag.append(build(rest), [*count, *[xag.inputs[i] for i in others]])
    return xag.cleaned()


def sparse_xag(spec: Specification, build: Builder) -> Xag | None:
    """Treat a table in which few rows differ from the most common one as a hash table.

    A few inputs, the key, tell those rows apart. A smaller table gives for each key the other
    inputs of its row, and its value. The value counts if the other inputs match.
    """
    n_rows = spec.care.bit_count()
    usual = [int(2 * table.bit_count() > n_rows) for table in spec.tables]
    tables = [table ^ spec.care * bit for table, bit in zip(spec.tables, usual, strict=True)]
    unusual = 0
    for table in tables:
        unusual |= table
    if not 0 < unusual.bit_count() <= min(MAX_SPARSE_ROWS, n_rows // 8):
        return None
    rows = list(gf2.bits(unusual))
    key = _key_inputs(rows, spec.n_in)
    others = [i for i in range(spec.n_in) if i not in key]
    if not others:
        return None
    slots = {row: 1 << sum((row >> i & 1) << k for k, i in enumerate(key)) for row in rows}
    taken = sum(slots.values())
    columns = [sum(slots[row] for row in rows if row >> i & 1) for i in others]
    columns += [sum(slots[row] for row in rows if table >> row & 1) for table in tables]
    xag = Xag(spec.n_in)
    address = [xag.inputs[i] for i in key]
    stored = xag.append(build(Specification(tuple(columns), taken, len(key))), address)
    matches = xag.append(build(Specification((taken,), all_ones(len(key)), len(key))), address)
    matches += [xag.xor(xag.inputs[i], bit) ^ 1 for i, bit in zip(others, stored, strict=False)]
    hit = xag.and_all(matches)
    xag.outputs = [
        xag.and_(hit, v) ^ bit for v, bit in zip(stored[len(others) :], usual, strict=True)
    ]
    return xag.cleaned()


def _symmetric_with(spec: Specification, i: int) -> dict[int, int]:
    """Map input i, and each later one that can be swapped with it, to whether it is negated."""
    variables, group = variable_tables(spec.n_in), {i: 0}
    for j in range(i + 1, spec.n_in):
        changes = 0
        for table in (spec.care, *spec.tables):
            changes |= table ^ translated(table, 1 << i | 1 << j, spec.n_in)
        differ = variables[i] ^ variables[j]
        if not changes & differ:
            group[j] = 0
        elif not changes & ~differ:
            group[j] = 1
    return group


def _key_inputs(rows: list[int], n_in: int) -> list[int]:
    """Choose greedily some inputs on which no two rows agree."""
    mask = 0
    while len({row & mask for row in rows}) < len(rows):
        wider = [mask | 1 << i for i in range(n_in)]
        mask = max(wider, key=lambda inputs: len({row & inputs for row in rows}))
    return list(gf2.bits(mask))
