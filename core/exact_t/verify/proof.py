"""Prove a circuit on all inputs at once, by a path sum over symbols."""

from random import Random

from exact_t.circuit.gates import Circuit
from exact_t.verify.case_split import SplittingPathSum
from exact_t.verify.claims import Claims, derive_claims
from exact_t.verify.miter import Miter
from exact_t.verify.path_sum import PathSum, StuckError
from exact_t.verify.phase_groups import without_zero_runs
from exact_t.verify.phase_rewriting import rewritten_constant
from exact_t.verify.specification import Specification
from exact_t.verify.support_sum import SupportSum
from exact_t.verify.symbolic_algebra import SymbolicAlgebra, SymbolWeight
from exact_t.verify.symbols import ONE, Symbols, Term, collected, plain

MAX_VARIABLES = 60_000  # A value takes a bit for each, so memory grows with the square.


def prove(spec: Specification, circuit: Circuit) -> tuple[bool, list[int]]:
    """Return whether the proof closed, and if not, inputs that may show a fault.

    Such an input goes on with the starts of the free qubits. Only simulation can confirm it.
    """
    xag = spec.function.xag
    if max(xag.n_in + xag.n_ands, circuit.count("h") // 4) > MAX_VARIABLES:
        return False, []
    closed, found = _attempt(spec, circuit, SplittingPathSum)
    if not closed and spec.phase == "any" and not spec.free:
        closed, more = _attempt(spec, circuit, SupportSum)
        found = more + found
    return closed, found


def _attempt(spec: Specification, circuit: Circuit, rules: type[PathSum]) -> tuple[bool, list[int]]:
    xag = spec.function.xag
    symbols = Symbols(xag, Random(0))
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
    if _is_zero_by_algebra(varying, algebra):
        return True
    varying = collected(without_zero_runs(terms, algebra))[:-1]
    return _is_zero_by_algebra(varying, algebra) or _is_zero_by_sat(varying, algebra)


def _is_zero_by_algebra(terms: list[Term], algebra: SymbolicAlgebra) -> bool:
    return rewritten_constant(terms, algebra.symbols) == 0


def _is_zero_by_sat(terms: list[Term], algebra: SymbolicAlgebra) -> bool:
    if any(k & 1 for k, _ in terms):
        return algebra.miter.prove_sum_zero(terms)
    half = algebra.weight()
    for k, value in terms:
        half.add(k >> 1, value)
    return algebra.miter.prove_zero(half.bit0()) and algebra.miter.prove_zero(half.bit1())
