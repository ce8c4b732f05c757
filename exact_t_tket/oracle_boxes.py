"""The box of a Boolean function.

A tket box can carry nothing of Python's, and loses its name when it is daggered. The name of a
custom gate survives everything, so the box holds one such gate, whose name spells the function.
"""

import json
import re
import zlib
from base64 import b32decode, b32encode
from functools import lru_cache

from pytket.circuit import CircBox, Circuit, CustomGate, CustomGateDef, Op, OpType
from sympy import Symbol

from exact_t.errors import ExactTError
from exact_t.logic.function import BooleanFunction
from exact_t.logic.limits import MAX_PORTS
from exact_t.logic.xag import Operation, Xag
from exact_t.options import Contract
from exact_t.reversible.hosts.cubes import cube_gates
from exact_t.reversible.hosts.declared_oracles import oracle_query
from exact_t.reversible.operations import Flip, Qubits, Query, Sign, control_qubits

_VERSION = 1
_NAME = re.compile(r"exact_t_oracle_v(\d+)_([a-z2-7]+)((?:_dagger|_transpose)*)")
_MAX_BYTES = 1 << 28

# A box that is too large to define holds this symbol, so that nothing can run it by mistake.
_UNDEFINED = Symbol("oracle_box_needs_ExactTPass")


def oracle_box(f: BooleanFunction, oracle: Contract = "xor") -> CircBox:
    """Return the oracle of a Boolean function, on its inputs and then its outputs, bit 0 first.

    `xor` takes |x⟩|y⟩ to |x⟩|y ⊕ f(x)⟩. `clean` promises y = 0, and `compute` also that the
    box's `dagger` follows. `phase` multiplies by (−1)^f(x), and has no output qubit.

    `ExactTPass` turns the box into Clifford+T, also after it was copied, daggered, controlled,
    nested or serialised. Without the pass it is an ancilla-free circuit of `CnX` or `CnZ` gates.
    If that would take over 20,000 of them, it holds the free symbol
    `oracle_box_needs_ExactTPass` instead, which simulators and backends refuse.

    >>> oracle_box(BooleanFunction.from_expression("a & ~b"), "phase").get_unitary().diagonal().real
    array([ 1.,  1., -1.,  1.])
    """
    n_qubits = len(oracle_query(f, oracle).qubits)
    definition, symbols = Circuit(n_qubits), []
    gates = cube_gates(f, oracle)
    if gates is None:
        symbols = [_UNDEFINED]
        for qubit in range(n_qubits):
            definition.Rx(_UNDEFINED, qubit)
    else:
        _append_cubes(definition, gates)
    name = f"exact_t_oracle_v{_VERSION}_{_spelled(f, oracle)}"
    gate = CustomGate(CustomGateDef.define(name, definition, symbols), symbols)
    return CircBox(Circuit(n_qubits, name=f.name).add_gate(gate, range(n_qubits)))


def boxed_query(op: Op, qubits: Qubits) -> Query | None:
    """Return the query of the gate inside an `oracle_box`, and None for any other op."""
    match = _NAME.fullmatch(op.gate.name) if isinstance(op, CustomGate) else None
    if match is None:
        return None
    if match[1] != str(_VERSION):
        raise ExactTError(f"an oracle_box has format {match[1]}, and this exact-t reads {_VERSION}")
    f, contract = _unspelled(match[2])
    if len(oracle_query(f, contract).qubits) != len(qubits):
        raise ExactTError(f"the oracle_box of {f.name!r} is damaged: its width is wrong")
    # The matrix is real, so its transpose is its inverse too.
    inverted = contract in ("clean", "compute") and match[3].count("_") % 2 == 1
    return oracle_query(f, contract, qubits, inverted)


def _append_cubes(circuit: Circuit, gates: list[Flip | Sign]) -> None:
    flipped: set[int] = set()
    for gate in gates:
        for qubit, value in gate.controls:
            if (qubit in flipped) == value:
                flipped ^= {qubit}
                circuit.X(qubit)
        if isinstance(gate, Flip):
            circuit.add_gate(OpType.CnX, gate.qubits)
        elif gate.controls:
            circuit.add_gate(OpType.CnZ, control_qubits(gate.controls))
        else:
            circuit.add_phase(1)
    for qubit in sorted(flipped):
        circuit.X(qubit)


def _spelled(f: BooleanFunction, contract: Contract) -> str:
    record: dict[str, object] = {"oracle": contract, "name": f.name, "n_in": f.n_in}
    if f.table is not None:
        record |= {"n_out": f.n_out, "table": f.table}
    else:
        xag = f.xag
        gates = [(xag.is_and[node], xag.left[node], xag.right[node]) for node in xag.gates]
        record |= {"gates": gates, "outputs": xag.outputs}
        if xag.operations:  # Optional: they only help to fit a budget.
            record["operations"] = [(*note[:3], [*note.results.items()]) for note in xag.operations]
    return b32encode(zlib.compress(json.dumps(record).encode())).decode().rstrip("=").lower()


@lru_cache(maxsize=64)
def _unspelled(text: str) -> tuple[BooleanFunction, Contract]:
    try:
        stream = zlib.decompressobj()
        data = stream.decompress(b32decode(text.upper() + "=" * (-len(text) % 8)), _MAX_BYTES)
        if not stream.eof:  # Only at the end is the checksum checked.
            raise ValueError("it is cut short")
        record = json.loads(data)
        return _function(record), record["oracle"]
    except (ValueError, LookupError, TypeError, zlib.error) as error:
        raise ExactTError(f"an oracle_box is damaged: {error}") from error


def _function(record: dict) -> BooleanFunction:
    if "table" in record:
        f = BooleanFunction.from_table(record["table"], record["n_in"], record["n_out"])
        f.name = record["name"]
        return f
    if record["n_in"] > MAX_PORTS:
        raise ValueError("it has too many inputs")
    xag = Xag(record["n_in"])
    nodes = [0, *xag.inputs]
    for is_and, a, b in record["gates"]:
        build = xag.and_ if is_and else xag.xor
        nodes.append(build(nodes[a >> 1] ^ a & 1, nodes[b >> 1] ^ b & 1))
    xag.outputs = [nodes[literal >> 1] ^ literal & 1 for literal in record["outputs"]]
    for kind, a, b, results in record.get("operations", ()):
        if kind not in ("multiply", "divide"):
            raise ValueError(f"it notes an unknown operation, {kind!r}")
        xag.operations += (Operation(kind, a, b, dict(results)).moved(nodes),)
    return BooleanFunction.from_xag(xag, record["name"])
