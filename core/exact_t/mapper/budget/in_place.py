"""ANDs added onto wires that are in use, as the carries of Cuccaro's adder are.

Each later operand is a fixed XOR of wires. An AND needs no wire of its own if there is a set of
wires such that adding it to all of them changes exactly the operands that hold it.
"""

from exact_t import gf2
from exact_t.circuit.gates import Circuit, Gate, inverse_gates
from exact_t.circuit.phases import isolate_directions
from exact_t.mapper import sum_gates
from exact_t.mapper.budget.network import Network
from exact_t.mapper.parities import add_parity, add_signs, wire_parity
from exact_t.mapper.part_gates import add_product


def in_place_circuit(network: Network, as_sign: bool, n_ancillas: int) -> Circuit | None:
    """Return the unitary `xor` or `phase` oracle, or None if it needs more ancillas.

    Every AND of the network must be in use.
    """
    n_in, n_out = network.n_in, 0 if as_sign else len(network.outputs)
    found = _directions(network, n_in + n_out, n_ancillas)
    if found is None:
        return None
    directions, columns = found
    circuit = Circuit(len(columns))
    operands = gf2.transpose(columns, 2 * len(network.ands))
    readers = gf2.transpose([o >> network.first_and for o in network.outputs], len(network.ands))

    def add_to_outputs(parity: int, outputs: int) -> None:
        for k in gf2.bits(outputs):
            if as_sign:
                add_signs(circuit, [(parity, 1)])
            else:
                add_parity(circuit, parity, n_in + k)

    for k, output in enumerate(network.outputs):
        add_to_outputs(output % (1 << network.first_and), 1 << k)
    forward: list[Gate] = []
    for i, direction in enumerate(directions):
        a, b = (operands[2 * i + side] << 1 | network.ands[i][side] & 1 for side in (0, 1))
        if not direction:
            add_product(circuit, (a, b), 0 if as_sign else readers[i] << n_in)
            continue
        frame, (pivot,) = isolate_directions([direction], circuit.n_qubits)
        block, own = Circuit(circuit.n_qubits), wire_parity(pivot)
        sum_gates.add_relative(block, pivot, sum_gates.sum_points([(a & ~own, b & ~own)]))
        # The outputs get the AND as the difference of its wire before and after.
        for gates in (frame.gates, block.gates):
            circuit.gates += gates
            add_to_outputs(own, readers[i])
        circuit.gates += frame.gates
        forward += frame.gates + block.gates + frame.gates
    circuit.gates += inverse_gates(forward)
    return circuit


def _directions(
    network: Network, n_data: int, n_ancillas: int
) -> tuple[list[int], list[int]] | None:
    """Return the wires that each AND is added to, and the operands that each wire is part of."""
    operands = [operand >> 1 for pair in network.ands for operand in pair]
    readers = gf2.transpose(operands, network.n_in + len(network.ands))
    columns = readers[: network.n_in] + [0] * (n_data - network.n_in)
    # In echelon form by their last operand, the columns stay so as the first operands pass.
    by_last: dict[int, tuple[int, int]] = {}

    def reduced(column: int, wires: int, passed: int) -> tuple[int, int]:
        while column >> passed and (row := by_last.get(column.bit_length())):
            column, wires = column ^ row[0], wires ^ row[1]
        return column, wires

    for wire, column in enumerate(columns):
        rest, wires = reduced(column, 1 << wire, 0)
        if rest:
            by_last[rest.bit_length()] = (rest, wires)
    directions = []
    for i, column in enumerate(readers[network.n_in :]):
        rest, wires = reduced(column, 0, 2 * i)
        if rest >> 2 * i:
            if len(columns) == n_data + n_ancillas:
                return None
            by_last[rest.bit_length()] = (rest, wires | 1 << len(columns))
            wires = 1 << len(columns)
            columns.append(column)
        directions.append(wires)
    return directions, columns
