"""From runs of classical gates back to the functions that they compute.

A run, followed by the inverse of its own X and CNOT gates, is x → (−1)^p(x) · (x ⊕ g(x)). If g
reads no qubit that it changes, the run is a `phase` oracle, an `xor` oracle and those gates.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import reduce
from operator import or_

from exact_t import gf2
from exact_t.logic.function import BooleanFunction
from exact_t.logic.xag import TRUE, Xag
from exact_t.reversible.calls.permutations import MOST_BITS_TO_SEARCH
from exact_t.reversible.networks.polynomials import net_polynomials
from exact_t.reversible.operations import (
    Flip,
    Operation,
    Permutation,
    Qubits,
    Query,
    Sign,
    closed,
    is_plain,
)
from exact_t.reversible.values.numbering import Values

Run = Sequence[Flip | Sign]

_MOST_QUBITS_TO_PERMUTE = 8
_PATIENCE = 200  # Gates within which the front of a run must become an oracle again.


def liftings(run: Run, constants: Mapping[int, int]) -> Iterator[tuple[int, list[Operation]]]:
    """Yield ways to write the run's first gates as functions: how many, and as which operations.

    >>> pair = Flip(3, closed(0, 1))
    >>> _, (query,) = next(liftings([pair, Flip(4, closed(2, 3)), pair], {3: 0}))
    >>> query.inputs, query.outputs, query.function.truth_tables()
    ((0, 1, 2), (4,), [128])
    """
    qubits = tuple(sorted({qubit for gate in run for qubit in gate.qubits}))
    network, longest = _Network(qubits, constants, run), len(run)
    if not network.is_oracle():
        longest = _longest_oracle(run, _Network(qubits, constants))
        network = _Network(qubits, constants, run[:longest])
    if longest:
        yield longest, [*network.queries(), *_affine_gates(run[:longest])]
    # Products that cancel only when multiplied out can hide an oracle, or a far simpler one.
    terms = _multiplied_out(run, constants)
    if terms is not None and (longest < len(run) or 2 * len(terms) <= len(run)):
        network = _Network(qubits, constants)
        for term in terms:
            network.add(term)
        yield len(run), [*network.queries(), *_affine_gates(run)]
    if longest < len(run) and _may_gain_as_permutation(run, len(qubits)):
        yield from _as_permutation(run, qubits)


def _longest_oracle(run: Run, network: "_Network") -> int:
    longest = 0
    for length, gate in enumerate(run, 1):
        network.apply(gate)
        if (longest == length - 1) if is_plain(gate) else network.is_oracle():
            longest = length
        if length > longest + _PATIENCE:
            break
    return longest


def _affine_gates(run: Run) -> list[Flip]:
    return [gate for gate in run if isinstance(gate, Flip) and is_plain(gate)]


def _multiplied_out(run: Run, constants: Mapping[int, int]) -> Run | None:
    """Return p and g as one gate for each monomial, if they are short and an oracle."""
    polynomials = net_polynomials([*run, *_affine_gates(run)[::-1]], constants)
    if polynomials is None:
        return None
    phase, changes = polynomials
    terms: list[Flip | Sign] = [Sign(closed(*gf2.bits(term))) for term in sorted(phase)]
    flips = [Flip(q, closed(*gf2.bits(term))) for q in changes for term in sorted(changes[q])]
    reads_a_change = any(qubit in changes for flip in flips for qubit, _ in flip.controls)
    return None if reads_a_change or len(terms) + len(flips) > 4 * len(run) else terms + flips


def _may_gain_as_permutation(run: Run, n_qubits: int) -> bool:
    """Beyond the search for short networks, a table costs about an AND for every other row."""
    n_ands = sum([len(gate.qubits) - 2 for gate in run if not is_plain(gate)])
    return n_qubits <= MOST_BITS_TO_SEARCH or (
        n_qubits <= _MOST_QUBITS_TO_PERMUTE and 2 * n_ands >= 1 << n_qubits
    )


def _as_permutation(run: Run, qubits: Qubits) -> Iterator[tuple[int, list[Operation]]]:
    place = {qubit: i for i, qubit in enumerate(qubits)}
    table, signs = list(range(1 << len(qubits))), [0] * (1 << len(qubits))
    for gate in run:
        mask = sum(1 << place[qubit] for qubit, _ in gate.controls)
        wanted = sum(value << place[qubit] for qubit, value in gate.controls)
        if isinstance(gate, Flip):
            table = [y ^ (y & mask == wanted) << place[gate.target] for y in table]
        else:
            signs = [sign ^ (y & mask == wanted) for sign, y in zip(signs, table, strict=True)]
    phase = [Query(BooleanFunction.from_table(signs), "phase", qubits)] if any(signs) else []
    yield len(run), [*phase, Permutation(tuple(table), qubits)]


class _Network:
    """The functions p and g of the gates so far, with a bit of a value for each variable."""

    def __init__(self, qubits: Qubits, constants: Mapping[int, int], run: Run = ()) -> None:
        self._factors: list[tuple[int, ...]] = [()]
        self._values = Values(constants, self._variable)
        self._zeros = {qubit for qubit, bit in constants.items() if not bit}
        self._own = {qubit: self._values[qubit] & ~1 for qubit in qubits}
        self._qubit_of = {own: qubit for qubit, own in self._own.items() if own}
        self._columns = {qubit: {qubit} for qubit in qubits}  # Of the inverse of the CNOTs.
        self._changes = dict.fromkeys(qubits, 0)
        self._phase = 0
        for gate in run:
            self.apply(gate)

    def apply(self, gate: Flip | Sign) -> None:
        """Append a gate."""
        if isinstance(gate, Flip) and is_plain(gate):
            for control, _ in gate.controls:
                self._columns[control] = self._columns[control] ^ self._columns[gate.target]
        else:
            self.add(gate)
        self._values.apply(gate)

    def add(self, gate: Flip | Sign) -> None:
        """Add the product of the gate's controls to p or to g."""
        product, _ = self._values.product(gate.controls)
        if isinstance(gate, Sign):
            self._phase ^= product
            return
        for qubit in self._columns[gate.target]:
            self._changes[qubit] ^= product

    def is_oracle(self) -> bool:
        """Say whether g reads no qubit that it changes."""
        read = self._cone(self._changes.values())
        return not any(change and self._own[q] & read for q, change in self._changes.items())

    def queries(self) -> list[Query]:
        """Return p and g as oracles."""
        queries = []
        if self._phase:
            function, inputs = self._function([self._phase])
            queries.append(Query(function, "phase", inputs))
        if outputs := tuple([qubit for qubit, change in self._changes.items() if change]):
            function, inputs = self._function([self._changes[qubit] for qubit in outputs])
            is_clean = self._zeros.issuperset(outputs)
            queries.append(Query(function, "clean" if is_clean else "xor", inputs, outputs))
        return queries

    def _variable(self, factors: tuple[int, ...]) -> int:
        self._factors.append(factors)
        return 1 << len(self._factors) - 1

    def _cone(self, values: Iterable[int]) -> int:
        """Return the variables that the values depend on."""
        cone, pending = 0, reduce(or_, values, 0) & ~1
        while pending:
            variable = pending.bit_length() - 1
            cone |= 1 << variable
            pending = reduce(or_, self._factors[variable], pending ^ 1 << variable) & ~1
        return cone

    def _function(self, values: Sequence[int]) -> tuple[BooleanFunction, Qubits]:
        cone = list(gf2.bits(self._cone(values)))
        inputs = [variable for variable in cone if not self._factors[variable]]
        xag = Xag(len(inputs))
        literals = {0: TRUE, **dict(zip(inputs, xag.inputs, strict=True))}

        def literal(value: int) -> int:
            return xag.xor_all([literals[variable] for variable in gf2.bits(value)])

        for variable in cone[len(inputs) :]:
            literals[variable] = xag.and_all(map(literal, self._factors[variable]))
        xag.outputs = [literal(value) for value in values]
        qubits = tuple([self._qubit_of[1 << variable] for variable in inputs])
        return BooleanFunction.from_xag(xag), qubits
