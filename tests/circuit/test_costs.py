import pytest

from exact_t import ExactTError
from exact_t.circuit.costs import Footprint, t_depth
from exact_t.circuit.gates import Circuit


def test_t_depth_follows_cnots_and_classical_bits():
    circuit = Circuit(4, n_clbits=1)
    for gate in [("t", 0), ("t", 1), ("cx", 0, 2), ("tdg", 2), ("measure", 2, 0)]:
        circuit.add(*gate)
    assert t_depth(circuit) == 2
    circuit.add("z", 3, condition=0)
    circuit.add("t", 3)
    assert t_depth(circuit) == 3


@pytest.mark.parametrize("error_rate", [1e-6, 1e-4, 3e-3, 9e-3])
@pytest.mark.parametrize("t_count", [0, 100, 10**9])
def test_the_code_distance_is_the_least_that_meets_the_budget(error_rate, t_count):
    footprint = Footprint.of(50, t_count, 1)
    allowed = 1e-3 / (3 * footprint.volume)
    least = next(
        d for d in range(3, 9999, 2) if 0.03 * (error_rate / 0.01) ** ((d + 1) / 2) <= allowed
    )
    assert footprint.code_distance(error_rate, 1e-3) == least


@pytest.mark.parametrize("rates", [(0.01, 1e-3), (0, 1e-3), (float("nan"), 1e-3), (1e-4, 0)])
def test_rates_without_a_distance_are_refused(rates):
    with pytest.raises(ExactTError, match="must lie between"):
        Footprint.of(10, 100, 0).code_distance(*rates)
