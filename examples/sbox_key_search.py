"""Grover's search for the key of a toy cipher, two rounds of the PRESENT S-box, in tket.

The circuit is made of tket's own boxes. The pass is the one line that is added.
"""

from pytket.circuit import CircBox, Circuit, ConjugationBox, Op, OpType, QControlBox, ToffoliBox

from exact_t_tket import ExactTPass

SBOX = [0xC, 0x5, 0x6, 0xB, 0x9, 0x0, 0xA, 0xD, 0x3, 0xE, 0xF, 0x8, 0x4, 0x7, 0x1, 0x2]
PLAINTEXT, SECRET_KEY = 0x3, 0xB
KEY, BLOCK = [0, 1, 2, 3], [4, 5, 6, 7]


def encrypt(block: int, key: int) -> int:
    return SBOX[SBOX[block ^ key] ^ key]


def bits(nibble: int) -> tuple[bool, ...]:
    """tket's boxes take the most significant bit first."""
    return tuple(bit == "1" for bit in f"{nibble:04b}")


def cipher() -> CircBox:
    """Encrypt the plaintext into the block's qubits, which start in 0."""
    circuit = Circuit(8)
    for qubit, bit in zip(BLOCK, bits(PLAINTEXT), strict=True):
        if bit:
            circuit.X(qubit)
    for _ in range(2):
        for key_qubit, block_qubit in zip(KEY, BLOCK, strict=True):
            circuit.CX(key_qubit, block_qubit)
        circuit.add_gate(ToffoliBox({bits(x): bits(y) for x, y in enumerate(SBOX)}), BLOCK)
    return CircBox(circuit)


def sign_at(nibble: int) -> QControlBox:
    """Negate the states in which four qubits hold this value."""
    return QControlBox(Op.create(OpType.Phase, 1), 4, bits(nibble))


def main() -> None:
    ciphertext = encrypt(PLAINTEXT, SECRET_KEY)
    mark = CircBox(Circuit(8).add_gate(sign_at(ciphertext), BLOCK))
    hadamards = CircBox(Circuit(4).H(0).H(1).H(2).H(3))
    search = Circuit(8).add_gate(hadamards, KEY)
    for _ in range(3):
        search.add_gate(ConjugationBox(cipher(), mark), KEY + BLOCK)
        search.add_gate(ConjugationBox(hadamards, sign_at(0)), KEY)

    # tket simulates up to 11 qubits.
    synthesis = ExactTPass(max_ancillas=3, clean_qubits=BLOCK)
    synthesis.apply(search)
    print(synthesis.report)

    chances = abs(search.get_statevector().reshape(16, -1)[:, 0]) ** 2  # All other qubits in 0.
    key = int(chances.argmax())
    print(f"\nkey {key:#x}, with probability {chances[key]:.3f}")
    if key != SECRET_KEY or chances[key] < 0.95:
        raise SystemExit("the search has failed")


if __name__ == "__main__":
    main()
