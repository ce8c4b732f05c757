"""The ways to fit a network on its qubits without cutting it."""

from exact_t import gf2
from exact_t.circuit.gates import Circuit
from exact_t.logic.function import BooleanFunction
from exact_t.mapper.budget.in_place import borrowing_circuit, in_place_circuit
from exact_t.mapper.budget.ladder import conjunction_literals, ladder_circuit
from exact_t.mapper.budget.network import Network
from exact_t.mapper.budget.overwriting import accumulating_circuit
from exact_t.mapper.budget.task import Task
from exact_t.mapper.plans import Goal, cheapest, cover_plans
from exact_t.mapper.tables.strategy import table_plans
from exact_t.solver.search import Search

_MOST_TABLE_INPUTS = 10


def whole_circuits(task: Task, in_stages: bool) -> tuple[list[Circuit], bool]:
    """Return the circuits that fit without cutting, and whether pieces cannot beat them."""
    network, as_sign, n_ands = task.network, task.action == "phase", len(task.network.ands)
    goal = Goal(task.action, task.measure, Search("fast"), task.n_data + task.n_clean)
    may_fit = _n_blocks_read(network) <= (1 if task.measure else 2) * task.n_clean + 1
    if may_fit and (mapped := cheapest(cover_plans(network.to_xag(), goal), goal).circuit):
        return [mapped], True
    circuit = in_place_circuit(network, as_sign, task.n_clean)
    if not circuit and task.n_clean + task.n_dirty and (literals := conjunction_literals(network)):
        circuit = ladder_circuit(literals, network.outputs[0] & 1 == 1, as_sign, task.n_clean > 0)
    circuits = [circuit] if circuit else []
    if in_stages and task.action in ("clean", "compute"):
        circuits += filter(
            None, [accumulating_circuit(network, task.n_clean, task.action == "compute")]
        )
    if circuits:
        # Pieces can beat 8 T an AND only where undoing one is free, or is left out.
        may_gain = (task.measure or task.action == "compute") and 4 * task.n_clean**2 >= n_ands
        return circuits, not may_gain
    if circuit := borrowing_circuit(network, as_sign, task.n_clean, task.n_dirty):
        return [circuit], task.n_clean**2 < n_ands
    is_dense = n_ands > max(network.n_in, (1 << network.n_in) // 32)
    if network.n_in <= _MOST_TABLE_INPUTS and task.n_clean and is_dense:
        plans = table_plans(BooleanFunction.from_xag(network.to_xag()), goal)
        if table := cheapest(plans, goal).circuit:
            return [table], True
    return [], False


def _n_blocks_read(network: Network) -> int:
    """Return the rank of what ANDs read of other ANDs. Blocks that share a wire may halve it."""
    return gf2.rank([operand >> network.first_and for pair in network.ands for operand in pair])
