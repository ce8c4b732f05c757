import subprocess
import sys
from dataclasses import replace
from random import Random

import pytest

from exact_t import BooleanFunction, ExactTError, Oracle, functions, synthesize, verify
from exact_t.circuit.gates import Circuit
from exact_t.verify import (
    ZERO,
    Specification,
    check_specification,
    input_signals,
    output_signals,
    quick_check,
)
from tests.verify.ground_truth import named_inputs, shows_fault
from tests.verify.reference_circuits import (
    CONTRACTS,
    add_erasure,
    add_gates,
    add_toffoli,
    mutant,
    needle_oracle,
    plain_oracle,
    random_function,
)

AND = BooleanFunction.from_expression("a & b")


def extended(oracle, text, *qubits):
    circuit = replace(oracle.circuit, gates=list(oracle.circuit.gates))
    return replace(oracle, circuit=add_gates(circuit, text, *qubits))


def test_the_quick_check_proves_small_functions_and_samples_large_ones():
    for n_in, status in ((12, "proven"), (13, "sampled")):
        f = random_function(Random(0), n_in, 40, 3)
        assert quick_check(f, plain_oracle(f, "xor", measure=True)).status == status


def test_the_quick_check_imports_no_heavy_library():
    script = (
        "import sys, exact_t;"
        "from tests.verify.reference_circuits import *;"
        "from exact_t.verify import quick_check;"
        "f = exact_t.BooleanFunction.from_expression('a & b & c');"
        "assert quick_check(f, plain_oracle(f, 'xor', True));"
        "print([name for name in ('numba', 'pyzx', 'pysat') if name in sys.modules])"
    )
    found = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert found.stdout == "[]\n", found.stderr


def test_an_oracle_needs_its_global_phase_and_openqasm_does_not():
    turned = extended(plain_oracle(AND, "xor"), "x0 s0 x0 s0", 0)
    assert verify(AND, turned).status == "refuted"
    assert verify(AND, turned.to_qasm()).status == "proven"
    turned.circuit.phase = 6
    assert verify(AND, turned).status == "proven"


def test_each_contract_asks_for_what_it_promises():
    relative = "h2 t2 cx02 tdg2 cx12 t2 cx02 tdg2 cx12 h2"
    compute = Oracle(add_gates(Circuit(3), relative, 0, 1, 2), "compute", 2, 1)
    clean = extended(compute, "s0", 2)
    kinds = ("compute", "clean", "xor")
    assert [bool(verify(AND, compute, kind)) for kind in kinds] == [True, False, False]
    assert [bool(verify(AND, clean, kind)) for kind in kinds] == [True, True, False]


def test_garbage_may_be_in_superposition_but_an_ancilla_may_not():
    oracle = extended(plain_oracle(AND, "clean"), "h0", 3)
    assert verify(AND, oracle, "compute").status == "proven"
    assert "qubit 3 ends in a superposition" in verify(AND, oracle).reason


@pytest.mark.parametrize("spoil", ["cx01 reset1", "reset0", "h1 cz01 h1 reset1"])
@pytest.mark.parametrize("qubit", [0, 2])
def test_a_measurement_that_learns_an_input_or_a_target_is_refuted(spoil, qubit):
    assert verify(AND, extended(plain_oracle(AND, "xor"), spoil, qubit, 3)).status == "refuted"


def test_a_phase_may_depend_on_an_outcome_alone():
    coin = extended(plain_oracle(AND, "xor"), "h0 t0 reset0", 3)
    assert verify(AND, coin).status == "proven"
    biased = extended(plain_oracle(AND, "xor"), "h0 t0 h0 reset0", 3)
    assert verify(AND, biased).status == "proven"


def test_anything_may_happen_on_a_row_that_never_occurs():
    oracle = extended(plain_oracle(AND, "xor"), "t0 t1 cx01 tdg1 cx01", 0, 1)
    assert verify(AND, oracle).counterexample == 3
    for rows in ([0, 0, 0], [0, 0, 0, None], [None]):
        assert verify(BooleanFunction.from_table(rows, n_in=2), oracle).status == "proven"


def test_a_borrowed_qubit_must_come_back_from_any_state():
    f = BooleanFunction.from_expression("a & b & c")
    circuit = Circuit(5)
    for qubits in ((0, 1, 4), (4, 2, 3), (0, 1, 4)):
        add_toffoli(circuit, *qubits)
    oracle = Oracle(circuit, "xor", 3, 1)
    assert quick_check(f, oracle)
    assert quick_check(f, oracle, n_borrowed=1).status == "refuted"
    add_toffoli(circuit, 4, 2, 3)
    assert quick_check(f, oracle, n_borrowed=1)


@pytest.mark.parametrize("n", [3, 30])
def test_a_function_in_place_and_an_eraser_can_be_specified(n):
    names = [f"x{i}" for i in range(n)]
    p = BooleanFunction.from_expression([*names[:-1], f"{names[-1]} ^ x0 & x1"], names)
    circuit = Circuit(n)
    in_place = Specification(p, input_signals(p), output_signals(p))
    assert check_specification(in_place, circuit, full=True).status == "refuted"
    add_toffoli(circuit, 0, 1, n - 1)
    assert check_specification(in_place, circuit, full=True).status == "proven"

    f, circuit = BooleanFunction.from_expression("x0 & x1", names), Circuit(n + 1)
    add_erasure(circuit, 0, 1, n)
    eraser = Specification(f, input_signals(f) + output_signals(f), [*input_signals(f), ZERO])
    assert check_specification(eraser, circuit, full=True).status == "proven"


@pytest.mark.parametrize("seed", range(3))
def test_a_circuit_that_is_wrong_on_one_input_in_four_billion_is_refuted_on_it(seed):
    random, f = Random(seed), functions.adder(16)
    x = random.getrandbits(32)
    needle = needle_oracle(f, x, random)
    assert quick_check(f, needle).status == "sampled"
    assert verify(f, needle).counterexample == x


@pytest.mark.parametrize(("contract", "measure"), CONTRACTS)
def test_any_fault_in_a_comparison_with_a_constant_is_found(contract, measure):
    """Most of these faults show on only a few of the 2^32 inputs."""
    random = Random(0)
    f = BooleanFunction.from_expression(" & ".join("~" * (i % 2) + f"x{i}" for i in range(32)))
    oracle = synthesize(f, contract, measure, "fast")
    for _ in range(25):
        verdict = verify(f, changed := mutant(oracle, random))
        inputs = [*named_inputs(verdict), 0x55555555, 0]
        faulty = any(shows_fault(f, changed, inputs, random) for _ in range(12))
        assert verdict.status == ("refuted" if faulty else "proven")


def test_a_circuit_that_cannot_be_followed_is_undecided():
    f = BooleanFunction.from_expression("a")
    circuit = add_gates(Circuit(40), "cx01", 0, 1)
    for qubit in range(2, 40):
        add_gates(circuit, "h0 t0 h0 t0 h0", qubit)
    verdict = quick_check(f, Oracle(circuit, "xor", 1, 1))
    assert verdict.status == "undecided"
    assert not verdict


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("a & b", "qreg q[3];"), "takes a BooleanFunction"),
        ((AND, b"qreg q[3];"), "not a bytes"),
        ((AND, "qreg q[3];", "or"), "oracle must be one of"),
        ((AND, "qreg q[2];"), "has 2 qubits, but 'a & b' needs 3"),
        ((AND, "qreg inp[3]; qreg out[1];"), "'inp' has 3 qubits"),
        ((AND, "qreg inp[2]; qreg out[1];", "phase"), "'out' has 1 qubits"),
        ((AND, "qreg q[3]; reset q[2];", "compute"), "cannot measure"),
        ((AND, "missing.qasm"), "missing.qasm: No such file"),
        ((AND, ""), "no qreg"),
        ((functions.adder(2), "qreg q[9];", "phase"), "has one output"),
        ((functions.adder(2), plain_oracle(AND, "xor")), "2 input and 1 output qubits"),
    ],
)
def test_a_request_that_makes_no_sense_is_an_error(arguments, message):
    with pytest.raises(ExactTError, match=message):
        verify(*arguments)


def test_registers_are_found_by_name_or_else_by_order():
    named = "qreg anc[1]; qreg out[1]; qreg inp[2]; ccx inp[0], inp[1], out[0];"
    assert verify(AND, named).status == "proven"
    assert verify(AND, "qreg a[1]; qreg b[1]; qreg c[1]; ccx a, b, c;").status == "proven"
    assert verify(AND, "qreg c[1]; qreg a[1]; qreg b[1]; ccx a, b, c;").status == "refuted"


def test_a_correction_may_test_a_register_of_several_bits():
    f = BooleanFunction.from_expression("a & b & c")
    text = """qreg q[4]; qreg w[2]; creg m[2];
        ccx q[0], q[1], w[0]; ccx q[0], q[1], w[1]; ccx w[0], q[2], q[3]; h w; measure w -> m;
        if (m == 1) cz q[0], q[1]; if (m == 2) cz q[0], q[1]; reset w;"""
    assert verify(f, text).status == "proven"
    assert verify(f, text.replace("m == 2", "m == 3")).status == "refuted"


@pytest.mark.parametrize(("contract", "measure"), CONTRACTS)
def test_a_constant_of_no_inputs_is_proven(contract, measure):
    f = BooleanFunction.from_table([1], n_in=0)
    assert verify(f, synthesize(f, contract, measure)).status == "proven"
