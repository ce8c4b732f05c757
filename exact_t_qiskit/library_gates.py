"""What the gates of Qiskit's library do, on every input state.

Gates are matched by their exact type, never by name: a user may call any gate `ccx`.
"""

from collections.abc import Callable
from functools import lru_cache
from math import ceil, pi, remainder
from numbers import Real

from qiskit.circuit import Gate, Operation, library

from exact_t import gf2
from exact_t.logic import arithmetic
from exact_t.logic.function import BooleanFunction
from exact_t.logic.xag import Xag
from exact_t.reversible import operations as neutral
from exact_t.reversible.hosts.declared_oracles import oracle_query
from exact_t.reversible.hosts.matrices import TOLERANCE, diagonal_operations, matrix_operations
from exact_t.reversible.operations import (
    Addition,
    Elementary,
    Flip,
    Qubits,
    Query,
    Sign,
    Summand,
    closed,
)
from exact_t_qiskit.expressions import expression_function
from exact_t_qiskit.modifiers import Modified, gate_class
from exact_t_qiskit.oracle_gate import OracleGate

Operations = tuple[neutral.Operation, ...]


def recognise(modified: Modified, qubits: Qubits) -> Operations | None:
    """Return what a library gate does under its modifiers, or None if that is not classical."""
    controls, targets = modified.split(qubits)
    read = _READERS.get(gate_class(modified.base))
    operations = read(modified.base, targets) if read else None
    if operations is None:
        return None
    if modified.power < 0:
        operations = neutral.inverse(operations)
    operations *= abs(modified.power)
    return neutral.controlled(operations, controls) if controls else operations


def _phase(gate: Gate, qubits: Qubits) -> Operations | None:
    angle = gate.params[0]
    if isinstance(angle, Real) and abs(remainder(float(angle) - pi, 2 * pi)) <= TOLERANCE:
        return (Sign(closed(*qubits)),)
    return None


def _many_targets(gate: library.MCMTGate, qubits: Qubits) -> Operations | None:
    values = tuple(gate.ctrl_state >> i & 1 for i in range(gate.num_ctrl_qubits))
    each, controls = Modified(gate.base_gate, values), qubits[: len(values)]
    parts = [recognise(each, (*controls, target)) for target in qubits[len(values) :]]
    return None if None in parts else tuple(op for part in parts for op in part or ())


def _and(gate: library.AndGate | library.OrGate, qubits: Qubits, negated: bool) -> Operations:
    flags = gate.flags or [1] * gate.num_variable_qubits
    pairs = zip(qubits[:-1], flags, strict=False)
    flip = Flip(qubits[-1], tuple((q, int((flag > 0) != negated)) for q, flag in pairs if flag))
    return (flip, Flip(qubits[-1])) if negated else (flip,)


def _inner_product(gate: Gate, qubits: Qubits) -> Operations:
    half = len(qubits) // 2
    return tuple(Sign(closed(a, b)) for a, b in zip(qubits[:half], qubits[half:], strict=True))


def _qubit_permutation(gate: library.PermutationGate, qubits: Qubits) -> Operations:
    """Qubit `pattern[k]` moves to place k."""
    held = list(range(len(qubits)))
    operations: Operations = ()
    for place, wanted in enumerate(gate.pattern):
        if (other := held.index(wanted)) != place:
            held[place], held[other] = held[other], held[place]
            operations += neutral.swap(qubits[place], qubits[other])
    return operations


def _expression(gate: Gate, qubits: Qubits) -> Operations | None:
    function = expression_function(gate.boolean_expression)
    if function is None:
        return None
    is_phase = isinstance(gate, library.PhaseOracleGate)
    return (oracle_query(function, "phase" if is_phase else "xor", qubits),)


def _comparator(gate: library.IntegerComparatorGate, qubits: Qubits) -> Operations:
    xag = Xag(len(qubits) - 1)
    below = arithmetic.less_than(xag, xag.inputs, arithmetic.constant(max(0, ceil(gate.value))))
    xag.outputs = [below ^ bool(gate.geq)]
    return (Query(BooleanFunction.from_xag(xag.cleaned()), "xor", qubits[:-1], qubits[-1:]),)


def _adder(gate: Gate, qubits: Qubits) -> Operations:
    """The sum lands in b, and the carry is XORed onto the qubit above it."""
    carry = qubits[0] if isinstance(gate, library.FullAdderGate) else None
    operands, n = qubits[carry is not None :], gate.num_state_qubits
    return (Addition(operands[:n], operands[n:], carry=carry),)


def _multiplier(gate: library.MultiplierGate, qubits: Qubits) -> Operations:
    n = gate.num_state_qubits
    product = _product(n, gate.num_result_qubits)
    summands = tuple(Summand(tuple(range(n)), i, (n + i,)) for i in range(n))
    return (Addition(qubits[: 2 * n], qubits[2 * n :], product, summands=summands),)


@lru_cache(maxsize=16)
def _product(n: int, width: int) -> BooleanFunction:
    xag = Xag(2 * n)
    xag.outputs = arithmetic.multiply(xag, xag.inputs[:n], xag.inputs[n:], width)
    return BooleanFunction.from_xag(xag.cleaned())


def _weighted_sum(gate: library.WeightedSumGate, qubits: Qubits) -> Operations | None:
    """Qiskit's one synthesis of this gate adds the sum to whatever the register holds."""
    n, weights = gate.num_state_qubits, gate.params
    if len(weights) > n or not all(
        isinstance(w, int | float) and w == int(w) >= 0 for w in weights
    ):
        return None
    xag = Xag(n)
    terms = zip(map(int, weights), xag.inputs, strict=False)
    xag.outputs = arithmetic.weighted_sum(xag, terms, gate.num_sum_qubits)
    total = BooleanFunction.from_xag(xag.cleaned())
    summands = tuple(Summand((i,), k) for i, w in enumerate(weights) for k in gf2.bits(int(w)))
    return (Addition(qubits[:n], qubits[n:], total, summands=summands),)


def _anonymous_arithmetic(gate: Gate, qubits: Qubits) -> Operations | None:
    """Find the adder or multiplier whose `inverse()` this plain gate is.

    The name only says where to look: the definitions must be equal.
    """
    name = gate.name.removesuffix("_dg")
    kind = _ARITHMETIC.get(name)
    if kind is None or gate.definition is None:
        return None
    sizes = {register.name: register.size for register in gate.definition.qregs}
    try:
        known = kind(*[sizes[register] for register in ("a", "out") if register in sizes])
    except (TypeError, ValueError):
        return None
    inverted = name != gate.name
    if (known.inverse() if inverted else known).definition != gate.definition:
        return None
    return recognise(Modified(known, power=-1 if inverted else 1), qubits)


def _elementary(gate: Gate, qubits: Qubits) -> Operations:
    return (Elementary(_ELEMENTARY[gate_class(gate)], qubits[0]),)


_ELEMENTARY = {
    library.HGate: "h",
    library.SGate: "s",
    library.SdgGate: "sdg",
    library.TGate: "t",
    library.TdgGate: "tdg",
}

_ARITHMETIC = {
    "ModularAdder": library.ModularAdderGate,
    "HalfAdder": library.HalfAdderGate,
    "FullAdder": library.FullAdderGate,
    "Multiplier": library.MultiplierGate,
}

_READERS: dict[type, Callable[[Operation, Qubits], Operations | None]] = {
    **dict.fromkeys(_ELEMENTARY, _elementary),
    library.XGate: lambda gate, q: (Flip(q[0]),),
    library.YGate: lambda gate, q: (Elementary("sdg", q[0]), Flip(q[0]), Elementary("s", q[0])),
    library.ZGate: lambda gate, q: (Sign(closed(*q)),),
    library.SwapGate: lambda gate, q: neutral.swap(q[0], q[1]),
    library.PhaseGate: _phase,
    library.U1Gate: _phase,
    library.GlobalPhaseGate: _phase,
    library.MCMTGate: _many_targets,
    library.AndGate: lambda gate, q: _and(gate, q, negated=False),
    library.OrGate: lambda gate, q: _and(gate, q, negated=True),
    library.BitwiseXorGate: lambda gate, q: tuple(
        Flip(qubit) for i, qubit in enumerate(q) if gate.amount >> i & 1
    ),
    library.InnerProductGate: _inner_product,
    library.PermutationGate: _qubit_permutation,
    library.BitFlipOracleGate: _expression,
    library.PhaseOracleGate: _expression,
    library.IntegerComparatorGate: _comparator,
    library.ModularAdderGate: _adder,
    library.HalfAdderGate: _adder,
    library.FullAdderGate: _adder,
    library.MultiplierGate: _multiplier,
    library.WeightedSumGate: _weighted_sum,
    library.DiagonalGate: lambda gate, q: diagonal_operations(gate.params, q),
    library.UnitaryGate: lambda gate, q: matrix_operations(gate.params[0], q),
    OracleGate: lambda gate, q: (oracle_query(gate.function, gate.oracle, q, gate.inverted),),
    Gate: _anonymous_arithmetic,
}
