"""An oracle in a notebook: its costs as a table, and its gates as a picture."""

from collections.abc import Iterator, Mapping
from html import escape
from itertools import islice

from exact_t.circuit.gates import NONE, Circuit, Gate, gate_qubits
from exact_t.circuit.nested import NestedCircuit, shown_count

_MOST_GATES = 300
_MOST_QUBITS = 40
_STEP = 28
_MARGIN = 64
_LABELS = {"sdg": "S†", "tdg": "T†", "measure": "M", "reset": "|0⟩"}
_HEADINGS = {"t_count": "T gates", "t_depth": "T depth", "cnots": "CNOTs", "czs": "of them CZs"}


def oracle_html(
    contract: str, costs: Mapping[str, int], circuit: Circuit | NestedCircuit, names: list[str]
) -> str:
    """Return the HTML of an oracle. A long circuit shows its first gates."""
    headings = "".join(f"<th>{_HEADINGS.get(name, name)}</th>" for name in costs)
    cells = "".join(f"<td>{shown_count(value)}</td>" for value in costs.values())
    table = f"<tr><th>contract</th>{headings}</tr><tr><td>{escape(contract)}</td>{cells}</tr>"
    if isinstance(circuit, NestedCircuit):
        n_gates, first = circuit.n_gates, list(islice(circuit.gates_in_order(), _MOST_GATES))
    else:
        n_gates, first = len(circuit.gates), circuit.gates[:_MOST_GATES]
    gates, qubits = _first_gates(Circuit(circuit.n_qubits, first))
    note = f"<p>The first {len(gates)} of {shown_count(n_gates)} gates.</p>"
    picture = f'<div style="overflow-x:auto">{_svg(gates, qubits, names)}</div>'
    return f"<table>{table}</table>{picture}{note if len(gates) < n_gates else ''}"


def _first_gates(circuit: Circuit) -> tuple[list[Gate], list[int]]:
    gates: list[Gate] = []
    qubits = set(range(circuit.n_qubits) if circuit.n_qubits <= _MOST_QUBITS else ())
    for gate in circuit.gates:
        if len(qubits.union(gate_qubits(gate))) > _MOST_QUBITS:
            break
        qubits.update(gate_qubits(gate))
        gates.append(gate)
    return gates, sorted(qubits)


def _svg(gates: list[Gate], qubits: list[int], names: list[str]) -> str:
    row = {qubit: i for i, qubit in enumerate(qubits)}
    free, shapes = [0] * len(qubits), list[str]()
    for gate in gates:
        rows = [row[qubit] for qubit in gate_qubits(gate)]
        classical = gate[0] == "measure" or gate[3] != NONE
        crossed = range(len(qubits)) if classical else range(min(rows), max(rows) + 1)
        column = max(free[i] for i in crossed)
        free[crossed.start : crossed.stop] = [column + 1] * len(crossed)
        shapes += _shapes(gate, _MARGIN + _STEP * column + _STEP // 2, [_y(i) for i in rows])
    width = _MARGIN + _STEP * max(free, default=0)
    wires = [
        f'<text x="2" y="{_y(i) + 4}" stroke="none">{escape(names[qubit])}</text>'
        f'<path d="M{_MARGIN} {_y(i)}H{width}"/>'
        for i, qubit in enumerate(qubits)
    ]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width + 4}" '
        f'height="{_STEP * len(qubits)}" font-family="sans-serif" font-size="12" stroke="black" '
        f'style="background:white;max-width:none">{"".join(wires + shapes)}</svg>'
    )


def _y(row: int) -> int:
    return _STEP * row + _STEP // 2


def _shapes(gate: Gate, x: int, ys: list[int]) -> Iterator[str]:
    name, y = gate[0], ys[-1]
    # A dashed gate acts only if the last measurement gave 1.
    yield "<g>" if gate[3] == NONE else '<g stroke-dasharray="3 2">'
    if len(ys) == 2:
        yield f'<path d="M{x} {ys[0]}V{y}"/><circle cx="{x}" cy="{ys[0]}" r="3"/>'
    if name == "cz":
        yield f'<circle cx="{x}" cy="{y}" r="3"/>'
    elif name == "cx":
        yield f'<circle cx="{x}" cy="{y}" r="7" fill="none"/><path d="M{x} {y - 7}v14"/>'
    else:
        fill, label = (
            "#ffd27f" if name in ("t", "tdg") else "white",
            _LABELS.get(name, name.upper()),
        )
        yield f'<rect x="{x - 11}" y="{y - 11}" width="22" height="22" fill="{fill}"/>'
        yield f'<text x="{x}" y="{y + 4}" text-anchor="middle" stroke="none">{label}</text>'
    yield "</g>"
