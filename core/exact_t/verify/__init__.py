"""Checks of emitted gates. Nothing here shares logic with synthesis."""

from exact_t.verify.checks import check_equivalence, check_specification, quick_check, verify
from exact_t.verify.specification import (
    GARBAGE,
    ZERO,
    Specification,
    input_signals,
    output_signals,
)
from exact_t.verify.verdict import Verdict

__all__ = [
    "GARBAGE",
    "ZERO",
    "Specification",
    "Verdict",
    "check_equivalence",
    "check_specification",
    "input_signals",
    "output_signals",
    "quick_check",
    "verify",
]
