"""Judge a circuit on many inputs at once, by a path sum over lanes."""

from random import Random

from exact_t import gf2
from exact_t.circuit.gates import Circuit
from exact_t.verify.claims import LEAK, WRONG_PHASE, derive_claims
from exact_t.verify.lanes import AllInputs, Lanes, LaneWeight, OutOfLanesError, SampledInputs
from exact_t.verify.path_sum import StuckError
from exact_t.verify.specification import Specification
from exact_t.verify.verdict import Verdict, refuted

METHOD = "path sum"


def check_all_inputs(spec: Specification, circuit: Circuit, n_spare: int = 0) -> Verdict | None:
    """Prove or refute. Return None if the sum does not reduce, or needs more spare bits."""
    right = Verdict("proven", METHOD, "right on every input, each one tried")
    return _judge(spec, circuit, AllInputs(spec.function, n_spare), right)


def check_samples(
    spec: Specification, circuit: Circuit, n_lanes: int, seed: int, chosen: tuple[int, ...] = ()
) -> Verdict | None:
    """Try random inputs and the chosen ones. Return None if the sum does not reduce."""
    right = Verdict("sampled", METHOD, f"right on {n_lanes:,} random inputs")
    return _judge(spec, circuit, SampledInputs(spec.function, n_lanes, Random(seed), chosen), right)


def _judge(spec: Specification, circuit: Circuit, lanes: Lanes, right: Verdict) -> Verdict | None:
    try:
        claims = derive_claims(spec, circuit, lanes, lanes.signals, isinstance(lanes, AllInputs))
    except (StuckError, OutOfLanesError):
        return None
    zero, public = claims.zero, [(value, LEAK) for value in claims.public]
    if isinstance(phase := claims.phase, LaneWeight):
        planes = [(plane, WRONG_PHASE) for plane in (phase.low, phase.middle, phase.high)]
        zero, public = (zero + planes, public) if claims.exact else (zero, public + planes)
    for value, fault in zero:
        if value:
            return refuted(METHOD, fault, lanes.input_of(gf2.lowest_bit(value)))
    for value, fault in public:
        if (lane := lanes.odd_lane(value)) is not None:
            return refuted(METHOD, fault, lanes.input_of(lane))
    return right
