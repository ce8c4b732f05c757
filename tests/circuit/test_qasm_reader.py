from random import Random

import numpy as np
import pytest
from qiskit import QuantumCircuit, qasm2
from qiskit.quantum_info import Operator

from exact_t import ExactTError
from exact_t.circuit.qasm_reader import read_qasm
from exact_t.circuit.qasm_writer import to_qasm
from tests.verify.ground_truth import branches
from tests.verify.reference_circuits import random_circuit

HEAD = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[3];\ncreg c[2];\n'
ONE_QUBIT = "id y sx sxdg p(pi/4) rz(-3*pi/4) u1(0.25*pi) rx(pi/4) ry(3*pi/4) u2(pi/4,pi/2)"
ONE_QUBIT += " u3(pi/4,pi/2,-pi/4) u(pi/2,0,pi) U(pi,pi/4,0) rz(0.7853981633974483) rz(-pi/2^2)"
TWO_QUBITS = "CX swap cy ch csx rzz(pi/4) rxx(pi/4) crz(pi/2) crx(pi/2) cry(pi/2) cp(pi/2) cu1(pi)"
PROGRAMS = [
    *[f"{gate} q[1];" for gate in ONE_QUBIT.split()],
    *[f"{gate} q[2], q[0];" for gate in TWO_QUBITS.split()],
    *[f"{gate} q[2], q[0], q[1];" for gate in ("ccx", "cswap", "rccx")],
    "h q; t q; barrier q; qreg r[3]; cx q, r; cz q[0], r;",
    "gate g(a, b) x, y { rz(a - b) x; barrier x; cx x, y; }\n"
    "gate k(a) x, y { g(2*a, a) y, x; h y; } k(pi/4) q[0], q[1]; // k(1) q[0], q[1];",
]


def matrix(text):
    circuit, _ = read_qasm(text)
    (state,) = branches(circuit, np.eye(1 << circuit.n_qubits))
    return state


@pytest.mark.parametrize("program", PROGRAMS)
def test_a_program_means_what_it_means_to_qiskit(program):
    expected = qasm2.loads(HEAD + program, custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS)
    assert Operator(matrix(HEAD + program)).equiv(Operator(expected))


def test_what_qiskit_writes_is_read_with_its_own_definitions():
    circuit = QuantumCircuit(3)
    circuit.ccz(0, 1, 2)
    circuit.cs(2, 0)
    circuit.csdg(1, 2)
    circuit.iswap(0, 1)
    assert Operator(matrix(qasm2.dumps(circuit))).equiv(Operator(circuit))


def test_a_definition_in_the_file_wins_over_the_standard_one():
    circuit, _ = read_qasm("qreg q[3]; gate ccx a, b, c { z c; } ccx q[0], q[1], q[2];")
    assert [gate[:2] for gate in circuit.gates] == [("z", 2)]


def test_our_own_text_reads_back_gate_for_gate():
    circuit = random_circuit(Random(0), 4, 60)
    circuit.n_clbits = 1
    circuit.gates += [("measure", 3, 0, -1), ("cz", 0, 1, 0), ("reset", 3, -1, -1)]
    found, registers = read_qasm(to_qasm(circuit, {"inp": 3, "anc": 1}, 2))
    assert found == circuit
    assert registers == {"inp": range(3), "anc": range(3, 4)}


@pytest.mark.parametrize("n_measured", [0, 1, 2])
@pytest.mark.parametrize("wanted", range(5))
@pytest.mark.parametrize("value", range(4))
def test_a_condition_tests_the_whole_register(n_measured, wanted, value):
    measures = "".join(f"measure q[{i}] -> c[{i}];" for i in range(n_measured))
    circuit, _ = read_qasm(f"{HEAD}{measures} if (c == {wanted}) x q[2];")
    (state,) = branches(circuit, np.eye(1 << circuit.n_qubits)[:, [value]])
    assert abs(state[value | (value % (1 << n_measured) == wanted) << 2, 0]) == pytest.approx(1)


DOUBLING = "gate g0 a { x a; }" + "".join(
    f"gate g{i + 1} a {{ g{i} a; g{i} a; }}" for i in range(60)
)
NESTED = "gate g0 a { x a; }" + "".join(f"gate g{i + 1} a {{ g{i} a; }}" for i in range(200))


@pytest.mark.parametrize(
    ("program", "message"),
    [
        ("rz(0.3) q[0];", "not Clifford+T"),
        ("rz(0.785398) q[0];", "not Clifford+T"),
        ("rz(1e999) q[0];", "not Clifford+T"),
        ("rz(1/0) q[0];", "has no value"),
        ("rz(theta) q[0];", "unexpected 'theta'"),
        ("rz q[0];", "takes 1 parameters, not 0"),
        ("rz(" + "(" * 999 + ") q[0];", "shorter than"),
        ("c3x q[0];", "no definition"),
        ("opaque t a; t q[0];", "no definition"),
        ("cx q[0];", "takes 2 qubits, not 1"),
        ("cx q[0], q[0];", "same operand twice"),
        ("x q[3];", "no bit 3"),
        ("x r[0];", "no qreg 'r'"),
        ("qreg r[2]; cx q, r;", "different sizes"),
        ("measure q -> c;", "as many bits"),
        ("qreg c[1];", "declared twice"),
        ("qreg r[1000000000000];", "limit of 1,000,000"),
        ("x q[0]", "expected ';'"),
        ("x q[0] x q[1];", "expected a register"),
        ("gate g a { x b; }", "'b' is no qubit of 'g'"),
        ("gate g a { g a; }", "no definition"),
        ("gate g a { x a;", "no closing"),
        ("if (c[0] == 1) x q[0];", "expected 'if"),
        ('include "mine.inc";', "cannot include"),
        ("OPENQASM 3.0;", "only OpenQASM 2.0"),
        (DOUBLING + "g60 q[0];", "limit of 12,000,000 gates"),
        (NESTED, "limit of 100 nested"),
    ],
    ids=lambda text: text[:24],
)
def test_an_error_names_its_cause_and_its_line(program, message):
    with pytest.raises(ExactTError, match=r"^f\.qasm:5: [^\n]*$") as error:
        read_qasm(HEAD + program, "f.qasm")
    assert message in str(error.value)


def test_damaged_text_gives_a_circuit_or_an_error():
    random, outcomes = Random(0), set()
    whole = HEAD + PROGRAMS[-1] + "\nmeasure q[0] -> c[1]; if(c==2) u2(-pi, sqrt(0)) q; reset q;"
    for _ in range(2000):
        start = random.randrange(len(whole))
        patch = random.choice(["", whole[random.randrange(len(whole)) :][:9], *"(){};,^-.9é²\0"])
        try:
            read_qasm(whole[:start] + patch + whole[start + random.randrange(4) :])
            outcomes.add("read")
        except ExactTError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
