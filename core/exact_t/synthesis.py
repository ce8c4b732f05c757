"""Function → XAG → blocks → circuit → check."""

import os
import warnings
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from exact_t.circuit.gates import Circuit
from exact_t.circuit.nested import NestedCircuit, shown_count
from exact_t.circuit.oracle import Oracle
from exact_t.errors import BudgetError, ExactTError, WrongCircuitError
from exact_t.logic.function import BooleanFunction
from exact_t.mapper.cover import Cover
from exact_t.mapper.emission import Action
from exact_t.mapper.plans import Goal
from exact_t.options import Contract, Effort, Options
from exact_t.solver.search import Search, checked_search, opened_library
from exact_t.strategies import best_circuit
from exact_t.verify import quick_check

if TYPE_CHECKING:
    from exact_t.solver.user_library import Library


def synthesize(
    f: BooleanFunction,
    oracle: Contract = "xor",
    measure: bool = False,
    effort: Effort = "default",
    max_ancillas: int | None = None,
    seed: int = 0,
    *,
    resynthesis: bool = True,
    library: "Library | str | os.PathLike[str] | None" = None,
    executor: Executor | None = None,
) -> Oracle:
    """Return a checked Clifford+T oracle of a function, with as few T gates as can be found.

    Args:
        f: The function.
        oracle: The contract. `xor` takes |x⟩|y⟩ to |x⟩|y ⊕ f(x)⟩, `clean` takes |x⟩|0⟩ to
            |x⟩|f(x)⟩, and `phase` takes |x⟩ to (−1)^f(x)|x⟩: these are exact, and return their
            ancillas to 0. `compute` is `clean` with garbage and a phase, for its inverse to undo.
        measure: Allow mid-circuit measurement, which erases an AND for no T.
        effort: How many steps the searches take: "fast", "default" or "high".
        max_ancillas: The most qubits to use beside the inputs and outputs. Any number from one
            up succeeds. If that takes too many gates to list, the oracle is nested, with a warning.
        seed: The same function, options and seed give the same circuit on any machine.
        resynthesis: Look for better XAGs than the one given.
        library: A `Library`, or the path of one, in which solved blocks are looked up and kept.
        executor: Where batches of solver work run. It has no effect on the result.

    >>> synthesize(BooleanFunction.from_expression("a & b ^ c & d"))
    <Oracle unitary 'xor': 11 T, 5 qubits>
    """
    if not isinstance(f, BooleanFunction):
        raise ExactTError(f"synthesize takes a BooleanFunction, not a {type(f).__name__}")
    options = Options(oracle, measure, effort, max_ancillas, seed, resynthesis)
    search = checked_search(effort, seed, executor, "cpu")
    result = build_oracle(f, options, replace(search, library=opened_library(library)))
    verdict = quick_check(f, result, options.seed)
    if not verdict:
        raise WrongCircuitError(f"the circuit built for {f.name!r} failed its check: {verdict}")
    if isinstance(result.circuit, NestedCircuit):
        size = _size(f, options, result.circuit)
        warnings.warn(f"{size}, so the oracle is nested: allow more ancillas", stacklevel=2)
    return replace(result, verified=verdict.status)


def build_oracle(
    f: BooleanFunction, options: Options, search: Search, n_borrowed: int = 0
) -> Oracle:
    """Return an oracle that is not checked yet.

    With `n_borrowed`, the circuit has exactly that many more qubits after its ancillas. They may
    be in any state, and come back as they were.
    """
    if options.oracle == "phase" and f.n_out != 1:
        raise ExactTError(f"a 'phase' oracle has one output, but {f.name!r} has {f.n_out}")
    circuit, cover = _build(f, options.oracle, options, search, n_borrowed)
    n_out = 0 if options.oracle == "phase" else f.n_out
    return Oracle(circuit, options.oracle, f.n_in, n_out, _picture=partial(_picture, f, cover))


def build_eraser(f: BooleanFunction, options: Options, search: Search) -> Circuit:
    """Return |x⟩|f(x)⟩ → |x⟩|0⟩ by measurement, unchecked, for the price of a `phase` oracle."""
    circuit, _ = _build(f, "erase", replace(options, oracle="phase", measure=True), search, 0)
    return listed(f, options, circuit)


def listed(f: BooleanFunction, options: Options, circuit: Circuit | NestedCircuit) -> Circuit:
    """Return a circuit as a list of gates, which is all that a host can hold."""
    if isinstance(circuit, NestedCircuit):
        raise BudgetError(f"{_size(f, options, circuit)}, too many to list: allow more ancillas")
    return circuit


def _size(f: BooleanFunction, options: Options, circuit: NestedCircuit) -> str:
    n_gates = shown_count(circuit.n_gates)
    return f"{f.name!r} takes {n_gates} gates with max_ancillas={options.max_ancillas}"


def _build(
    f: BooleanFunction, action: Action, options: Options, search: Search, n_borrowed: int
) -> tuple[Circuit | NestedCircuit, Cover | None]:
    n_data = f.n_in + (0 if action == "phase" else f.n_out)
    max_qubits = None if options.max_ancillas is None else n_data + options.max_ancillas
    goal = Goal(action, options.measure, search, max_qubits)
    circuit, cover = best_circuit(f, goal, options, n_borrowed)
    if isinstance(circuit, Circuit):
        circuit.absorb_phase()
    return circuit, cover


def _picture(f: BooleanFunction, cover: Cover | None) -> str:
    from exact_t.mapper.picture import cover_dot

    return cover_dot(f, cover)
