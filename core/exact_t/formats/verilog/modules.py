"""The declarations and statements of Verilog modules."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from exact_t.formats.netlist import Netlist
from exact_t.formats.verilog.cells import PRIMITIVES, Connections
from exact_t.formats.verilog.operators import Assignment, Node
from exact_t.formats.verilog.scanner import NAME, SIMPLE_NAME, Scanner
from exact_t.formats.verilog.syntax import ExpressionParser
from exact_t.logic.limits import MAX_GATES, MAX_WIDTH, quoted

# Nearly all of a large netlist is in these two forms, which skip the scanner.
_OPERAND = rf"\s*+(~?)\s*+({NAME})\s*+"
_FLAT_ASSIGNMENT = re.compile(rf"\s*+assign\s++({NAME})\s*+={_OPERAND}(?:([&^|]){_OPERAND})?;")
_FLAT_WIRES = re.compile(rf"wire\s++(?:{SIMPLE_NAME}\s*+,\s*+)*+{SIMPLE_NAME}\s*+;")

_DIRECTIONS = ("input", "output")
_NETS = ("wire", "tri", "logic", "reg", "bit")
_SUPPLIES = ("supply0", "supply1")
_REFUSALS = {
    **dict.fromkeys(["always_ff", "always_latch"], "holds state in a latch or flip-flop"),
    **dict.fromkeys(
        ["always", "always_comb", "initial", "function", "task", "integer"],
        "is behavioural, and may hold state in a latch: write assignments, or synthesise it first",
    ),
    **dict.fromkeys(["generate", "genvar", "for", "if"], "is not read: synthesise the file first"),
    **dict.fromkeys(["inout", "wand", "wor"], "is not read: a wire has one driver and direction"),
}


class Instance(NamedTuple):
    """A module or a gate. Its connections are keyed by port name, or by position."""

    kind: str
    connections: Connections
    position: int


@dataclass
class Module:
    """`buses` holds the indices of each bus, least significant first. Other wires are one bit."""

    name: str
    position: int
    header: list[str] = field(default_factory=list)
    ports: dict[str, tuple[str, int]] = field(default_factory=dict)  # direction, position
    buses: dict[str, range] = field(default_factory=dict)
    signed: set[str] = field(default_factory=set)
    statements: list[re.Match[str] | Assignment | Instance] = field(default_factory=list)


def parse_modules(scanner: Scanner) -> dict[str, Module]:
    """Read every module of a file."""
    modules: dict[str, Module] = {}
    constants = Netlist([], scanner.place)
    while scanner.token or not modules:
        scanner.expect("module")
        module = _ModuleParser(scanner, constants).parse()
        if modules.setdefault(module.name, module) is not module:
            raise scanner.error(f"module {quoted(module.name)} is defined twice", module.position)
    return modules


class _ModuleParser(ExpressionParser):
    def __init__(self, scanner: Scanner, constants: Netlist) -> None:
        super().__init__(scanner, constants)
        self.module = Module(position=scanner.position, name=scanner.name())

    def parse(self) -> Module:
        scanner, module = self.scanner, self.module
        if scanner.accept("#"):
            scanner.expect("(")
            self._parameters(")")
        if scanner.accept("(") and not scanner.accept(")"):
            self._header()
        scanner.expect(";")
        while not scanner.accept("endmodule"):
            if not self._flat_statements():
                self._statement()
            if len(module.statements) > MAX_GATES:
                raise scanner.error(f"more than the limit of {MAX_GATES:,} gates")
        if scanner.accept(":"):
            scanner.name()
        for name in module.header:
            if name not in module.ports:
                cause = f"port {quoted(name)} is declared neither as input nor as output"
                raise scanner.error(cause, module.position)
        return module

    def _header(self) -> None:
        scanner = self.scanner
        direction, signed, indices = "", False, None
        while True:
            if scanner.token in (*_DIRECTIONS, "inout"):
                direction, signed, indices = self._kind(), scanner.accept("signed"), self._range()
            self.module.header.append(
                self._declare(direction, signed, indices) if direction else scanner.name()
            )
            if not scanner.accept(","):
                return scanner.expect(")")

    def _flat_statements(self) -> bool:
        scanner, statements = self.scanner, self.module.statements
        end = scanner.position
        if wires := _FLAT_WIRES.match(scanner.text, end):
            end = wires.end()
        while not self.parameters and len(statements) <= MAX_GATES:
            if not (match := _FLAT_ASSIGNMENT.match(scanner.text, end)):
                break
            statements.append(match)
            end = match.end()
        if end == scanner.position:
            return False
        scanner.move_to(end)
        return True

    def _statement(self) -> None:
        scanner = self.scanner
        if scanner.accept(";"):
            return None
        if scanner.token in ("parameter", "localparam"):
            return self._parameters(";")
        if scanner.token not in ("assign", *_DIRECTIONS, *_NETS, "inout") and not scanner.at_name():
            raise scanner.unexpected("a statement or 'endmodule'")
        declares = scanner.token in (*_DIRECTIONS, *_NETS, *_SUPPLIES)
        kind = self._kind()
        signed, indices = (scanner.accept("signed"), self._range()) if declares else (False, None)
        self._skip_delay(kind)
        while True:
            if declares:
                self._declare(kind, signed, indices)
            elif kind == "assign":
                target = self.expression()
                scanner.expect("=")
                self.module.statements.append(Assignment(target, self.expression()))
            else:
                self._instance(kind.removeprefix("\\"))
            if not scanner.accept(","):
                return scanner.expect(";")

    def _kind(self) -> str:
        """Take the word that starts a statement, and any type after a direction."""
        scanner = self.scanner
        if scanner.token in _REFUSALS:
            raise scanner.error(f"{scanner.token!r} {_REFUSALS[scanner.token]}")
        kind = scanner.take()
        while kind in (*_DIRECTIONS, "wire") and scanner.accept(*_NETS, "unsigned"):
            pass
        return kind

    def _range(self) -> range | None:
        scanner = self.scanner
        if not scanner.accept("["):
            return None
        left = self.integer()
        scanner.expect(":")
        right = self.integer()
        if abs(left - right) >= MAX_WIDTH:
            raise scanner.error(f"more than the limit of {MAX_WIDTH:,} bits in a bus")
        scanner.expect("]")
        return range(right, left + 1) if left >= right else range(right, left - 1, -1)

    def _skip_delay(self, kind: str) -> None:
        scanner = self.scanner
        if not scanner.accept("#"):
            return
        if kind not in ("assign", *_NETS, *PRIMITIVES):
            raise scanner.error(f"the parameters of {quoted(kind)} cannot be set on an instance")
        if scanner.take() == "(":
            while scanner.token and scanner.take() != ")":
                pass

    def _declare(self, kind: str, signed: bool, indices: range | None) -> str:
        scanner, module = self.scanner, self.module
        position, name = scanner.position, scanner.name()
        known = module.buses.get(name)
        if (known or name in module.ports) and known != indices:
            raise scanner.error(f"{quoted(name)} is declared again with another range", position)
        if signed:
            module.signed.add(name)
        if indices:
            module.buses[name] = indices
        if kind in _DIRECTIONS:
            if name in module.ports:
                raise scanner.error(f"port {quoted(name)} is declared twice", position)
            module.ports[name] = kind, position
        target = [Node("wire", 0, position, name)]
        if kind in _SUPPLIES:
            level = Node("fill", 0, position, value=-_SUPPLIES.index(kind))
            module.statements.append(Assignment(target, [level]))
        elif scanner.accept("="):
            module.statements.append(Assignment(target, self.expression()))
        return name

    def _parameters(self, closer: str) -> None:
        scanner = self.scanner
        indices = None
        while True:
            if scanner.accept("parameter", "localparam"):
                scanner.accept("integer", "int")
                indices = self._range()
            name = scanner.name()
            scanner.expect("=")
            self.parameters[name] = self.number(self.expression(constant=True), len(indices or ()))
            if not scanner.accept(","):
                return scanner.expect(closer)

    def _instance(self, kind: str) -> None:
        scanner = self.scanner
        instance = Instance(kind, {}, scanner.position)
        if scanner.at_name():
            scanner.take()
        scanner.expect("(")
        index = 0
        while True:
            port: str | int = scanner.name() if scanner.accept(".") else index
            if port in instance.connections:
                raise scanner.error(f"port {quoted(port)} is connected twice")
            if port != index:
                scanner.expect("(")
            if scanner.token not in (",", ")"):
                instance.connections[port] = self.expression()
            if port != index:
                scanner.expect(")")
            index += 1
            if not scanner.accept(","):
                break
        scanner.expect(")")
        self.module.statements.append(instance)
