"""The paper's problem: the fewest T gates that equal a given set of them, up to Cliffords."""

from collections.abc import Iterable, Mapping
from concurrent.futures import Executor

from exact_t.errors import ExactTError, WrongCircuitError
from exact_t.options import Effort, require_count
from exact_t.solver import decoding
from exact_t.solver.bounds import made_odd, phase_bound
from exact_t.solver.cosets import phase_coset
from exact_t.solver.problem import Solution
from exact_t.solver.reduction import essential_parities
from exact_t.solver.search import Device, Search, checked_search
from exact_t.solver.signatures import signature


def minimize_t(
    parities: Iterable[int],
    n_qubits: int,
    *,
    effort: Effort = "default",
    seed: int = 0,
    executor: Executor | None = None,
    device: Device = "cpu",
) -> Solution:
    """Return the fewest parities whose T gates equal a T on each of these, up to Cliffords.

    Bit i of a parity is qubit i. The result is `proven` if no CNOT + T circuit on these qubits has
    fewer T gates, which is always so up to 7 qubits. Beyond, `effort` bounds the search. Neither
    the executor nor the device changes the result.

    >>> minimize_t(range(1, 15), n_qubits=4)
    Solution(parities=(15,), proven=True)
    """
    n_qubits = require_count("n_qubits", n_qubits)
    if not isinstance(parities, Iterable) or isinstance(parities, str | bytes | Mapping):
        raise ExactTError(f"parities must be a list of bit masks, not {type(parities).__name__}")
    masks = [require_count(f"parities[{i}]", parity) for i, parity in enumerate(parities)]
    for i, mask in enumerate(masks):
        if mask.bit_length() > n_qubits:
            raise ExactTError(
                f"parities[{i}] uses qubit {mask.bit_length() - 1}, but n_qubits is {n_qubits}"
            )
    return minimize_phase(masks, checked_search(effort, seed, executor, device))


def minimize_phase(parities: Iterable[int], search: Search) -> Solution:
    """Do the work of `minimize_t`, on parities that are known to be valid."""
    reduced, transform = essential_parities(parities)
    best = _minimize_essential(reduced, len(transform.images), search)
    if signature(best.parities) != signature(reduced):
        raise WrongCircuitError("the solver's parities do not equal the given ones")
    return transform.lift(best)


def _minimize_essential(parities: tuple[int, ...], n_qubits: int, search: Search) -> Solution:
    bound = phase_bound(parities, n_qubits)
    if len(parities) <= bound:
        return Solution(parities, proven=True)
    if n_qubits <= decoding.MAX_QUBITS:
        steps = decoding.PROOF_STEPS[search.effort]
        return decoding.decode(phase_coset(parities, n_qubits), bound, search, steps)

    from exact_t.solver.todd import reduce_parities

    fewer = made_odd(reduce_parities(parities, n_qubits, search))
    return Solution(fewer, len(fewer) <= bound)
