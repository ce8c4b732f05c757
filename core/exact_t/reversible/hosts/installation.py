"""Finding an adapter's host."""

from importlib import import_module

from exact_t.errors import ExactTError


class MissingHostError(ExactTError, ImportError):
    """An adapter was imported, but its host is not installed."""


def require_host(module: str, extra: str) -> None:
    """Import a host, or say how to install it."""
    try:
        import_module(module)
    except ImportError as error:
        raise MissingHostError(
            f"exact_t_{extra} needs {module} ({error}): pip install 'exact-t[{extra}]'", name=module
        ) from error
