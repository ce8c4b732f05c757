import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import pyzx

import exact_t
from exact_t import BooleanFunction, ExactTError, synthesis, synthesize
from exact_t.errors import WrongCircuitError
from exact_t.logic.xag import Xag
from exact_t.options import Options
from exact_t.solver.search import Search
from exact_t.verify import ZERO, Specification, check_specification, input_signals, output_signals
from tests.random_functions import CONTRACTS, random_function, random_table
from tests.verify.ground_truth import is_right

expression = BooleanFunction.from_expression


@pytest.mark.parametrize(("contract", "measure"), CONTRACTS)
def test_random_xags_are_proven_under_every_contract(contract, measure):
    for seed in range(150):
        f = random_function(seed, 1 if contract == "phase" else None, max_in=8, max_gates=45)
        effort = "fast" if seed % 5 else "default"
        oracle = synthesize(f, contract, measure, effort, resynthesis=seed % 2 == 0)
        assert oracle.verified == "proven"
        assert oracle.t_count <= (4 if measure or contract == "compute" else 8) * f.xag.n_ands
        assert measure or not oracle.measurements


@pytest.mark.parametrize(("contract", "measure"), CONTRACTS)
def test_a_plain_simulator_agrees_on_small_oracles(contract, measure):
    for seed in range(60):
        f = random_function(seed, 1 if contract == "phase" else 2, max_in=4, max_gates=14)
        assert is_right(f, synthesize(f, contract, measure, resynthesis=False))


def test_pyzx_finds_the_oracle_equal_to_its_toffoli_form():
    oracle = synthesize(expression(["a & b ^ c & d", "a & ~c"]))
    toffolis = pyzx.Circuit(6)
    for a, b, target in [(0, 1, 4), (2, 3, 4), (0, 2, 5)]:
        toffolis.add_gate("TOF", a, b, target)
    toffolis.add_gate("CNOT", 0, 5)
    ours = pyzx.Circuit.from_qasm(oracle.to_qasm())
    assert pyzx.compare_tensors(ours, toffolis, preserve_scalar=True, strategy="naive")


def test_a_wrong_circuit_is_never_returned(monkeypatch):
    build = synthesis.build_oracle

    def with_a_stray_phase(*arguments):
        oracle = build(*arguments)
        oracle.circuit.add("s", 0)
        return oracle

    monkeypatch.setattr(synthesis, "build_oracle", with_a_stray_phase)
    with pytest.raises(WrongCircuitError, match="failed its check"):
        synthesize(expression("a & b"))


def test_the_eraser_returns_outputs_to_zero():
    for seed in range(40):
        f = random_function(seed) if seed % 2 else random_table(seed, 5, 3)
        circuit = synthesis.build_eraser(f, Options(effort="fast"), Search("fast"))
        inputs = input_signals(f)
        erases = Specification(f, inputs + output_signals(f), inputs + [ZERO] * f.n_out)
        assert check_specification(erases, circuit).status == "proven"


def test_nothing_recurses_on_the_depth_of_a_chain():
    xag = Xag(40)
    inputs, value = xag.inputs, 2
    for i in range(6000):
        value = xag.xor(xag.and_(value, inputs[i % 37 + 1]), inputs[i % 31 + 9])
    xag.outputs = [value]
    assert synthesize(BooleanFunction.from_xag(xag), effort="fast").t_count <= 8 * 6000


def test_the_circuit_is_the_same_in_another_process_and_on_any_executor():
    code = (
        "from exact_t import synthesize; from tests.random_functions import *;"
        "print(synthesize(random_table(1, 5, 3), seed=7).to_qasm(), end='')"
    )
    other = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    with ThreadPoolExecutor(3) as executor:
        assert (
            synthesize(random_table(1, 5, 3), seed=7, executor=executor).to_qasm() == other.stdout
        )


def test_a_small_oracle_imports_neither_numba_nor_a_host():
    code = (
        "import sys, exact_t;"
        "exact_t.synthesize(exact_t.BooleanFunction.from_expression(['a&b ^ c&d', 'a&c | e']));"
        "print(*{'numba', 'pyzx', 'qiskit', 'pytket', 'cupy'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == ""


def test_an_oracle_survives_pickling():
    oracle = synthesize(expression("a & b & c"))
    copy = pickle.loads(pickle.dumps(oracle))
    assert (copy, copy.to_dot()) == (oracle, oracle.to_dot())


def test_every_export_is_there_and_verify_is_the_function():
    assert all(hasattr(exact_t, name) for name in exact_t.__all__)
    f = expression("a & b")
    assert exact_t.verify(f, synthesize(f)).status == "proven"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"oracle": "dirty"}, "oracle must be one of"),
        ({"oracle": "compute", "measure": True}, "cannot measure"),
        ({"oracle": "phase"}, "has one output, but 'f' has 2"),
        ({"effort": 3}, "effort must be one of"),
        ({"measure": "no"}, "measure must be one of"),
        ({"max_ancillas": -1}, "max_ancillas must be a whole number"),
        ({"seed": 1.5}, "seed must be a whole number"),
        ({"executor": 4}, "executor must be"),
        ({"library": 4}, "library must be"),
    ],
)
def test_an_impossible_request_names_its_cause(options, message):
    with pytest.raises(ExactTError, match=message):
        synthesize(expression(["a & b", "a"]), **options)
