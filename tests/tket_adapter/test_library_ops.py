"""Each op that is recognised comes out as Clifford+T, and acts as tket's unitary does."""

import numpy as np
import pytest
from pytket.circuit import (
    CircBox,
    Circuit,
    ConjugationBox,
    CustomGate,
    CustomGateDef,
    DiagonalBox,
    MultiplexedTensoredU2Box,
    MultiplexorBox,
    Op,
    OpType,
    QControlBox,
    ToffoliBox,
    ToffoliBoxSynthStrat,
    Unitary3qBox,
)

from exact_t_tket import ExactTPass
from exact_t_tket.host_prices import host_t_count
from tests.tket_adapter.simulation import (
    CLIFFORD_T,
    MEASURED,
    assert_same_action,
    bits,
    gate_names,
    holding,
    rewrite,
    t_count,
)

X, Z, NOOP, CCX = map(Op.create, (OpType.X, OpType.Z, OpType.noop, OpType.CCX))
IMAGES = [3, 0, 7, 1, 2, 6, 5, 4]
TABLE = {bits(x, 3): bits(y, 3) for x, y in enumerate(IMAGES)}
SIGNS = np.array([-1, -1, 1, 1, -1, 1, -1, -1], dtype=complex)


def sized(kind, n_qubits):
    return Circuit(n_qubits).add_gate(kind, range(n_qubits)).get_commands()[0].op


def flips(mask):
    circuit = Circuit(2)
    for qubit in np.flatnonzero(bits(mask, 2)):
        circuit.X(int(qubit))
    return CircBox(circuit)


NETWORK = Circuit(3).CCX(0, 1, 2).CX(2, 0).CCX(2, 0, 1)
OPS = {
    "ccx": CCX,
    "cnx": sized(OpType.CnX, 5),
    "cny": sized(OpType.CnY, 4),
    "cnz": sized(OpType.CnZ, 3),
    "cswap": Op.create(OpType.CSWAP),
    "toffoli box": ToffoliBox(TABLE),
    "toffoli box by cycles": ToffoliBox(TABLE, ToffoliBoxSynthStrat.Cycle),
    "partial toffoli box": ToffoliBox(
        {bits(x, 3): bits(y, 3) for x, y in [(1, 3), (3, 6), (6, 1)]}
    ),
    "control box": QControlBox(X, 3, [True, False, False]),
    "control box twice": QControlBox(QControlBox(Z, 1, 0), 2, 0b10),
    "controlled u1": QControlBox(Op.create(OpType.U1, 1), 2),
    "diagonal": DiagonalBox(SIGNS),
    "lower diagonal": DiagonalBox(SIGNS, upper_triangle=False),
    "unitary": Unitary3qBox(np.eye(8)[:, IMAGES] * SIGNS),
    "lookup": MultiplexorBox({bits(x, 3): flips(y) for x, y in [(1, 2), (3, 3), (4, 1), (6, 0)]}),
    "tensored lookup": MultiplexedTensoredU2Box({bits(1, 2): [X, NOOP], bits(3, 2): [X, X]}),
    "multiplexor": MultiplexorBox({bits(1, 2): X, bits(2, 2): Z}),
    "multiplexed networks": MultiplexorBox({(False,): CircBox(NETWORK), (True,): CCX}),
    "circuit box": CircBox(NETWORK.copy().add_phase(1)),
    "custom gate": CustomGate(CustomGateDef.define("ccx", NETWORK, []), []),
    "conjugation": ConjugationBox(CircBox(NETWORK), CircBox(Circuit(3).CZ(1, 2).X(0))),
    "conjugation with an uncompute": ConjugationBox(CCX, CircBox(Circuit(3).Z(2)), CCX),
}


def assert_rewritten(op, measure=False):
    circuit = holding(op, np.random.default_rng(op.n_qubits).permutation(op.n_qubits).tolist())
    result = rewrite(circuit, measure=measure, max_ancillas=5)
    assert set(gate_names(result)) <= (MEASURED if measure else CLIFFORD_T)
    assert_same_action(circuit, result)


@pytest.mark.parametrize("measure", [False, True])
@pytest.mark.parametrize("name", OPS)
def test_an_op_becomes_clifford_t(name, measure):
    assert_rewritten(OPS[name], measure)


@pytest.mark.parametrize("name", OPS)
def test_so_does_its_controlled_dagger(name):
    assert_rewritten(QControlBox(OPS[name].dagger, 1, [False]))


@pytest.mark.parametrize(
    "op",
    [
        DiagonalBox(SIGNS * 1j),
        QControlBox(Op.create(OpType.H), 2),
        QControlBox(Op.create(OpType.Rz, 1), 2),
        MultiplexorBox({(True,): Op.create(OpType.Ry, 0.3)}),
        CustomGate(CustomGateDef.define("CCX", Circuit(3).Ry(0.3, 0), []), []),
        CircBox(Circuit(3, name="layer").H(0).CX(0, 1).Rz(0.1, 2)),
    ],
    ids=lambda op: op.type.name,
)
def test_what_is_not_classical_is_left_as_it_was(op):
    assert rewrite(holding(op)).to_dict() == holding(op).to_dict()


@pytest.mark.parametrize(
    "wrap", [CircBox, lambda c: CircBox(c).dagger, lambda c: QControlBox(CircBox(c), 2, 0b01)]
)
def test_oracles_are_found_in_a_box_with_rotations_a_phase_and_implicit_swaps(wrap):
    inner = Circuit(4).H(0).add_gate(OpType.CnX, range(4)).Ry(0.3, 1).SWAP(0, 2).add_phase(0.3)
    reference = holding(wrap(inner))
    inner.replace_SWAPs()
    circuit = holding(wrap(inner)) if wrap is CircBox else reference
    result = rewrite(circuit, max_ancillas=4)
    assert t_count(result) >= 15 and "CnX" not in gate_names(result)
    assert_same_action(reference, result)


@pytest.mark.parametrize("images", [[3, 0, 7, 1, 2, 6, 4, 5], [0, 1, 2, 3, 4, 5, 7, 6]])
@pytest.mark.parametrize("strategy", ToffoliBoxSynthStrat)
def test_a_box_never_costs_more_than_tkets_own_decomposition(images, strategy):
    box = ToffoliBox({bits(x, 3): bits(y, 3) for x, y in enumerate(images)}, strategy)
    circuit = holding(box)
    if ExactTPass().apply(circuit):
        assert t_count(circuit) <= host_t_count(box)
    else:
        assert 7 <= host_t_count(box) < 14


def test_a_wide_box_that_moves_few_states_is_taken_swap_by_swap():
    def cycle(states, width):
        pairs = zip(states, states[1:] + states[:1], strict=True)
        return holding(ToffoliBox({bits(x, width): bits(y, width) for x, y in pairs}))

    circuit = cycle([5, 100, 64, 31], 7)
    assert_same_action(circuit, rewrite(circuit, max_ancillas=3))
    assert t_count(rewrite(cycle([5, 200], 24))) == 8 * 23 - 9


def test_a_conjugation_by_a_toffoli_onto_a_created_qubit_gets_the_compute_price():
    circuit = holding(ConjugationBox(CCX, CircBox(Circuit(3).Rz(0.3, 2))))
    reference = circuit.copy()
    circuit.qubit_create(circuit.qubits[2])
    result = rewrite(circuit, measure=True)
    assert t_count(result) == 4 and result.created_qubits == circuit.created_qubits
    assert_same_action(reference, result, clean=[2])
