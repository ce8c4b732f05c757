"""Judge a circuit one input at a time, by exact state vectors."""

from collections.abc import Iterator, Sequence
from itertools import product
from random import Random

from exact_t import gf2
from exact_t.circuit.gates import Circuit
from exact_t.verify.claims import LEAK, WRONG_PHASE
from exact_t.verify.lanes import SampledInputs
from exact_t.verify.specification import Specification
from exact_t.verify.state_vector import Amplitude, StateVector, TooWideError, turn
from exact_t.verify.verdict import Verdict, refuted

METHOD = "state vector"
MAX_EXHAUSTIVE_BITS = 16
INPUTS_PER_RECORD = 4
MAX_RECORDS = 64

_Case = tuple[int, int]  # The packed input, and the packed starts of the free qubits.
_Factor = tuple[Amplitude, int] | None  # An amplitude with its exponent; None for 0.


def check_vectors(
    spec: Specification, circuit: Circuit, steps: int, seed: int, chosen: Sequence[int] = ()
) -> Verdict:
    """Try random and chosen inputs and then, if the steps allow, every input with every outcome.

    The bits of a chosen input past those of the function are the starts of the free qubits.
    """
    trial = _Trial(spec, circuit, steps, Random(seed))
    n_bits = spec.function.n_in + len(spec.free) + circuit.measurements
    try:
        for cases in trial.random_batches(chosen):
            if (verdict := trial.compare(cases, [])) is not None:
                return verdict
            steps_each = (steps - trial.steps) // trial.n_runs
            if n_bits <= MAX_EXHAUSTIVE_BITS and steps_each << n_bits <= trial.steps:
                return trial.exhaust()
    except TooWideError:
        pass
    if trial.n_runs < INPUTS_PER_RECORD:
        reason = "the path sum does not reduce, and the state is too wide to simulate"
        return Verdict("undecided", METHOD, reason)
    return Verdict("sampled", METHOD, f"right in {trial.n_runs:,} runs on random inputs")


class _Trial:
    def __init__(self, spec: Specification, circuit: Circuit, steps: int, random: Random) -> None:
        self.spec, self.circuit, self.steps, self.random = spec, circuit, steps, random
        self.n_runs = 0
        self.ends = spec.ends(circuit)
        self.checked = sum(1 << qubit for qubit, _ in self.ends)
        self.exact = spec.phase == "exact" and not circuit.measurements

    def random_batches(self, chosen: Sequence[int]) -> Iterator[list[_Case]]:
        f, random, n_free = self.spec.function, self.random, len(self.spec.free)
        lanes = SampledInputs(f, INPUTS_PER_RECORD * MAX_RECORDS, random)
        cases = [(x % (1 << f.n_in), (x >> f.n_in) % (1 << n_free)) for x in chosen]
        for _ in range(MAX_RECORDS):
            inputs = [
                lanes.input_of(random.randrange(lanes.n_lanes)) for _ in range(INPUTS_PER_RECORD)
            ]
            drawn = [(x, random.getrandbits(n_free)) for x in inputs]
            yield drawn[1:] + cases + drawn[:1]
            cases = cases[1:]

    def exhaust(self) -> Verdict:
        f = self.spec.function
        inputs = [x for x in range(1 << f.n_in) if f.care is None or f.care >> x & 1]
        cases = list(product(inputs, range(1 << len(self.spec.free))))
        for record in product((0, 1), repeat=self.circuit.measurements):
            if (verdict := self.compare(cases, list(record))) is not None:
                return verdict
        return Verdict("proven", METHOD, "right on every input, each one tried")

    def compare(self, cases: list[_Case], record: list[int]) -> Verdict | None:
        """Run the cases with the same outcomes, which the first run draws if `record` is short."""
        by_factor: dict[_Factor, list[int]] = {}
        for i, (x, y) in enumerate(cases):
            factor = self._run(x, y, record)
            if isinstance(factor, str):
                return refuted(METHOD, factor, x)
            if self.exact and factor != ((1, 0, 0, 0), 0):
                return refuted(METHOD, WRONG_PHASE, x)
            by_factor.setdefault(None if self.spec.phase == "any" else factor, []).append(x)
            if len(by_factor) > 1 and i + 1 >= min(len(cases), INPUTS_PER_RECORD):
                fault = LEAK if self.circuit.measurements else WRONG_PHASE
                fewest, *_, most = sorted(by_factor.values(), key=len)
                return refuted(METHOD, fault, fewest[0], most[0])
        return None

    def _run(self, x: int, y: int, record: list[int]) -> _Factor | str:
        """Return the amplitude of the right state without its sign, or the fault."""
        spec, f = self.spec, self.spec.function
        signals = (x | (f(x) or 0) << f.n_in) << 1
        offset = sum(1 << spec.free[i] for i in gf2.bits(y))
        start = offset ^ sum((signals >> s & 1) << q for q, s in enumerate(spec.start) if s)
        end = offset ^ sum((signals >> s & 1) << q for q, s in self.ends if s)
        positions = iter(range(len(self.circuit.gates)))

        def choose(possible: list[int]) -> int:
            if (position := next(positions)) == len(record):
                record.append(self.random.choice(possible or [0]))
            return record[position]

        vector = StateVector(start, self.steps)
        state = vector.run(self.circuit, choose)
        self.steps = vector.steps
        self.n_runs += 1
        for key in state:
            if wrong := (key ^ end) & self.checked:
                how = "wrong" if len(state) == 1 else "wrong in part of a superposition"
                return f"qubit {gf2.lowest_bit(wrong)} ends {how}"
        if end not in state:
            return None
        return turn(state[end], 4 * (signals >> spec.sign & 1)), vector.exponent
