"""Exact simulation on one basis state, for circuits whose path sum does not reduce."""

from collections.abc import Callable

from exact_t.circuit.gates import NONE, Circuit
from exact_t.verify.claims import EIGHTHS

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
        bits = [0] * circuit.n_clbits
        for name, a, b, condition in circuit.gates:
            if condition != NONE and not bits[condition]:
                continue
            self.steps -= len(self.keys) * (8 if name == "h" else 1) + 4
            if self.steps < 0:
                raise TooWideError
            if name == "measure":
                bits[b] = self._measure(a, choose)
            elif name == "reset":
                if self._measure(a, choose):
                    self._apply("x", a, b)
            else:
                self._apply(name, a, b)
        turns = [eighths + circuit.phase for eighths in self.turns]
        return dict(zip(self.keys, map(turn, self.amplitudes, turns), strict=True))

    def _apply(self, name: str, a: int, b: int) -> None:
        bit = 1 << a
        if name == "cx":
            target = 1 << b
            self.keys = [key ^ target if key & bit else key for key in self.keys]
        elif name == "x":
            self.keys = [key ^ bit for key in self.keys]
        elif name == "h":
            self._hadamard(bit)
        else:
            k, bit = (4, bit | 1 << b) if name == "cz" else (EIGHTHS[name], bit)
            pairs = zip(self.keys, self.turns, strict=True)
            self.turns = [t + k if key & bit == bit else t for key, t in pairs]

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
