"""Classical-function oracles as checked Clifford+T circuits with few T gates."""

import sys
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from exact_t.errors import ExactTError

if TYPE_CHECKING:
    from exact_t import functions
    from exact_t.circuit.oracle import Oracle
    from exact_t.formats import read
    from exact_t.logic.function import BooleanFunction
    from exact_t.logic.tracing import UInt, classical_function, lookup, select
    from exact_t.solver.minimize import minimize_t
    from exact_t.solver.user_library import Library
    from exact_t.synthesis import synthesize
    from exact_t.verify import Verdict, verify

__all__ = [
    "BooleanFunction",
    "ExactTError",
    "Library",
    "Oracle",
    "UInt",
    "Verdict",
    "classical_function",
    "functions",
    "lookup",
    "minimize_t",
    "read",
    "select",
    "synthesize",
    "verify",
]

_HOMES = {
    "BooleanFunction": "logic.function",
    "Library": "solver.user_library",
    "Oracle": "circuit.oracle",
    "UInt": "logic.tracing",
    "Verdict": "verify",
    "classical_function": "logic.tracing",
    "lookup": "logic.tracing",
    "minimize_t": "solver.minimize",
    "read": "formats",
    "select": "logic.tracing",
    "synthesize": "synthesis",
    "verify": "verify",
}


class _Package(ModuleType):
    """Imports each name at its first use: Qiskit loads our plugins in every transpilation."""

    def __getattr__(self, name: str) -> object:
        if name == "functions":
            return import_module("exact_t.functions")
        if name not in _HOMES:
            raise AttributeError(f"module 'exact_t' has no attribute {name!r}")
        return getattr(import_module(f"exact_t.{_HOMES[name]}"), name)

    def __setattr__(self, name: str, value: object) -> None:
        # Importing the package `verify` must not hide the function of that name.
        if name not in _HOMES or not isinstance(value, ModuleType):
            super().__setattr__(name, value)

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *__all__})


sys.modules[__name__].__class__ = _Package
