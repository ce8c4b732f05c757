"""Field multiplication, recognised in any modulus and any basis.

The forms of a multiplication are Tr(λ·det(u, v)) on pairs of field elements, one for each λ. If M₀
is one of them, the matrices M₀⁻¹M multiply parities by field elements. Any two parities that are
independent over the field then serve as a and b, however the inputs were mixed.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import count

from exact_t import gf2
from exact_t.solver.fields.arithmetic import Field, standard_field
from exact_t.solver.fields.pieces import Piece, pieces_summing_to
from exact_t.solver.problem import Block
from exact_t.solver.reduction import essential_parities
from exact_t.solver.signatures import signature


@lru_cache(maxsize=256)
def recognise_block(block: Block) -> Piece | None:
    """Return the block as one multiplication in GF(2^n) with n > 1, or None if it is not one.

    Inputs may be unused, and targets may be sums of other targets.
    """
    span = gf2.Span()
    forms = [form for form in block.forms if span.add(gf2.flatten(form, block.n_in))]
    degree = len(forms)
    if degree < 2 or any(gf2.rank(form) != 2 * degree for form in forms):
        return None
    first = gf2.Span()
    rows = [i for i, row in enumerate(forms[0]) if first.add(row)]
    if any(row not in first for form in forms for row in form):
        return None
    # The proper subfields do not span the field, so one of these matrices generates it.
    for form in forms[1:]:
        if inputs := _operands([first.include(form[i]) for i in rows]):
            pieces = pieces_summing_to(block, [gf2.multiply(inputs, first.basis)])
            return pieces[0] if pieces else None
    return None


def recognise_phase(parities: Sequence[int]) -> Piece | None:
    """Return T gates as the phase Tr(abc) of a field, up to Cliffords, or None if they are not.

    Fix a direction u of the qubits. The signature is then a form whose kernel is the line of u over
    the field. In the basis of any three independent lines, the phase is that of a block.
    """
    if not _may_be_a_field(parities):
        return None
    essential, transform = essential_parities(parities)
    width = len(transform.images)
    columns, lines = gf2.transpose(essential, width), gf2.Span()
    for qubit, column in enumerate(columns):
        if 1 << qubit not in lines:
            line = gf2.null_space(_slice(essential, columns, column))
            if 3 * len(line) != width or not all(map(lines.add, line)):
                return None
    basis, n_in = gf2.transpose(lines.basis, width), 2 * width // 3
    terms = [[*gf2.bits(monomial)] for monomial in signature(gf2.multiply(essential, basis))]
    if not terms or any(not j < n_in <= k for _, j, k in terms):
        return None
    products = ((1 << i, 1 << j, 1 << k - n_in) for i, j, k in terms)
    piece = recognise_block(Block.from_products(n_in, width // 3, products))
    back = gf2.multiply(gf2.inverse(basis), transform.images)
    return piece and Piece(piece.degree, tuple(gf2.multiply(piece.images, back)))


def _may_be_a_field(parities: Sequence[int]) -> bool:
    """Say no quickly. A field's signature is purely cubic, and its slices have rank 2n of 3n."""
    columns = gf2.transpose(parities, max(parities).bit_length())
    if any(gf2.combine(parities, column) for column in columns):
        return False
    used = gf2.Span()
    for column in columns:
        rows = gf2.Span(_slice(parities, columns, column)).basis
        used = gf2.Span(used.basis + rows)
        if rows and (len(rows) < 4 or 2 * len(used) > 3 * len(rows)):
            return False
    return True


def _slice(parities: Sequence[int], columns: Sequence[int], column: int) -> list[int]:
    """Return the matrix Σ p ⊗ p, over the parities that hold one qubit."""
    return [gf2.combine(parities, column & other) for other in columns]


def _operands(matrix: Sequence[int]) -> list[int] | None:
    """Return standard bases of two lines, if the matrix generates a field of half the dimension."""
    degree = len(matrix) // 2
    *a, last = _iterates(1, matrix, degree + 1)
    line = gf2.Span(a)
    if len(line) < degree or last not in line:
        return None
    field = Field(1 << degree | line.include(last))
    if not field.is_field():
        return None
    b = _iterates(next(1 << i for i in count() if 1 << i not in line), matrix, degree)
    powers = field.embed(standard_field(degree))
    return gf2.multiply(powers, a) + gf2.multiply(powers, b)


def _iterates(parity: int, matrix: Sequence[int], length: int) -> list[int]:
    iterates = [parity]
    while len(iterates) < length:
        iterates.append(gf2.combine(matrix, iterates[-1]))
    return iterates
