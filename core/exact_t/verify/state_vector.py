"""Exact simulation on one basis state, for circuits whose path sum does not reduce."""

from collections.abc import Callable

from exact_t.circuit.gates import NONE, Circuit, Gate
from exact_t.verify.gate_rules import EIGHTHS
from exact_t.verify.lanes import LaneWeight

MAX_BASIS_STATES = 1 << 20
_FEW_BASIS_STATES = 200
_STEPS_PER_HADAMARD = 30  # A step is one other gate on one basis state.

Amplitude = tuple[int, int, int, int]  # a + bω + cω² + dω³
Chooser = Callable[[list[int]], int]  # Picks an outcome, given those that are possible.


class TooWideError(Exception):
    """The simulation would take more steps than it was given."""


def turn(amplitude: Amplitude, eighths: int) -> Amplitude:
    """Multiply by ω^eighths."""
    a, b, c, d = amplitude
    if eighths & 1:
        a, b, c, d = -d, a, b, c
    if eighths & 2:
        a, b, c, d = -c, -d, a, b
    return (-a, -b, -c, -d) if eighths & 4 else (a, b, c, d)


class StateVector:
    """The basis states in `keys`, each with its amplitude times ω^turn, all over √2^`exponent`."""

    def __init__(self, key: int, steps: int) -> None:
        self.keys = [key]
        self.turns = [0]
        self.amplitudes: list[Amplitude] = [(1, 0, 0, 0)]
        self.exponent = 0
        self.steps = steps

    def run(self, circuit: Circuit, choose: Chooser) -> dict[int, Amplitude]:
        """Apply the circuit. A measurement projects, and does not normalise."""
        bits, waiting = [0] * circuit.n_clbits, list[Gate]()
        for gate in circuit.gates:
            name, a, b, condition = gate
            if condition != NONE and not bits[condition]:
                continue
            if name not in ("h", "measure", "reset"):
                waiting.append(gate)
                continue
            self._permute(waiting, circuit.n_qubits)
            waiting.clear()
            self._spend(_STEPS_PER_HADAMARD * len(self.keys))
            if name == "h":
                self._hadamard(1 << a)
            elif name == "measure":
                bits[b] = self._measure(a, choose)
            elif self._measure(a, choose):
                waiting.append(("x", a, NONE, NONE))
        self._permute(waiting, circuit.n_qubits)
        turns = [eighths + circuit.phase for eighths in self.turns]
        return dict(zip(self.keys, map(turn, self.amplitudes, turns), strict=True))

    def _spend(self, steps: int) -> None:
        self.steps -= steps
        if self.steps < 0 or len(self.keys) > MAX_BASIS_STATES:
            raise TooWideError

    def _permute(self, gates: list[Gate], n_qubits: int) -> None:
        """Apply gates that take each basis state to one other."""
        sliced_steps = len(self.keys) * (_STEPS_PER_HADAMARD + n_qubits // 8 + len(gates) // 500)
        if len(self.keys) > _FEW_BASIS_STATES and sliced_steps < len(self.keys) * len(gates):
            self._spend(sliced_steps)
            self._permute_sliced(gates, n_qubits)
            return
        self._spend((len(self.keys) + 8) * len(gates))
        for name, a, b, _ in gates:
            bit = 1 << a
            if name == "cx":
                target = 1 << b
                self.keys = [key ^ target if key & bit else key for key in self.keys]
            elif name == "x":
                self.keys = [key ^ bit for key in self.keys]
            else:
                k, bit = (4, bit | 1 << b) if name == "cz" else (EIGHTHS[name], bit)
                pairs = zip(self.keys, self.turns, strict=True)
                self.turns = [t + k if key & bit == bit else t for key, t in pairs]

    def _permute_sliced(self, gates: list[Gate], n_qubits: int) -> None:
        """Do the same with one lane for each basis state."""
        n_lanes = len(self.keys)
        wires, phase = _transposed(self.keys, n_qubits), LaneWeight()
        for name, a, b, _ in gates:
            if name == "cx":
                wires[b] ^= wires[a]
            elif name == "x":
                wires[a] ^= (1 << n_lanes) - 1
            elif name == "cz":
                phase.add(4, wires[a] & wires[b])
            else:
                phase.add(EIGHTHS[name], wires[a])
        self.keys = _transposed(wires, n_lanes)
        gained = _transposed([phase.low, phase.middle, phase.high], n_lanes)
        self.turns = [t + k for t, k in zip(self.turns, gained, strict=True)]

    def _hadamard(self, bit: int) -> None:
        state = dict(zip(self.keys, map(turn, self.amplitudes, self.turns), strict=True))
        result, zero = {}, (0, 0, 0, 0)
        for low in {key & ~bit: None for key in state}:
            (a, b, c, d), (e, f, g, h) = state.get(low, zero), state.get(low | bit, zero)
            result[low] = (a + e, b + f, c + g, d + h)
            result[low | bit] = (a - e, b - f, c - g, d - h)
        self.keys = [key for key, amplitude in result.items() if amplitude != zero]
        self.amplitudes = [result[key] for key in self.keys]
        self.turns = [0] * len(self.keys)
        self.exponent += 1
        self._cancel_roots()

    def _measure(self, qubit: int, choose: Chooser) -> int:
        outcome = choose(sorted({key >> qubit & 1 for key in self.keys}))
        kept = [i for i, key in enumerate(self.keys) if key >> qubit & 1 == outcome]
        self.keys = [self.keys[i] for i in kept]
        self.turns = [self.turns[i] for i in kept]
        self.amplitudes = [self.amplitudes[i] for i in kept]
        self._cancel_roots()
        return outcome

    def _cancel_roots(self) -> None:
        """Divide by √2 = ω − ω³ while that is exact, so that equal states look alike."""
        while self.keys and not any((a ^ c | b ^ d) & 1 for a, b, c, d in self.amplitudes):
            self.amplitudes = [
                (b - d >> 1, a + c >> 1, b + d >> 1, c - a >> 1) for a, b, c, d in self.amplitudes
            ]
            self.exponent -= 1


def _transposed(rows: list[int], n_columns: int) -> list[int]:
    """Do what `gf2.transpose` does, in time that suits a large dense matrix."""
    import numpy as np

    size = (n_columns + 7) // 8
    packed = np.frombuffer(b"".join([row.to_bytes(size, "little") for row in rows]), np.uint8)
    matrix = np.unpackbits(packed.reshape(-1, size), axis=1, count=n_columns, bitorder="little")
    columns = np.packbits(matrix.T, axis=1, bitorder="little")
    return [int.from_bytes(column.tobytes(), "little") for column in columns]
