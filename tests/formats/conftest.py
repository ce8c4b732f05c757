import pytest

from exact_t import ExactTError
from exact_t.formats import read


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Save text or bytes as the file `f<suffix>`, and read it."""
    monkeypatch.chdir(tmp_path)

    def load(suffix, content):
        data = content.encode() if isinstance(content, str) else content
        (tmp_path / f"f{suffix}").write_bytes(data)
        return read(f"f{suffix}")

    return load


@pytest.fixture
def rows(load):
    """Return every row of the function in a file."""

    def rows(suffix, content):
        f = load(suffix, content)
        return [f(x) for x in range(1 << f.n_in)]

    return rows


@pytest.fixture
def refusal(load):
    """Return the one line with which a file is refused."""

    def refusal(suffix, content):
        with pytest.raises(ExactTError) as error:
            load(suffix, content)
        assert "\n" not in str(error.value)
        return str(error.value)

    return refusal
