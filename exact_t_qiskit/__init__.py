"""exact-t in Qiskit: a transpiler pass, and a gate for any Boolean function."""

from importlib import import_module
from typing import TYPE_CHECKING

from exact_t.reversible.hosts.installation import require_host

require_host("qiskit", "qiskit")

if TYPE_CHECKING:
    from exact_t_qiskit.counts import original_counts
    from exact_t_qiskit.oracle_gate import OracleGate
    from exact_t_qiskit.pipeline import clifford_t_pass_manager
    from exact_t_qiskit.synthesis_pass import ExactTSynthesis

__all__ = ["ExactTSynthesis", "OracleGate", "clifford_t_pass_manager", "original_counts"]

_MODULES = {
    "ExactTSynthesis": "synthesis_pass",
    "OracleGate": "oracle_gate",
    "clifford_t_pass_manager": "pipeline",
    "original_counts": "counts",
}


def __getattr__(name: str) -> object:
    # Qiskit imports our plugins in every transpilation, also where nobody asked for them.
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
