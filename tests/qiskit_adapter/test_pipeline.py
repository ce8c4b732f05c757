"""The pass in Qiskit's preset pipelines, and the high-level-synthesis plugin."""

import subprocess
import sys
from importlib.metadata import entry_points

import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.circuit import library as lib
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.quantum_info import SparsePauliOp, Statevector
from qiskit.transpiler import CouplingMap, PassManager, generate_preset_pass_manager
from qiskit.transpiler.passes import HighLevelSynthesis, HLSConfig
from qiskit_aer import AerSimulator

from exact_t import BooleanFunction
from exact_t_qiskit import ExactTSynthesis, OracleGate, clifford_t_pass_manager, original_counts
from tests.qiskit_adapter.simulation import (
    CLIFFORD_T,
    assert_same_action,
    gate_names,
    holding,
    rewrite,
    t_count,
)


def search():
    """One round of Grover's search, and a swap that the pipeline may elide."""
    circuit = QuantumCircuit(4)
    circuit.h(range(4))
    oracle = holding(lib.PhaseOracleGate("a & ~b & c & (d | a)"))
    circuit.compose(lib.grover_operator(oracle), inplace=True)
    circuit.swap(0, 1)
    return circuit


def assert_laid_out_right(circuit, result):
    places = result.layout.final_index_layout()
    state = Statevector(result)
    assert np.allclose(state.probabilities(places[:4]), Statevector(circuit).probabilities())
    assert len(places) > 4 and np.isclose(state.probabilities(places[4:])[0], 1)


@pytest.mark.parametrize("level", range(4))
def test_the_layout_of_a_preset_pipeline_finds_the_qubits_and_the_ancillas(level):
    backend = GenericBackendV2(7, coupling_map=CouplingMap.from_line(7), seed=0)
    pipeline = generate_preset_pass_manager(level, backend, seed_transpiler=0)
    pipeline.pre_init = PassManager([ExactTSynthesis(target=backend.target)])
    assert_laid_out_right(search(), pipeline.run(search()))


def test_an_observable_follows_the_layout_of_its_own_qubits():
    line = CouplingMap.from_line(7)
    result = clifford_t_pass_manager(coupling_map=line, seed_transpiler=0).run(search())
    observable = SparsePauliOp("IZIZ")
    moved = observable.apply_layout(result.layout.final_index_layout()[:4], result.num_qubits)
    expected = Statevector(search()).expectation_value(observable)
    assert np.isclose(Statevector(result).expectation_value(moved), expected)


def test_measurement_survives_routing():
    line = CouplingMap.from_line(7)
    backend = GenericBackendV2(7, coupling_map=line, control_flow=True, seed=0)
    pipeline = generate_preset_pass_manager(2, backend, seed_transpiler=0)
    pipeline.pre_init = PassManager([ExactTSynthesis(measure=True, target=backend.target)])
    circuit = search()
    circuit.measure_all()
    result = pipeline.run(circuit)
    counts = AerSimulator().run(result, shots=200, seed_simulator=0).result().get_counts()
    counts = original_counts(counts, result)
    assert "if_else" in result.count_ops() and counts["0110"] + counts["1110"] > 130


def test_after_layout_no_qubit_is_added():
    pipeline = generate_preset_pass_manager(0, coupling_map=CouplingMap.from_full(3))
    pipeline.post_layout = PassManager([ExactTSynthesis(measure=True)])
    pipeline.init = None
    assert pipeline.run(holding(lib.CCXGate())).num_qubits == 3


@pytest.mark.parametrize("level", range(4))
def test_the_clifford_t_helper_keeps_the_action_and_our_t_count(level):
    circuit = holding(lib.IntegerComparatorGate(4, 5), n_qubits=6)
    pipeline = clifford_t_pass_manager(level)
    result = pipeline.run(circuit)
    assert t_count(result) <= pipeline.property_set["exact_t_report"].t_after
    assert_same_action(circuit, result)


def test_the_helper_keeps_within_a_coupling_map():
    edges = [list(edge) for edge in CouplingMap.from_line(5)]
    result = clifford_t_pass_manager(coupling_map=edges, seed_transpiler=0).run(search())
    assert result.num_qubits == 5
    assert_laid_out_right(search(), result)


def test_the_helper_adds_no_qubit_that_an_initial_layout_would_miss():
    pipeline = clifford_t_pass_manager(
        measure=True, coupling_map=CouplingMap.from_line(4), initial_layout=[3, 1, 2]
    )
    assert pipeline.run(holding(lib.CCXGate())).layout.initial_index_layout(True) == [3, 1, 2]


def test_the_helper_takes_qubits_for_0_only_when_told():
    circuit = QuantumCircuit(3)
    circuit.h([0, 1])
    circuit.ccx(0, 1, 2)
    assert t_count(clifford_t_pass_manager().run(circuit)) == 7
    assert t_count(clifford_t_pass_manager(qubits_initially_zero=True).run(circuit)) == 4


def test_a_list_of_circuits_can_be_run_in_processes():
    circuits = [holding(lib.MCXGate(3)), holding(lib.MCXGate(4))]
    results = PassManager([ExactTSynthesis()]).run(circuits, num_processes=2)
    assert results == [rewrite(circuit) for circuit in circuits]


def synthesised(circuit, name, zero):
    config = HLSConfig(**{name: [("exact_t", {"effort": "fast"})]})
    basis = sorted(CLIFFORD_T)
    return HighLevelSynthesis(config, basis_gates=basis, qubits_initially_zero=zero)(circuit)


@pytest.mark.parametrize(
    "gate",
    [
        lib.MCXGate(3),
        lib.MCMTGate(lib.ZGate(), 3, 2),
        lib.AndGate(3),
        lib.OrGate(3),
        lib.IntegerComparatorGate(4, 5),
        lib.ModularAdderGate(3),
        lib.HalfAdderGate(2),
        lib.FullAdderGate(2),
        lib.MultiplierGate(2, 2),
        lib.BitFlipOracleGate("a & b ^ c & d"),
        lib.PhaseOracleGate("~(a & b & c) ^ d"),
        OracleGate(BooleanFunction.from_table([3, 0, 2, 1, 1, 1, 0, 2])),
    ],
    ids=lambda gate: gate.name,
)
def test_the_plugin_works_on_the_clean_ancillas_that_it_is_offered(gate):
    n = gate.num_qubits
    circuit = QuantumCircuit(n + 5)
    circuit.h(range(n + 1))  # Qubit n is dirty, and must not be taken for the first clean one.
    circuit.barrier()
    circuit.append(gate, range(n))
    result = synthesised(circuit, gate.name, zero=True)
    assert set(gate_names(result)) <= {*CLIFFORD_T, "barrier"}
    assert_same_action(circuit, result, clean=range(n + 1, n + 5))


def test_the_plugin_borrows_dirty_ancillas():
    gate = OracleGate(BooleanFunction.from_expression("a & b & c"))
    circuit = holding(gate, [4, 0, 2, 3], n_qubits=5)
    result = synthesised(circuit, gate.name, zero=False)
    assert set(gate_names(result)) <= CLIFFORD_T
    assert_same_action(circuit, result)


def test_the_plugin_declines_what_needs_an_ancilla_that_is_not_there():
    config = HLSConfig(mcx=["exact_t", "default"])
    circuit = holding(lib.MCXGate(3))
    assert HighLevelSynthesis(config)(circuit) == HighLevelSynthesis()(circuit)


def test_no_plugin_is_a_default():
    ours = [p.name for p in entry_points(group="qiskit.synthesis") if "exact_t" in p.value]
    assert "WeightedSum.exact_t" in ours and all(name.endswith(".exact_t") for name in ours)


def run_python(program):
    return subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)


def test_a_small_search_loads_nothing_heavy_and_a_bystander_not_even_the_pass():
    done = run_python(
        "import sys, qiskit\n"
        "from qiskit.circuit.library import PhaseOracleGate, grover_operator\n"
        "oracle = qiskit.QuantumCircuit(4)\n"
        "oracle.append(PhaseOracleGate('(a | b) & (~b | c) & (c | d)'), range(4))\n"
        "qiskit.transpile(oracle, basis_gates=['u', 'cx'])\n"
        "print('exact_t_qiskit.plugin' in sys.modules, 'exact_t_qiskit.reading' in sys.modules)\n"
        "from exact_t_qiskit import clifford_t_pass_manager\n"
        "clifford_t_pass_manager().run(grover_operator(oracle))\n"
        "print({'numba', 'pyzx', 'pysat', 'pytket'} & set(sys.modules))\n"
    )
    assert done.stdout.split("\n")[:2] == ["True False", "set()"], done.stderr


@pytest.mark.parametrize(("host", "extra"), [("qiskit", "qiskit"), ("pytket", "tket")])
def test_a_missing_host_gets_an_error_that_names_the_extra(host, extra):
    done = run_python(
        f"import sys, exact_t; sys.modules['{host}'] = None\n"
        f"try: import exact_t_{extra}\n"
        "except ImportError as error: print(isinstance(error, exact_t.ExactTError), error)"
    )
    assert done.stdout.startswith("True") and f"exact-t[{extra}]" in done.stdout
