"""Judge a circuit on many inputs at once, by a path sum over lanes."""

from exact_t import gf2
from exact_t.circuit.gates import Circuit
from exact_t.verify.claims import LEAK, WRONG_PHASE, derive_claims
from exact_t.verify.lanes import AllInputs, Lanes, LaneWeight, OutOfLanesError
from exact_t.verify.path_sum import StuckError
from exact_t.verify.specification import Specification
from exact_t.verify.verdict import Verdict, refuted

METHOD = "path sum"


def check_lanes(spec: Specification, circuit: Circuit, lanes: Lanes) -> Verdict | None:
    """Return None if the sum does not reduce, or needs more spare bits than the lanes have."""
    exhaustive = isinstance(lanes, AllInputs)
    try:
        claims = derive_claims(spec, circuit, lanes, lanes.signals, free_parameters=exhaustive)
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
        if pair := lanes.differing_lanes(value):
            return refuted(METHOD, fault, *map(lanes.input_of, pair))
    if exhaustive:
        return Verdict("proven", METHOD, "right on every input, each one tried")
    return Verdict("sampled", METHOD, f"right on {lanes.n_lanes:,} random inputs")
