"""The order of 2 modulo 21, and from it the factors of 21, in Qiskit."""

from fractions import Fraction
from math import gcd, lcm

from qiskit import QuantumCircuit, QuantumRegister, transpile
from qiskit.circuit.library import QFTGate
from qiskit_aer import AerSimulator

from exact_t.functions import mod_exp
from exact_t_qiskit import ExactTSynthesis, OracleGate

BASE, MODULUS, N_BITS = 2, 21, 7


def main() -> None:
    powers = mod_exp(BASE, MODULUS, N_BITS)
    exponent, residue = QuantumRegister(N_BITS, "exponent"), QuantumRegister(powers.n_out, "power")
    circuit = QuantumCircuit(exponent, residue)
    circuit.h(exponent)
    circuit.append(OracleGate(powers, oracle="clean"), circuit.qubits)
    circuit.append(QFTGate(N_BITS).inverse(), exponent)

    # More ancillas would save T gates, but each doubles the cost of simulating.
    synthesis = ExactTSynthesis(max_ancillas=5)
    compiled = synthesis(circuit)
    print(synthesis.report)

    compiled = transpile(compiled, basis_gates=["u", "cx"], optimization_level=0)
    compiled.save_probabilities(exponent)
    chances = AerSimulator().run(compiled, shots=1).result().data()["probabilities"]
    peaks = [outcome for outcome, chance in enumerate(chances) if chance > 0.1]
    phases = [Fraction(peak, 2**N_BITS).limit_denominator(MODULUS) for peak in peaks]
    order = lcm(*(phase.denominator for phase in phases))
    factors = [gcd(BASE ** (order // 2) + step, MODULUS) for step in (1, -1)]
    print("\npeaks at", *phases, f"so the order is {order}, and the factors are", *factors)
    if order != next(r for r in range(1, MODULUS) if pow(BASE, r, MODULUS) == 1):
        raise SystemExit("that is not the order")


if __name__ == "__main__":
    main()
