"""Follow a nested circuit through all its gates, by working out once what each routine does.

A wire holds a polynomial in the routine's parameters and the free qubits' starts. Its coefficients
are values of the inputs: lanes of samples, or symbols.
"""

from collections.abc import Callable, Iterable, Sequence
from operator import and_
from random import Random
from typing import NamedTuple, cast

from exact_t import gf2
from exact_t.circuit.gates import Circuit, Gate, gate_qubits
from exact_t.circuit.nested import N_PARAMETERS, Body, Call, NestedCircuit
from exact_t.verify.claims import WRONG_PHASE
from exact_t.verify.lanes import AllInputs, Lanes
from exact_t.verify.miter import Miter
from exact_t.verify.path_sum import StuckError
from exact_t.verify.proof import MAX_VARIABLES
from exact_t.verify.specification import Specification
from exact_t.verify.state_vector import StateVector, TooWideError
from exact_t.verify.symbols import ONE, Symbols
from exact_t.verify.verdict import Verdict, refuted

METHOD = "routine by routine"

# A coefficient that is not 0 for each monomial, whose low bits are the parameters.
Polynomial = dict[int, int]

_N_STATES = 1 << N_PARAMETERS
_MOST_TERMS = 256
_VECTOR_STEPS = 1_000_000


class _Effect(NamedTuple):
    """What a routine leaves on its parameters, and the exponent of its sign."""

    wires: Sequence[Polynomial]
    sign: Polynomial


def check_nested(spec: Specification, circuit: NestedCircuit, lanes: Lanes) -> Verdict:
    """Check a circuit on the inputs of some lanes, and on every start of the free qubits."""
    try:
        errors = _errors(spec, _Run(circuit, lanes.one, and_), lanes.signals)
    except (StuckError, TooWideError):
        return Verdict("undecided", METHOD, "a routine is no signed permutation of its parameters")
    for value, fault in errors:
        return refuted(METHOD, fault, lanes.input_of(gf2.lowest_bit(value)))
    if isinstance(lanes, AllInputs):
        return Verdict("proven", METHOD, "right on every input, each one tried")
    return Verdict("sampled", METHOD, f"right on {lanes.n_lanes:,} random inputs")


def prove_nested(spec: Specification, circuit: NestedCircuit) -> bool:
    """Say whether a proof on all inputs at once closes."""
    xag = spec.function.xag
    try:
        symbols = Symbols(xag, Random(0), MAX_VARIABLES)
        signals = [*symbols.nodes[: xag.n_in + 1], *map(symbols.literal, xag.outputs)]
        errors = _errors(spec, _Run(circuit, ONE, symbols.product), signals)
    except (StuckError, TooWideError):
        return False
    miter = Miter(symbols, xag.n_in)
    return all(miter.prove_zero(value) for value, _ in errors)


def _errors(spec: Specification, run: "_Run", signals: Sequence[int]) -> list[tuple[int, str]]:
    """Return the values that must be 0 and are not plainly so, each with its fault."""
    offsets = {qubit: {_N_STATES << i: run.one} for i, qubit in enumerate(spec.free)}

    def wanted(qubit: int, signal: int) -> Polynomial:
        return _sum({0: signals[signal]}, offsets.get(qubit, {}))

    for qubit, signal in enumerate(spec.start):
        run.wires[qubit] = wanted(qubit, signal)
    sign = run.main()
    differences = [
        (_sum(run.wires[qubit], wanted(qubit, signal)), f"qubit {qubit} ends wrong")
        for qubit, signal in spec.ends(run.circuit)
    ]
    if spec.phase != "any":
        differences.append((_sum(sign, {0: signals[spec.sign]}), WRONG_PHASE))
    return [(value, fault) for difference, fault in differences for value in difference.values()]


class _Run:
    """The wires of the circuit, and the effects of its routines on the wires as they are now."""

    def __init__(self, circuit: NestedCircuit, one: int, product: Callable[[int, int], int]):
        self.circuit, self.one, self._product = circuit, one, product
        self.wires: list[Polynomial] = [{} for _ in range(circuit.n_qubits)]
        self._effects: dict[int, _Effect] = {}
        self._relied_on = 0  # The qubits on whose values the known effects depend.

    def main(self) -> Polynomial:
        """Run the circuit, and return the exponent of its sign."""
        sign: Polynomial = {}
        for step in self.circuit.routines[-1]:
            if isinstance(step, Call):
                self._learn(step.routine)
            changed, own_sign = self._follow([step], {})
            sign = _sum(sign, own_sign)
            for qubit, value in changed.items():
                self._write(qubit, value)
        return sign

    def _write(self, qubit: int, value: Polynomial) -> None:
        self.wires[qubit] = value
        if self._relied_on >> qubit & 1:
            reach = self.circuit.reach
            self._effects = {i: e for i, e in self._effects.items() if not reach[i] >> qubit & 1}
            self._relied_on ^= 1 << qubit

    def _learn(self, routine: int) -> None:
        """Work out the effects of a routine and of all that it calls."""
        pending, unknown = [routine], set[int]()
        while pending:
            if (index := pending.pop()) not in self._effects and index not in unknown:
                unknown.add(index)
                pending += [s.routine for s in self.circuit.routines[index] if isinstance(s, Call)]
        for index in sorted(unknown):
            self._effects[index] = self._effect(self.circuit.routines[index])
        self._relied_on |= self.circuit.reach[routine]

    def _effect(self, body: Body) -> _Effect:
        first = self.circuit.n_qubits
        if any(step[0] == "h" for step in body):
            return _effect_by_amplitudes(body, first, self.one)
        parameters = {first + i: {1 << i: self.one} for i in range(N_PARAMETERS)}
        changed, sign = self._follow(body, parameters)
        if max(changed) >= first + N_PARAMETERS or len(changed) > N_PARAMETERS:
            raise StuckError
        return _Effect([changed[first + i] for i in range(N_PARAMETERS)], sign)

    def _follow(
        self, body: Body, changed: dict[int, Polynomial]
    ) -> tuple[dict[int, Polynomial], Polynomial]:
        """Return the wires that differ after some steps, and the exponent of their sign."""
        sign: Polynomial = {}

        def read(qubit: int) -> Polynomial:
            return changed[qubit] if qubit in changed else self.wires[qubit]

        def write(qubit: int, value: Polynomial) -> None:
            changed[qubit] = value
            if qubit < len(self.wires) and value == self.wires[qubit]:
                del changed[qubit]

        for step in body:
            if isinstance(step, Call):
                effect = self._effect_of(step, changed)
                arguments = [read(qubit) for qubit in step.arguments]
                sign = _sum(sign, self._substituted(effect.sign, arguments))
                for qubit, result in zip(step.arguments, effect.wires, strict=True):
                    write(qubit, self._substituted(result, arguments))
            elif step[0] == "cx" and step[1] != step[2]:
                write(step[2], _sum(read(step[2]), read(step[1])))
            elif step[0] == "x":
                write(step[1], _sum(read(step[1]), {0: self.one}))
            elif step[0] == "z":
                sign = _sum(sign, read(step[1]))
            else:
                raise StuckError
        return changed, sign

    def _effect_of(self, call: Call, changed: Iterable[int]) -> _Effect:
        """A known effect holds only if the call finds the rest of its qubits as they were."""
        reach = self.circuit.reach[call.routine]
        disturbed = reach and any(reach >> qubit & 1 for qubit in (*call.arguments, *changed))
        if disturbed or len(set(call.arguments)) != N_PARAMETERS:
            raise StuckError
        return self._effects[call.routine]

    def _substituted(self, polynomial: Polynomial, arguments: Sequence[Polynomial]) -> Polynomial:
        total: Polynomial = {}
        for monomial, coefficient in polynomial.items():
            term = {monomial & -_N_STATES: coefficient}
            for i in gf2.bits(monomial % _N_STATES):
                term = self._times(term, arguments[i])
            total = _sum(total, term) if total else term
        if len(total) > _MOST_TERMS:
            raise StuckError
        return total

    def _times(self, left: Polynomial, right: Polynomial) -> Polynomial:
        one, terms = self.one, dict[int, int]()
        for m, a in left.items():
            for n, b in right.items():
                product = b if a == one else a if b == one else self._product(a, b)
                terms[m | n] = terms.get(m | n, 0) ^ product
        return {monomial: value for monomial, value in terms.items() if value}


def _sum(left: Polynomial, right: Polynomial) -> Polynomial:
    terms = dict(left)
    for monomial, value in right.items():
        terms[monomial] = terms.get(monomial, 0) ^ value
    return {monomial: value for monomial, value in terms.items() if value}


def _effect_by_amplitudes(body: Body, first: int, one: int) -> _Effect:
    """Simulate a routine that has only gates on its parameters, on each of their basis states."""
    gates = [cast(Gate, step) for step in body if not isinstance(step, Call)]
    if len(gates) < len(body) or any(min(gate_qubits(gate)) < first for gate in gates):
        raise StuckError
    local = Circuit(N_PARAMETERS)
    local.extend(Circuit(first + N_PARAMETERS, gates), [*range(-first, N_PARAMETERS)])
    rows = []  # for each basis state, its image and above that its sign
    for state in range(_N_STATES):
        vector = StateVector(state, _VECTOR_STEPS)
        (image, (real, *rest)), *others = vector.run(local, min).items()
        if others or any(rest) or local.measurements:
            raise StuckError
        rows.append(image | (real < 0) << N_PARAMETERS)
    for i in range(N_PARAMETERS):  # From values to coefficients.
        rows = [row ^ rows[m ^ 1 << i] if m >> i & 1 else row for m, row in enumerate(rows)]
    columns = gf2.transpose(rows, N_PARAMETERS + 1)
    *wires, sign = [dict.fromkeys(gf2.bits(column), one) for column in columns]
    return _Effect(wires, sign)
