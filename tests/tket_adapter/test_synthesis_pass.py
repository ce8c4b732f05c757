import copy
import pickle
import random

import numpy as np
import pytest
import pyzx
from pytket.architecture import Architecture
from pytket.circuit import (
    CircBox,
    Circuit,
    Conditional,
    ConjugationBox,
    Node,
    Op,
    OpType,
    QControlBox,
    Qubit,
    ToffoliBox,
)
from pytket.passes import (
    DecomposeBoxes,
    DefaultMappingPass,
    NaivePlacementPass,
    RemoveRedundancies,
    RenameQubitsPass,
    RepeatPass,
    SequencePass,
)
from pytket.predicates import CompilationUnit
from pytket.qasm import circuit_to_qasm_str
from sympy import Symbol

from exact_t import BooleanFunction, ExactTError
from exact_t_tket import ExactTPass, oracle_box
from tests.tket_adapter.simulation import (
    CLIFFORD_T,
    MEASURED,
    assert_same_action,
    bits,
    final_state,
    gate_names,
    holding,
    padded,
    random_state,
    rewrite,
    t_count,
)

LINE = Architecture([(i, i + 1) for i in range(6)])


def cnx(n_controls, n_qubits=None):
    return Circuit(n_qubits or n_controls + 1).add_gate(OpType.CnX, range(n_controls + 1))


def random_op(rng, depth):
    def table(n_in, n_out):
        rows = [rng.getrandbits(n_out) for _ in range(2**n_in)]
        return BooleanFunction.from_table(rows, n_in, n_out)

    def plain(*names):
        return Op.create(OpType[rng.choice(names)])

    def nested():
        box, other = (CircBox(random_circuit(rng, 4, 2, depth - 1)) for _ in range(2))
        return rng.choice([box, box.dagger, QControlBox(box, 1), ConjugationBox(box, other)])

    makers = [
        *[lambda: plain("X", "CX", "CZ", "SWAP")] * 3,
        *[lambda: plain("CCX", "CCX", "CCX", "CSWAP")] * 4,
        *[lambda: plain("H", "S", "T", "Y")] * 2,
        lambda: Op.create(OpType[rng.choice(["Ry", "Rz", "CRy", "CU1"])], rng.random()),
        lambda: QControlBox(plain("X", "Y", "Z"), 3, rng.randrange(8)),
        lambda: ToffoliBox({bits(x, 3): bits(y, 3) for x, y in enumerate(rng.sample(range(8), 8))}),
        lambda: rng.choice([oracle_box(table(2, 2)), oracle_box(table(3, 1), "phase")]),
        *[nested] * (depth > 0),
    ]
    return rng.choice(makers)()


def random_circuit(rng, n_qubits, n_gates, depth=1):
    """Mixed ops, of which the first few are often undone at the end."""
    circuit = Circuit(n_qubits).add_phase(rng.choice([0, 1, 0.3]))
    ops = [random_op(rng, depth) for _ in range(n_gates)]
    steps = [(op, rng.sample(range(n_qubits), op.n_qubits)) for op in ops]
    undone = [(op.dagger, qubits) for op, qubits in steps[: rng.randrange(n_gates)][::-1]]
    for op, qubits in steps + undone * (depth > 0):
        circuit.add_gate(op, qubits)
    return circuit


@pytest.mark.parametrize("seed", range(40))
def test_a_mixed_circuit_acts_as_before(seed):
    rng = random.Random(seed)
    circuit = random_circuit(rng, 6, 8)
    budget, clean = rng.choice([0, 1, 2, 4]), rng.choice([(), (), (5,), (1, 4)])
    result = rewrite(circuit, measure=seed % 3 == 0, max_ancillas=budget, clean_qubits=clean)
    assert result.n_qubits <= 6 + budget
    assert_same_action(circuit, result, clean)


@pytest.mark.parametrize("seed", range(6))
def test_a_second_run_changes_nothing(seed):
    once = rewrite(random_circuit(random.Random(seed), 6, 6), measure=seed % 2 == 0)
    assert not ExactTPass(measure=seed % 2 == 0).apply(once)


def test_tkets_simulator_and_pyzx_agree_with_the_scalar_kept():
    circuit = cnx(3).CSWAP(3, 0, 1)
    result = rewrite(circuit, max_ancillas=2)
    stride = 2 ** (result.n_qubits - 4)
    assert np.allclose(result.get_unitary()[::stride, ::stride], circuit.get_unitary())
    graph = pyzx.Circuit.from_qasm(circuit_to_qasm_str(result)).to_graph()
    ends = "/" * 4 + "0" * (result.n_qubits - 4)
    graph.apply_state(ends)
    graph.apply_effect(ends)
    matrix = graph.to_matrix(preserve_scalar=True, strategy="naive")
    assert np.allclose(matrix * np.exp(1j * np.pi * result.phase), circuit.get_unitary())


def test_what_is_not_an_oracle_survives():
    circuit, theta = Circuit(name="mine").add_phase(Symbol("phi")), Symbol("theta")
    a, b = circuit.add_q_register("a", 3), circuit.add_q_register("zzz", 2)
    c = circuit.add_c_register("z_outcome", 2)
    circuit.Ry(theta, a[0]).X(a[1], opgroup="flip").add_gate(OpType.CnX, [*a, b[0]])
    circuit.add_barrier([*a, *b], data="fence").Y(a[0]).SWAP(a[0], b[1]).Measure(b[0], c[0])
    circuit.add_c_setbits([True], [c[1]]).H(a[2], condition=c[0] & c[1])
    circuit.qubit_discard(a[0])
    result = rewrite(circuit, measure=True)
    assert result.name == "mine" and result.free_symbols() == circuit.free_symbols()
    assert result.qubits[:5] == circuit.qubits and result.bits[:-1] == circuit.bits
    assert result.opgroups == {"flip"} and result.discarded_qubits == [a[0]]
    kept = result.to_dict()["commands"]
    assert all(s in kept for s in circuit.to_dict()["commands"] if s["op"]["type"] != "CnX")


def test_implicit_swaps_are_kept():
    reference = Circuit(4).H(0).SWAP(0, 3).add_gate(OpType.CnX, range(4)).SWAP(1, 3).Ry(0.2, 3)
    circuit = reference.copy()
    circuit.replace_SWAPs()
    assert circuit.has_implicit_wireswaps
    assert_same_action(reference, rewrite(circuit))


@pytest.mark.parametrize("measure", [False, True])
@pytest.mark.parametrize("boxed", [False, True])
@pytest.mark.parametrize("coin", [0, 1])
def test_oracles_are_found_under_conditions(coin, boxed, measure):
    flat = Circuit(5).Rx(coin, 4)
    circuit = Circuit(5, 2).Rx(coin, 4).Measure(4, 1)
    box = CircBox(cnx(3).Ry(0.3, 1).add_phase(0.3))
    circuit.add_gate(box, [3, 1, 2, 0], condition_bits=[0, 1], condition_value=2)
    twice = Conditional(Conditional(Op.create(OpType.CCX), 1, 0), 1, 0)
    circuit.add_gate(twice, [*circuit.bits, *circuit.qubits[:3]])
    flat.add_gate(box, [3, 1, 2, 0]) if coin else flat.CCX(0, 1, 2)
    if boxed:
        circuit = Circuit(5, 2).add_gate(CircBox(circuit), [*circuit.qubits, *circuit.bits])
    result = rewrite(circuit, measure=measure)
    assert set(gate_names(result)) <= {*MEASURED, "Rx", "Ry", "Phase"}
    state = random_state(5, clean=[4])
    overlap = np.vdot(
        padded(flat.get_unitary() @ state, result.n_qubits), final_state(result, state)
    )
    assert np.isclose(abs(overlap) if measure else overlap, 1)


def test_an_idle_qubit_is_clean_only_if_named():
    circuit = cnx(3, 5)
    borrowing = rewrite(circuit, max_ancillas=0)
    told = rewrite(circuit, max_ancillas=0, clean_qubits=[Qubit(4)])
    assert borrowing.n_qubits == told.n_qubits == 5
    assert set(gate_names(borrowing)) <= CLIFFORD_T and t_count(told) == 15
    assert_same_action(circuit, borrowing)
    assert_same_action(circuit, told, clean=[4])


def test_the_result_fits_the_architecture():
    assert rewrite(cnx(5), target=LINE).n_qubits == 7


def test_the_maps_lead_to_the_qubits_and_the_ancillas_after_routing():
    circuit = Circuit(4).Ry(0.3, 0).Ry(0.6, 1).Ry(0.8, 2).add_gate(OpType.CnX, range(4))
    unit, synthesis = CompilationUnit(circuit), ExactTPass(target=LINE)
    SequencePass([synthesis, DecomposeBoxes(), DefaultMappingPass(LINE)], strict=False).apply(unit)
    assert synthesis.report.t_after == t_count(unit.circuit) == 15
    assert Qubit("z_ancilla", 0) in unit.initial_map
    routed = unit.circuit
    places = [routed.qubits.index(unit.final_map[qubit]) for qubit in circuit.qubits]
    state = np.moveaxis(routed.get_statevector().reshape([2] * routed.n_qubits), places, range(4))
    assert np.allclose(state.reshape(16, -1)[:, 0], circuit.get_statevector())


@pytest.mark.parametrize(
    "earlier", [NaivePlacementPass(LINE), RenameQubitsPass({Qubit(0): Qubit("renamed", 0)})]
)
def test_the_maps_of_an_earlier_pass_are_extended(earlier):
    unit = CompilationUnit(cnx(3))
    earlier.apply(unit)
    before = unit.initial_map
    assert ExactTPass(measure=True).apply(unit)
    assert unit.initial_map == unit.final_map and before.items() < unit.initial_map.items()
    assert set(unit.final_map.values()) == {*unit.circuit.qubits, *unit.circuit.bits}


def test_after_placement_in_a_sequence_the_pass_borrows_and_the_maps_stay():
    unit = CompilationUnit(cnx(3, 5))
    placement = {Qubit(i): Node(4 - i) for i in range(5)}
    SequencePass([RenameQubitsPass(placement), ExactTPass()], strict=False).apply(unit)
    assert unit.initial_map == unit.final_map == placement
    assert set(gate_names(unit.circuit)) <= CLIFFORD_T and unit.circuit.n_qubits == 5


def test_there_an_oracle_box_that_needs_ancillas_still_gets_them():
    unit = CompilationUnit(holding(oracle_box(BooleanFunction.from_expression("a & b & c"))))
    placement = {Qubit(i): Node(3 - i) for i in range(4)}
    SequencePass([RenameQubitsPass(placement), ExactTPass()], strict=False).apply(unit)
    assert unit.initial_map == placement and t_count(unit.circuit) == 15


def test_after_another_renaming_in_a_sequence_tket_restarts_the_maps():
    unit, names = CompilationUnit(cnx(3)), {Qubit(i): Qubit("r", i) for i in range(4)}
    SequencePass([RenameQubitsPass(names), ExactTPass()], strict=False).apply(unit)
    assert unit.initial_map == {qubit: qubit for qubit in unit.circuit.qubits}


def test_a_measured_result_is_routed_if_measurements_are_not_delayed():
    circuit = cnx(3)
    ExactTPass(measure=True).apply(circuit=circuit)
    with pytest.raises(RuntimeError):
        DefaultMappingPass(LINE).apply(circuit.copy())
    DefaultMappingPass(LINE, delay_measures=False).apply(circuit)
    assert circuit.valid_connectivity(LINE, False, True) and t_count(circuit) == 6


def test_a_run_that_adds_no_qubit_keeps_earlier_maps_in_any_sequence():
    unit, names = CompilationUnit(cnx(2)), {Qubit(i): Qubit("r", i) for i in range(3)}
    SequencePass([RenameQubitsPass(names), ExactTPass()], strict=False).apply(unit)
    assert unit.initial_map == names and t_count(unit.circuit) == 7


def test_repeating_the_pass_comes_to_an_end():
    circuit = cnx(4)
    assert RepeatPass(SequencePass([ExactTPass(), RemoveRedundancies()])).apply(circuit)
    assert t_count(circuit) <= 23


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"effort": "most"}, "effort must be one of"),
        ({"clean_qubits": [Qubit("r", 0)]}, "not a qubit of the circuit"),
        ({"target": 5}, "target is an Architecture"),
    ],
)
def test_a_bad_option_is_named(options, message):
    with pytest.raises(ExactTError, match=message):
        rewrite(cnx(2), **options)


def test_a_failed_run_leaves_the_circuit_as_it_was():
    circuit = holding(oracle_box(BooleanFunction.from_expression("a & b & c")))
    before = circuit.to_dict()
    with pytest.raises(ExactTError, match="ancilla"):
        ExactTPass(max_ancillas=0).apply(circuit)
    assert circuit.to_dict() == before


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda each: pickle.loads(pickle.dumps(each))])
def test_a_copied_or_pickled_pass_keeps_its_options(clone):
    synthesis = clone(ExactTPass(measure=True, clean_qubits=[Qubit(4)], target=LINE))
    circuit = cnx(3, 5)
    assert SequencePass([synthesis], strict=False).apply(circuit)
    assert (t_count(circuit), circuit.n_qubits, synthesis.report.t_after) == (6, 5, 6)
