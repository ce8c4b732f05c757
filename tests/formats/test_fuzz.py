import pytest

from benchmarks import fuzz


@pytest.mark.parametrize("name", fuzz.targets())
def test_damaged_input_gives_a_function_or_an_error_of_one_line(name):
    tally = fuzz.run(fuzz.targets()[name], n_cases=250, seed=0)
    assert tally.failures == []
    assert tally.read > 0
    assert tally.refused > 0


def test_the_fuzzer_notices_another_exception():
    target = fuzz.Target(lambda data: int(data), [b"12"])
    assert fuzz.run(target, n_cases=20, seed=0).failures
