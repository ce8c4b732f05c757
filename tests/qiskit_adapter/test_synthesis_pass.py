import io
import random
from math import pi

import numpy as np
import pytest
import pyzx
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, qasm2, qasm3, qpy
from qiskit.circuit import Parameter
from qiskit.circuit import library as lib
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.quantum_info import Operator, Statevector
from qiskit.transpiler import CouplingMap, PassManager, generate_preset_clifford_t_pass_manager
from qiskit.transpiler.passes import ElidePermutations
from qiskit_aer import AerSimulator

from exact_t import BooleanFunction, ExactTError
from exact_t_qiskit import ExactTSynthesis, OracleGate, original_counts
from tests.qiskit_adapter.simulation import (
    CLIFFORD_T,
    assert_same_action,
    final_states,
    gate_names,
    holding,
    padded,
    random_state,
    rewrite,
    t_count,
)


def random_gate(rng, depth):
    def table(n_in, n_out):
        rows = [rng.getrandbits(n_out) for _ in range(2**n_in)]
        return BooleanFunction.from_table(rows, n_in, n_out)

    def nested():
        gate = random_circuit(rng, 4, 3, depth - 1).to_gate()
        return rng.choice([gate, gate.inverse(annotated=True), gate.control(1, annotated=True)])

    makers = [
        *[lambda: rng.choice([lib.XGate(), lib.CXGate(), lib.CZGate(), lib.SwapGate()])] * 3,
        *[lambda: lib.CCXGate(ctrl_state=rng.choice([3, 3, 1, 0]))] * 4,
        *[lambda: rng.choice([lib.HGate(), lib.SGate(), lib.TGate(), lib.YGate()])] * 2,
        lambda: rng.choice([lib.RYGate, lib.RZGate, lib.CRYGate, lib.CPhaseGate])(rng.random()),
        lambda: rng.choice(
            [lib.CCZGate(), lib.CSwapGate(), lib.RCCXGate(), lib.MCPhaseGate(pi, 3)]
        ),
        lambda: lib.MCXGate(3, ctrl_state=rng.randrange(8)),
        lambda: rng.choice([lib.ModularAdderGate(2), lib.IntegerComparatorGate(3, 3)]),
        lambda: lib.UnitaryGate(np.eye(8)[rng.sample(range(8), 8)]),
        lambda: rng.choice([OracleGate(table(2, 2)), OracleGate(table(3, 1), "phase")]),
        *[nested] * (depth > 0),
    ]
    return rng.choice(makers)()


def random_circuit(rng, n_qubits, n_gates, depth=1):
    """Mixed gates, of which the first few are often undone at the end."""
    circuit = QuantumCircuit(n_qubits, global_phase=rng.choice([0, pi, 0.3]))
    for _ in range(n_gates):
        gate = random_gate(rng, depth)
        circuit.append(gate, rng.sample(range(n_qubits), gate.num_qubits))
    for step in circuit.data[: rng.randrange(n_gates)][::-1] * (depth > 0):
        circuit.append(step.operation.inverse(annotated=True), step.qubits)
    return circuit


@pytest.mark.parametrize("seed", range(40))
def test_a_mixed_circuit_acts_as_before(seed):
    rng = random.Random(seed)
    circuit = random_circuit(rng, 6, 8)
    budget, clean = rng.choice([0, 1, 2, 4]), rng.choice([(), (), (5,), (1, 4)])
    result = rewrite(circuit, measure=seed % 3 == 0, max_ancillas=budget, clean_qubits=clean)
    assert result.qubits[:6] == circuit.qubits and result.num_qubits <= 6 + budget
    assert_same_action(circuit, result, clean)


@pytest.mark.parametrize("seed", range(10))
def test_a_loop_between_a_mixed_circuit_and_its_inverse_acts_as_before(seed):
    rng = random.Random(seed)
    outer, body = random_circuit(rng, 6, 3, 0), random_circuit(rng, 4, 3, 0)
    places = rng.sample(range(6), 4)
    circuit = outer.copy()
    circuit.for_loop(range(2), None, body, places, [])
    flat = outer.compose(body, places).compose(body, places)
    undo = outer.inverse(annotated=True)
    result = rewrite(circuit.compose(undo), measure=seed % 2 == 0, max_ancillas=rng.choice([2, 4]))
    state = random_state(6)
    expected = padded(Statevector(state).evolve(flat.compose(undo)).data, result.num_qubits)
    assert np.isclose(abs(np.vdot(expected, final_states(result, state, 1)[0])), 1)


@pytest.mark.parametrize("seed", range(6))
def test_a_second_run_changes_nothing(seed):
    once = rewrite(random_circuit(random.Random(seed), 6, 6), measure=seed % 2 == 0)
    assert rewrite(once, measure=seed % 2 == 0) == once


@pytest.mark.parametrize("seed", range(8))
def test_on_a_toffoli_circuit_qiskits_pipeline_does_no_better_without_the_pass(seed):
    rng = random.Random(seed)
    circuit = QuantumCircuit(12)
    gates = [lib.CCXGate(), lib.CCXGate(), lib.CXGate(), lib.HGate(), lib.CCZGate()]
    gates += [lib.MCXGate(3), lib.ModularAdderGate(3), lib.CSwapGate()]
    for gate in rng.choices(gates, k=8):
        circuit.append(gate, rng.sample(range(6), gate.num_qubits))
    pipeline = generate_preset_clifford_t_pass_manager(2)
    assert t_count(pipeline.run(rewrite(circuit))) <= t_count(pipeline.run(circuit))


@pytest.mark.parametrize("gate", [lib.MCXGate(3), lib.PhaseOracleGate("~(a | b) & c ^ d")])
def test_pyzx_agrees_with_the_scalar_kept(gate):
    n, result = gate.num_qubits, rewrite(holding(gate), max_ancillas=2)
    graph = pyzx.Circuit.from_qasm(qasm2.dumps(result)).to_graph()
    ends = "/" * n + "0" * (result.num_qubits - n)
    graph.apply_state(ends)
    graph.apply_effect(ends)
    matrix = graph.to_matrix(preserve_scalar=True, strategy="naive")
    assert np.allclose(
        matrix * np.exp(1j * result.global_phase), Operator(gate).reverse_qargs().data
    )


def test_what_is_not_an_oracle_survives():
    a, b = QuantumRegister(3, "a"), QuantumRegister(2, "exact_t_ancilla")
    bits, theta = ClassicalRegister(2, "bits"), Parameter("theta")
    circuit = QuantumCircuit(a, b, bits, name="mine", metadata={"run": 3}, global_phase=theta / 2)
    circuit.ry(theta, a[0])
    circuit.x(a[1], label="flip")
    circuit.mcx(a, b[0])
    circuit.cx(a[1], b[0], label="link")
    circuit.barrier(label="fence")
    circuit.cp(pi, a[0], b[1])
    circuit.swap(a[0], b[1])
    circuit.y(a[0])
    circuit.delay(16, a[2])
    circuit.measure(b, bits)
    result = rewrite(circuit, measure=True)
    assert (result.name, result.metadata, list(result.parameters)) == ("mine", {"run": 3}, [theta])
    assert result.qregs[:2] == [a, b] and result.cregs[0] == bits
    assert [register.name for register in result.qregs[2:]] == ["exact_t_ancilla_"]
    assert result.global_phase.parameters == {theta}
    assert all(step in list(result.data) for step in circuit.data if step.name != "mcx")


def test_the_input_is_not_changed_and_a_circuit_without_oracles_comes_back_equal():
    circuit = holding(lib.MCXGate(3))
    before = circuit.copy()
    rewrite(circuit)
    assert circuit == before
    plain = lib.efficient_su2(3)
    assert rewrite(plain) == plain and rewrite(QuantumCircuit()) == QuantumCircuit()


def test_nothing_is_merged_across_a_barrier():
    half, circuit = holding(lib.CCZGate()), holding(lib.CCZGate())
    circuit.barrier()
    assert t_count(rewrite(circuit.compose(half))) == 14
    assert t_count(rewrite(half.compose(half))) == 0


def test_one_pool_of_ancillas_serves_every_oracle():
    once = holding(lib.MCXGate(4))
    once.ry(0.3, range(5))
    assert rewrite(once.repeat(3)).num_qubits == rewrite(once).num_qubits


def test_an_idle_qubit_is_clean_only_if_named():
    circuit = holding(lib.MCXGate(3), n_qubits=5)
    borrowing = rewrite(circuit, max_ancillas=0)
    told = rewrite(circuit, max_ancillas=0, clean_qubits=[circuit.qubits[4]])
    assert borrowing.num_qubits == told.num_qubits == 5
    assert set(gate_names(borrowing)) <= CLIFFORD_T and t_count(told) == 15
    assert_same_action(circuit, borrowing)
    assert_same_action(circuit, told, clean=[4])


@pytest.mark.parametrize("target", [GenericBackendV2(7).target, CouplingMap.from_line(7)])
def test_the_result_fits_the_target(target):
    circuit = holding(lib.MCXGate(5))
    result = rewrite(circuit, target=target)
    assert result.num_qubits == 7
    assert_same_action(circuit, result)


def test_the_report_is_on_the_pass_and_in_the_property_set():
    synthesis = ExactTSynthesis()
    manager = PassManager([synthesis])
    result = manager.run(holding(lib.BitFlipOracleGate("a & b ^ c & d", label="ip")))
    assert manager.property_set["exact_t_report"] is synthesis.report
    (entry,) = synthesis.report.entries
    assert (entry.label, entry.t_after) == ("ip", t_count(result))
    assert entry.t_after == 11 < entry.t_before


def test_an_earlier_elided_permutation_takes_in_the_ancillas():
    circuit = holding(lib.MCXGate(3))
    circuit.swap(0, 3)
    result = PassManager([ElidePermutations(), ExactTSynthesis()]).run(circuit)
    assert result.layout.final_index_layout() == [3, 1, 2, 0, *range(4, result.num_qubits)]


def measured_example():
    circuit = QuantumCircuit(4)
    circuit.x([0, 1])
    circuit.h(2)
    circuit.mcx([0, 1, 2], 3)
    circuit.measure_all()
    return rewrite(circuit, measure=True)


def through_qpy(circuit):
    file = io.BytesIO()
    qpy.dump(circuit, file)
    return qpy.load(io.BytesIO(file.getvalue()))[0]


@pytest.mark.parametrize(
    "carry",
    [
        through_qpy,
        lambda circuit: qasm3.loads(qasm3.dumps(circuit)),
        lambda circuit: qasm2.loads(qasm2.dumps(circuit)),
    ],
)
def test_a_measured_result_goes_through_each_format_and_aer(carry):
    circuit = carry(measured_example())
    counts = AerSimulator().run(circuit, shots=64, seed_simulator=0).result().get_counts()
    assert all(" " in key for key in counts)
    assert set(original_counts(counts, circuit)) == {"0011", "1111"}
    assert sum(original_counts(counts, circuit).values()) == 64


def test_counts_come_back_when_a_register_was_added_after_the_pass():
    circuit = measured_example()
    circuit.add_register(ClassicalRegister(2, "later"))
    assert original_counts({"10 1 0011": 2, "10 0 0011": 1}, circuit) == {"10 0011": 3}
    with pytest.raises(ExactTError, match="not the 7 classical bits"):
        original_counts({"0x3": 1}, circuit)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"effort": "most"}, "effort must be one of"),
        ({"max_ancillas": -1}, "max_ancillas must be"),
        ({"clean_qubits": 3}, "clean_qubits is a list"),
        ({"clean_qubits": [3]}, "names 3, which is not a qubit"),
        ({"target": "device"}, "target is a Target"),
        ({"target": GenericBackendV2(5).target, "measure": True}, "needs 'if_else'"),
    ],
)
def test_a_bad_option_is_named(options, message):
    with pytest.raises(ExactTError, match=message):
        rewrite(holding(lib.CCXGate()), **options)


def test_a_users_register_with_the_name_of_ours_stays_in_the_counts():
    circuit = QuantumCircuit(3)
    circuit.add_register(ClassicalRegister(2, "exact_t_outcome"))
    circuit.ccx(0, 1, 2)
    assert original_counts({"1 01": 1}, rewrite(circuit, measure=True)) == {"01": 1}
