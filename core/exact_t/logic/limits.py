"""The largest description of a function that is accepted."""

from exact_t.errors import ExactTError

MAX_GATES = 2_000_000
MAX_PORTS = 100_000  # inputs, and outputs
MAX_WIDTH = 16_384  # bits in a bus or a word
MAX_NESTING = 100_000  # open brackets and waiting operators


def require_within(what: str, count: int, limit: int, place: str = "") -> None:
    """Refuse a count that is over its limit."""
    if count > limit:
        raise ExactTError(f"{place}{': ' * bool(place)}more than the limit of {limit:,} {what}")


def quoted(text: object) -> str:
    """Quote a piece of the user's input for a message of one line."""
    shown = repr(text)
    return shown if len(shown) <= 60 else f"{shown[:45]}...{shown[-12:]}"
