"""Python functions, traced: values record steps, and the steps are lowered to an XAG."""

from exact_t.logic.tracing.choices import lookup, select
from exact_t.logic.tracing.decorator import classical_function
from exact_t.logic.tracing.word_types import UInt

__all__ = ["UInt", "classical_function", "lookup", "select"]
