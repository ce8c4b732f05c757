"""The phase of a block that sums many products whose first factors, its *selects*, are one-hot.

Where one select is 1 the others are 0, the block is affine, and its phase is a plain polynomial.
"""

from collections.abc import Iterator

from exact_t import gf2
from exact_t.verify.miter import Miter
from exact_t.verify.phase_rewriting import is_zero_polynomial
from exact_t.verify.quadratic import Quadratic
from exact_t.verify.symbols import ONE, REAL_LANES, Equations, Term

MAX_CASES = 400


def is_zero_by_selection(
    run: list[Term], result: int, form: Quadratic, span: gf2.Span, miter: Miter
) -> bool:
    """Prove a run 0 case by case. `result` equals `form`, and all their values lie in `span`."""
    signals = [value ^ flip for value in miter.known_in(span) for flip in (0, ONE)]
    partners = {s: [t for t in signals if not s & t & REAL_LANES and s ^ t != ONE] for s in signals}
    selects = sorted(signals, key=lambda s: -len(partners[s]))

    def excluded(select: int, case: Equations) -> Iterator[int]:
        return (t for t in partners.get(select, ()) if case.normal(t) and miter.excludes(select, t))

    cases = [Equations()]
    for _ in range(MAX_CASES):
        if not cases:
            return True
        case = cases.pop()
        normal = case.normal
        products = [(normal(a), normal(b)) for a, b in form.products.values()]
        rest = Quadratic(ONE, products, normal(form.affine ^ result))
        if rest.products:
            factors = gf2.Span([ONE, *[value for pair in rest.products.values() for value in pair]])
            choices = [s for s in selects if normal(s) > ONE and normal(s) in factors]
            select = choices[0] if choices else factors.basis[1]
        elif not case.add(rest.affine) or is_zero_polynomial([(k, normal(v)) for k, v in run]):
            continue
        elif not (select := next((s for s in selects if normal(s) and any(excluded(s, case))), 0)):
            return False
        off = case.copy()
        cases += [off] * off.add(select)
        cases += [case] * (case.add(select ^ ONE) and all(map(case.add, excluded(select, case))))
    return not cases
