"""The oracles that a user puts into a host's circuit."""

from exact_t.errors import ExactTError
from exact_t.logic.function import BooleanFunction
from exact_t.options import CONTRACTS, Contract, require_choice
from exact_t.reversible.operations import Qubits, Query


def oracle_query(
    f: BooleanFunction, oracle: Contract, qubits: Qubits | None = None, inverted: bool = False
) -> Query:
    """Check a function and its contract, and place them on `qubits`: inputs, then outputs."""
    if not isinstance(f, BooleanFunction):
        raise ExactTError(
            f"an oracle takes a BooleanFunction, not a {type(f).__name__}: "
            "see BooleanFunction.from_table and BooleanFunction.from_expression"
        )
    require_choice("oracle", oracle, CONTRACTS)
    if oracle == "phase" and f.n_out != 1:
        raise ExactTError(f"a 'phase' oracle has one output, but {f.name!r} has {f.n_out}")
    if qubits is None:
        qubits = tuple(range(f.n_in + (0 if oracle == "phase" else f.n_out)))
    return Query(f, oracle, qubits[: f.n_in], qubits[f.n_in :], inverted)
