"""Verilog's gate primitives and Yosys's internal gates, as assignments."""

from exact_t.formats.verilog.operators import Assignment, Expression, Node
from exact_t.formats.verilog.scanner import Scanner
from exact_t.logic.limits import quoted

# The operator between the inputs, if there may be several, and whether the result is inverted.
PRIMITIVES = {
    **{"and": ("&", False), "or": ("|", False), "xor": ("^", False), "buf": ("", False)},
    **{"nand": ("&", True), "nor": ("|", True), "xnor": ("^", True), "not": ("", True)},
}
# The output Y in postfix order.
_YOSYS_GATES = {
    **{"$_BUF_": "A", "$_NOT_": "A~", "$_ANDNOT_": "AB~&", "$_ORNOT_": "AB~|"},
    **{"$_AND_": "AB&", "$_OR_": "AB|", "$_XOR_": "AB^", "$_MUX_": "SBA?"},
    **{"$_NAND_": "AB&~", "$_NOR_": "AB|~", "$_XNOR_": "AB^~", "$_NMUX_": "SBA?~"},
    **{"$_AOI3_": "AB&C|~", "$_OAI3_": "AB|C&~", "$_AOI4_": "AB&CD&|~", "$_OAI4_": "AB|CD|&~"},
}
_ARITIES = {"~": 1, "&": 2, "|": 2, "^": 2, "?": 3}

Connections = dict[str | int, Expression]


def gate_assignments(
    scanner: Scanner, kind: str, connections: Connections, position: int
) -> list[Assignment]:
    """Return what an instance of a gate assigns. Refuse a kind that is no gate."""
    if kind in PRIMITIVES:
        if len(connections) < 2 or list(connections) != list(range(len(connections))):
            raise scanner.error(f"{kind!r} takes an output and its inputs, by position", position)
        return _primitive(kind, list(connections.values()), position)
    if kind not in _YOSYS_GATES:
        holds_state = any(word in kind.lower() for word in ("dff", "latch", "$_sr_"))
        cause = "holds state in a latch or flip-flop" if holds_state else "is not defined here"
        raise scanner.error(f"module {quoted(kind)} {cause}", position)
    steps = _YOSYS_GATES[kind]
    ports = sorted({"Y", *steps} - set(_ARITIES))
    if set(connections) != set(ports):
        raise scanner.error(f"{kind!r} takes the ports {', '.join(ports)}, by name", position)
    value: Expression = []
    for step in steps:
        value += connections.get(step) or [Node(step, _ARITIES[step], position)]
    return [Assignment(connections["Y"], value)]


def _primitive(kind: str, terminals: list[Expression], position: int) -> list[Assignment]:
    operator, inverts = PRIMITIVES[kind]
    n_out = 1 if operator else len(terminals) - 1
    value = list(terminals[n_out])
    for terminal in terminals[n_out + 1 :]:
        value += [*terminal, Node(operator, 2, position)]
    value += [Node("~", 1, position)] * inverts
    return [Assignment(target, value) for target in terminals[:n_out]]
