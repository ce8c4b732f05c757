"""OpenQASM gate definitions, and their expansion into Clifford+T up to a global phase."""

from collections.abc import Sequence
from dataclasses import dataclass

from exact_t.circuit.gates import Circuit
from exact_t.circuit.qasm_angles import eighths_of, evaluate_angles
from exact_t.errors import ExactTError


@dataclass(frozen=True, eq=False)
class Definition:
    """A gate. One with no `body` is a Clifford+T gate, or the phase gate u1.

    `size` and `depth` measure its expansion, so that limits hold before it is expanded.
    """

    name: str
    parameters: tuple[str, ...]
    n_qubits: int
    body: "tuple[tuple[Definition, str, tuple[int, ...]], ...] | None" = None
    size: int = 1
    depth: int = 0

    def expand(self, circuit: Circuit, angles: Sequence[float], qubits: Sequence[int]) -> None:
        """Append the gate."""
        if len(angles) != len(self.parameters):
            raise ExactTError(
                f"{self.name!r} takes {len(self.parameters)} parameters, not {len(angles)}"
            )
        if self.body is not None:
            names = dict(zip(self.parameters, angles, strict=True))
            for gate, text, places in self.body:
                values = evaluate_angles(text, names) if text else ()
                gate.expand(circuit, values, [qubits[place] for place in places])
        elif not angles:
            circuit.add(self.name, *qubits)
        elif (eighths := eighths_of(angles[0])) is not None:
            circuit.rotate(qubits[0], eighths)
        else:
            raise ExactTError(
                f"not Clifford+T: it turns by {angles[0]:.12g}, which is no multiple of pi/4"
            )


PRIMITIVES = (
    *[Definition(name, (), 1) for name in ("x", "z", "h", "s", "sdg", "t", "tdg")],
    *[Definition(name, (), 2) for name in ("cx", "cz")],
    Definition("u1", ("angle",), 1, size=2),
)

STANDARD_GATES = """
gate id a { }
gate u0(duration) a { }
gate CX a, b { cx a, b; }
gate y a { z a; x a; }
gate p(angle) a { u1(angle) a; }
gate rz(angle) a { u1(angle) a; }
gate rx(angle) a { h a; u1(angle) a; h a; }
gate ry(angle) a { sdg a; rx(angle) a; s a; }
gate sx a { h a; s a; h a; }
gate sxdg a { h a; sdg a; h a; }
gate U(tilt, last, first) a { u1(first) a; ry(tilt) a; u1(last) a; }
gate u(tilt, last, first) a { U(tilt, last, first) a; }
gate u3(tilt, last, first) a { U(tilt, last, first) a; }
gate u2(last, first) a { u1(first + pi) a; h a; u1(last) a; }
gate swap a, b { cx a, b; cx b, a; cx a, b; }
gate cy a, b { cz a, b; cx a, b; s a; }
gate ch a, b { ry(-pi/4) b; cz a, b; ry(pi/4) b; }
gate rzz(angle) a, b { cx a, b; u1(angle) b; cx a, b; }
gate rxx(angle) a, b { cx a, b; rx(angle) a; cx a, b; }
gate crz(angle) a, b { u1(angle/2) b; rzz(-angle/2) a, b; }
gate crx(angle) a, b { h b; crz(angle) a, b; h b; }
gate cry(angle) a, b { sdg b; crx(angle) a, b; s b; }
gate cp(angle) a, b { u1(angle/2) a; crz(angle) a, b; }
gate cu1(angle) a, b { cp(angle) a, b; }
gate cs a, b { cp(pi/2) a, b; }
gate csdg a, b { cp(-pi/2) a, b; }
gate csx a, b { h b; cs a, b; h b; }
gate ccz a, b, c { cs a, b; t c; cx a, c; tdg c; cx b, c; t c; cx a, c; tdg c; cx b, c; }
gate ccx a, b, c { h c; ccz a, b, c; h c; }
gate cswap a, b, c { cx b, c; ccx a, c, b; cx b, c; }
gate rccx a, b, c { ccx a, b, c; csdg a, b; cz a, c; }
"""
