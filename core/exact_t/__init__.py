"""Classical-function oracles as checked Clifford+T circuits with few T gates."""

from exact_t.errors import ExactTError
from exact_t.logic.function import BooleanFunction

__all__ = ["BooleanFunction", "ExactTError"]
