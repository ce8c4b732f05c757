"""Field multiplication, recognised in any modulus and any basis.

The forms of a multiplication are Tr(λ·det(u, v)) on pairs of field elements, one for each λ. If M₀
is one of them, the matrices M₀⁻¹M multiply parities by field elements. Any two parities that are
independent over the field then serve as a and b, however the inputs were mixed.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache

from exact_t import gf2
from exact_t.solver.fields.arithmetic import Field, flatten, standard_field
from exact_t.solver.fields.pieces import Piece, pieces_summing_to
from exact_t.solver.problem import Block


@lru_cache(maxsize=256)
def recognise_block(block: Block) -> Piece | None:
    """Return the block as one multiplication in GF(2^n) with n > 1, or None if it is not one.

    Inputs may be unused, and targets may be sums of other targets.
    """
    span = gf2.Span()
    forms = [form for form in block.forms if span.add(flatten(form, block.n_in))]
    degree = len(forms)
    if degree < 2 or any(gf2.rank(form) != 2 * degree for form in forms):
        return None
    first = gf2.Span()
    rows = [i for i, row in enumerate(forms[0]) if first.add(row)]
    if any(row not in first for form in forms for row in form):
        return None
    # The proper subfields do not span the field, so one of these matrices generates it.
    for form in forms[1:]:
        images = [form[i] for i in rows]
        inputs = _operands(first.basis, lambda p, m=images: gf2.combine(m, first.include(p)))  # type: ignore[misc]
        if inputs:
            pieces = pieces_summing_to(block, [inputs])
            return pieces[0] if pieces else None
    return None


def _operands(basis: Sequence[int], times: Callable[[int], int]) -> list[int] | None:
    """Return standard bases of two lines, if `times` generates a field of half the dimension."""
    degree = len(basis) // 2
    *a, last = _iterates(basis[0], times, degree + 1)
    line = gf2.Span(a)
    if len(line) < degree or last not in line:
        return None
    field = Field(1 << degree | line.include(last))
    if not field.is_field():
        return None
    b = _iterates(next(p for p in basis if p not in line), times, degree)
    powers = field.embed(standard_field(degree))
    return gf2.multiply(powers, a) + gf2.multiply(powers, b)


def _iterates(parity: int, times: Callable[[int], int], length: int) -> list[int]:
    iterates = [parity]
    while len(iterates) < length:
        iterates.append(times(iterates[-1]))
    return iterates
