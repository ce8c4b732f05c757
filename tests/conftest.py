import pytest

from exact_t.mapper.budget import pebbling, strategy


@pytest.fixture
def few_gates(monkeypatch):
    """Call a circuit too long to list while it is still short enough to simulate."""
    for module in (pebbling, strategy):
        monkeypatch.setattr(module, "MOST_GATES", 20)
