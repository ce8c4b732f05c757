"""The T counts of the hosts' own gates, counted from what the passes emit."""

import pytest

from benchmarks.host_gates import GATES, rewritten

# Unitary, and measured. Where a heuristic search decides, the bound has a few ANDs of slack.
MOST_T = {
    "`CCXGate`": (7, 4),
    "`MCXGate(3)`": (15, 6),
    "`MCXGate(5)`": (31, 14),
    "`MCXGate(10)`": (71, 34),
    "`BitFlipOracleGate`, majority of 5": (23, 10),
    "`BitFlipOracleGate`, inner product of 4 + 4 bits": (19, 16),
    "`IntegerComparatorGate(8, 100)`": (39, 20),
    "`ModularAdderGate(8)`": (55, 28),
    "`HalfAdderGate(8)`": (63, 32),
    "`MultiplierGate(4)`": (260, 132),
    "`WeightedSumGate`, weights 1 to 6": (88, 44),
    "`CCX`": (7, 4),
    "`CnX`, 3 controls": (15, 6),
    "`CnX`, 5 controls": (31, 14),
    "`CnX`, 10 controls": (71, 34),
    "`ToffoliBox`, the PRESENT S-box": (16, 16),
    "`ToffoliBox`, a random 6-bit permutation": (224, 112),
}


@pytest.mark.parametrize("measure", [False, True])
@pytest.mark.parametrize("name", GATES)
def test_a_hosts_gate_costs_no_more_than_its_figure(name, measure):
    assert 0 < rewritten(GATES[name], measure).t_count <= MOST_T[name][measure]
