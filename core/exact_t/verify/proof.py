"""Prove a circuit on all inputs at once, by a path sum over symbols."""

from collections import Counter, defaultdict
from itertools import chain
from random import Random

from exact_t import gf2
from exact_t.circuit.gates import Circuit
from exact_t.verify.case_split import SplittingPathSum
from exact_t.verify.claims import Claims, derive_claims
from exact_t.verify.miter import Miter
from exact_t.verify.path_sum import PathSum, StuckError
from exact_t.verify.phase_groups import without_zero_runs
from exact_t.verify.phase_rewriting import rewritten_constant
from exact_t.verify.quadratic import Quadratic
from exact_t.verify.specification import Specification
from exact_t.verify.support_sum import SupportSum
from exact_t.verify.symbolic_algebra import SymbolicAlgebra, SymbolWeight
from exact_t.verify.symbols import ONE, Symbols, Term, collected, plain

# A value takes a bit for each variable, so these bound the memory.
MAX_VARIABLES = 60_000
MAX_TERM_BITS = 1 << 34


def prove(spec: Specification, circuit: Circuit) -> tuple[bool, list[int]]:
    """Return whether the proof closed, and if not, inputs that may show a fault.

    Such an input goes on with the starts of the free qubits. Only simulation can confirm it.
    """
    closed, found = _attempt(spec, circuit, SplittingPathSum)
    if not closed and spec.phase == "any" and not spec.free:
        closed, more = _attempt(spec, circuit, SupportSum)
        found = more + found
    return closed, found


def _attempt(spec: Specification, circuit: Circuit, rules: type[PathSum]) -> tuple[bool, list[int]]:
    xag = spec.function.xag
    n_terms = 1 + len(circuit.gates) - circuit.count("cx", "x")
    most_variables = min(MAX_VARIABLES, MAX_TERM_BITS // n_terms)
    if xag.n_in + xag.n_ands > most_variables:
        return False, []
    symbols = Symbols(xag, Random(0), most_variables)
    n_fresh = len(spec.free) + circuit.measurements + 4 * circuit.count("h") * (rules is SupportSum)
    algebra = SymbolicAlgebra(symbols, Miter(symbols, xag.n_in + n_fresh))
    signals = [*symbols.nodes[: xag.n_in + 1], *map(symbols.literal, xag.outputs)]
    try:
        closed = _hold(derive_claims(spec, circuit, algebra, signals, rules=rules), algebra)
    except StuckError:
        closed = False
    return closed, algebra.miter.counterexamples


def _hold(claims: Claims, algebra: SymbolicAlgebra) -> bool:
    values = [value for value, _ in claims.zero]
    values += [plain(value) for value in claims.public if not algebra.is_public(value)]
    if not all(algebra.miter.prove_zero(value) for value in sorted(set(values))):
        return False
    if not isinstance(claims.phase, SymbolWeight):
        return True
    terms = [(k, v) for k, v in claims.phase.terms if v <= ONE or not algebra.is_public(v)]
    *varying, (constant, _) = collected(terms)
    # The plain values are 0 on the input 0, so the varying part can be no other constant.
    if claims.exact and constant:
        algebra.miter.counterexamples.append(0)
        return False
    rest = varying
    for same in chain([terms], without_zero_runs(terms, algebra)):
        varying = collected(same)[:-1]
        if rewritten_constant(varying, algebra.symbols) == 0:
            return True
        rest = min(varying, rest, key=len)
    sign = _as_sign(rest, algebra)
    return algebra.miter.prove_sum_zero(rest) if sign is None else algebra.miter.prove_zero(sign)


def _as_sign(terms: list[Term], algebra: SymbolicAlgebra) -> int | None:
    """Return a value whose multiple by 4 is the sum, if the T gates make only CCZs and CZs."""
    span, sign = gf2.Span(), Quadratic(ONE)
    by_leader: dict[int, dict[int, int]] = defaultdict(Counter)
    for k, value in sorted(terms, key=lambda term: (term[0] == 4, term[1].bit_count())):
        mask = span.include(value)
        by_leader[mask.bit_length()][mask] += k
    for i in reversed(range(len(span))):
        slope = algebra.weight()
        for mask, k in by_leader[i + 1].items():
            by_leader[(mask ^ 1 << i).bit_length()][mask ^ 1 << i] += k
            slope.add(k & 7, gf2.combine(span.basis, mask ^ 1 << i))
        if slope.total & 3 or slope.bit0():
            return None
        sign.add(span.basis[i], slope.bit1() ^ ONE * (slope.total >> 2 & 1))
    return algebra.symbols.value_of(sign)
