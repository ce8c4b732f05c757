"""Classical-function oracles as checked Clifford+T circuits with few T gates."""

from exact_t.circuit.oracle import Oracle
from exact_t.errors import ExactTError
from exact_t.formats import read
from exact_t.logic.function import BooleanFunction
from exact_t.solver.minimize import minimize_t
from exact_t.synthesis import synthesize
from exact_t.verify import Verdict, verify

__all__ = [
    "BooleanFunction",
    "ExactTError",
    "Oracle",
    "Verdict",
    "minimize_t",
    "read",
    "synthesize",
    "verify",
]
