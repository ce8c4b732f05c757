"""A whole network as one sweep on its inputs, or as two on borrowed qubits."""

from collections.abc import Sequence

from exact_t import gf2
from exact_t.circuit.gates import Circuit
from exact_t.mapper.budget.network import Network
from exact_t.mapper.budget.sweeps import Swept, add_sweep, factors_on_wires, rises
from exact_t.mapper.parities import Factors, add_parity, add_signs, wire_parity


def in_place_circuit(network: Network, as_sign: bool, n_ancillas: int) -> Circuit | None:
    """Return the unitary `xor` or `phase` oracle, or None if it needs more ancillas.

    Every AND of the network must be in use.
    """
    n_in, n_data = network.n_in, _n_data(network, as_sign)
    columns, spare = network.readers, iter(range(n_data, n_data + n_ancillas))
    found = rises(dict(enumerate(columns[:n_in])), columns[n_in:], spare, {})
    if found is None:
        return None
    circuit = _linear_part(network, as_sign, n_data + len(found[1]) - n_in)
    _add_to_outputs(circuit, network, as_sign, factors_on_wires(network.ands, found[1]), found[0])
    return circuit


def borrowing_circuit(
    network: Network, as_sign: bool, n_clean: int, n_dirty: int
) -> Circuit | None:
    """Return that oracle for a branching program, with some of its ANDs on borrowed qubits.

    What those held before enters the result linearly. So a second sweep, which sees them and
    nothing else, takes it out again (after Barenco et al. 1995).
    """
    n_in, n_data = network.n_in, _n_data(network, as_sign)
    read = [i for i, readers in enumerate(network.readers[n_in:]) if readers]
    if len(read) > n_clean + n_dirty or (program := network.as_branching_program()) is None:
        return None
    ups = [0] * len(network.ands)
    for wire, i in enumerate(read, n_data):
        ups[i] = 1 << wire
    image = [1, *map(wire_parity, range(n_in)), *[up << 1 for up in ups]]
    factors = [(a, gf2.combine(image, b)) for a, b in program.ands]
    circuit = _linear_part(network, as_sign, n_data + len(read))
    _add_to_outputs(circuit, network, as_sign, factors, ups)
    borrowed = -wire_parity(n_data + n_clean)
    _add_to_outputs(circuit, network, as_sign, [(a, b & borrowed) for a, b in factors], ups)
    return circuit


def _n_data(network: Network, as_sign: bool) -> int:
    return network.n_in + (0 if as_sign else len(network.outputs))


def _linear_part(network: Network, as_sign: bool, n_qubits: int) -> Circuit:
    circuit = Circuit(n_qubits)
    for k, output in enumerate(network.outputs):
        parity = output % (1 << network.first_and)
        if as_sign:
            add_signs(circuit, [(parity, 1)])
        else:
            add_parity(circuit, parity, network.n_in + k)
    return circuit


def _add_to_outputs(
    circuit: Circuit, network: Network, as_sign: bool, ands: Sequence[Factors], ups: Sequence[int]
) -> None:
    outputs = gf2.transpose([o >> network.first_and for o in network.outputs], len(ands))
    swept = [
        Swept(factors, up, targets << network.n_in)
        for factors, up, targets in zip(ands, ups, outputs, strict=True)
        if factors[1]
    ]
    add_sweep(circuit, swept, "sign" if as_sign else "exact")
