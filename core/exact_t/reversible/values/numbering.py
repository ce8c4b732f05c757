"""Value numbering: which qubits hold the same value, at any two places in a circuit.

On each path through a circuit every qubit has a bit. A *value* names that bit: it is a XOR of
variables, held in an integer whose bit 0 is the constant 1. A product, the output of a function,
and whatever an H or an opaque operation leaves on a qubit are each a new variable.
"""

import random
from collections.abc import Callable, Hashable, Mapping, Sequence

from exact_t.reversible.operations import (
    Addition,
    Controls,
    Elementary,
    Flip,
    Opaque,
    Operation,
    Permutation,
    Query,
    Sign,
    inverse,
)


class Values:
    """The value of each qubit, as operations are applied.

    By default a variable is 120 random bits, which keeps every step at constant cost.
    """

    def __init__(
        self, constants: Mapping[int, int], variable: Callable[[tuple[int, ...]], int] | None = None
    ) -> None:
        """`variable` makes a new variable, given its factors if it is a product."""
        bits = random.Random(0).getrandbits
        self._variable = variable or (lambda _: bits(120) << 1)
        self._held = dict(constants)
        self._products: dict[Hashable, int] = {}
        self._results: dict[Hashable, tuple[int, ...]] = {}

    def __getitem__(self, qubit: int) -> int:
        value = self._held.get(qubit)
        if value is None:
            value = self._held[qubit] = self._variable(())
        return value

    def forget(self, qubits: Sequence[int]) -> None:
        """Give each qubit a new variable."""
        for qubit in qubits:
            self._held[qubit] = self._variable(())

    def product(self, controls: Controls) -> tuple[int, Hashable]:
        """Return the value of the controls' AND, and its key unless it is affine."""
        factors = self._factors(controls)
        if len(factors) < 2:
            return (factors[0] if factors else 1), None
        key: Hashable = frozenset(factors)
        offset = 0
        if len(factors) == 2:
            # Products that span one plane differ from its NOR by affine terms only.
            a, b = factors
            key = plane(a, b)
            offset = (0 if a & 1 else b | 1) ^ (0 if b & 1 else a | 1) ^ (~a & ~b & 1)
        if key not in self._products:
            self._products[key] = self._variable(tuple(factors)) ^ offset
        return self._products[key] ^ offset, key

    def apply(self, operation: Operation) -> Hashable:
        """Apply the operation, and return its key."""
        match operation:
            case Flip(target, controls):
                value, key = self.product(controls)
                self._held[target] = self[target] ^ value
                return key
            case Sign(controls):
                factors = self._factors(controls)
                return frozenset(factors) if len(factors) > 2 else None
            case Query():
                return self._query(operation)
            case Permutation() | Addition():
                return self._in_place(operation)
            case Elementary("h", qubit):
                self.forget([qubit])
            case Opaque(qubits, diagonal, _, zeroed):
                read = set(diagonal)
                self.forget([qubit for qubit in qubits if qubit not in read])
                self._held.update(dict.fromkeys(zeroed, 0))
        return None

    def _factors(self, controls: Controls) -> list[int]:
        literals = [self[qubit] ^ value ^ 1 for qubit, value in controls]
        if len(literals) < 2 or (
            len(literals) == 2 and min(*literals, literals[0] ^ literals[1]) > 1
        ):
            return literals
        return simplified(literals)

    def _query(self, query: Query) -> Hashable:
        controls = tuple([self[qubit] ^ value for qubit, value in query.controls])
        key = query.function, controls, tuple([self[qubit] for qubit in query.inputs])
        if key not in self._results:
            self._results[key] = tuple([self._variable(()) for _ in range(query.function.n_out)])
        for qubit, value in zip(query.outputs, self._results[key], strict=False):
            self._held[qubit] = self[qubit] ^ value
        return key

    def _in_place(self, operation: Permutation | Addition) -> Hashable:
        """Give the register new values, or its old ones back if an earlier step is undone."""
        before = tuple([self[qubit] for qubit in operation.qubits])
        undone = self._results.pop((operation, before), None)
        if undone is not None:
            self._held.update(zip(operation.qubits, undone, strict=True))
            return operation, before
        self.forget(operation.register)
        key = inverse([operation])[0], tuple([self[qubit] for qubit in operation.qubits])
        self._results[key] = before
        return key


def simplified(factors: Sequence[int]) -> list[int]:
    """Return the factors of a product without ones and repeats, or [0] if it vanishes."""
    distinct = dict.fromkeys(factors)
    if 0 in distinct or any(factor ^ 1 in distinct for factor in distinct):
        return [0]
    return [factor for factor in distinct if factor != 1]


def plane(a: int, b: int) -> tuple[int, int]:
    """Name the plane that two values span, whatever their constants."""
    first, second, _ = sorted((a >> 1, b >> 1, (a ^ b) >> 1))
    return first, second
