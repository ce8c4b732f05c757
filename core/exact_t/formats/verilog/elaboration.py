"""From the modules of a file to the function of the top one."""

import re
from collections.abc import Hashable
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from exact_t.formats.netlist import Netlist
from exact_t.formats.verilog.cells import gate_assignments
from exact_t.formats.verilog.modules import Instance, Module, parse_modules
from exact_t.formats.verilog.operators import Assignment, Expression, Node, Value, evaluate
from exact_t.formats.verilog.scanner import Scanner
from exact_t.logic.function import BooleanFunction
from exact_t.logic.limits import MAX_GATES, MAX_PORTS, quoted, require_within


class _Scope(NamedTuple):
    """One instance of a module. The top one has the number 0."""

    module: Module
    number: int

    def wire(self, name: str, index: int | None = None) -> Hashable:
        return (self.number, name, index) if self.number or index is not None else name


def parse_verilog(text: str, source: str) -> BooleanFunction:
    """Read the module that no other uses. Its ports come in the order of their declarations."""
    scanner = Scanner(text, source)
    modules = parse_modules(scanner)
    top = _Scope(_top_module(scanner, modules), 0)
    inputs, outputs = (_port_wires(scanner, top, direction) for direction in ("input", "output"))
    netlist = Netlist(inputs, scanner.place, _label)
    _Elaboration(scanner, modules, netlist, top).run()
    input_names, output_names = ([_label(wire) for wire, _ in ports] for ports in (inputs, outputs))
    return BooleanFunction.from_xag(netlist.finish(outputs), "f", input_names, output_names)


def _label(wire: Hashable) -> str:
    if not isinstance(wire, tuple):
        return str(wire)
    return wire[1] if wire[2] is None else f"{wire[1]}[{wire[2]}]"


def _top_module(scanner: Scanner, modules: dict[str, Module]) -> Module:
    uses = {
        name: [s.kind for s in module.statements if type(s) is Instance and s.kind in modules]
        for name, module in modules.items()
    }
    sizes: dict[str, int] = {}
    try:
        for name in TopologicalSorter(uses).static_order():
            sizes[name] = len(modules[name].statements) + sum(sizes[used] for used in uses[name])
            if sizes[name] > MAX_GATES:
                place = scanner.place(modules[name].position)
                require_within("gates", sizes[name], MAX_GATES, place)
    except CycleError as error:
        module = modules[error.args[1][0]]
        cause = f"module {quoted(module.name)} contains itself"
        raise scanner.error(cause, module.position) from None
    used = {name for names in uses.values() for name in names}
    top, *others = (module for name, module in modules.items() if name not in used)
    if others:
        cause = f"both {quoted(top.name)} and {quoted(others[0].name)} could be the top module"
        raise scanner.error(f"{cause}: keep one", others[0].position)
    return top


def _port_wires(scanner: Scanner, top: _Scope, direction: str) -> list[tuple[Hashable, int]]:
    wires: list[tuple[Hashable, int]] = []
    for name, (declared, position) in top.module.ports.items():
        if declared == direction:
            wires += [(top.wire(name, i), position) for i in top.module.buses.get(name, [None])]
            if len(wires) > MAX_PORTS:
                require_within(f"{direction}s", len(wires), MAX_PORTS, scanner.place(position))
    return wires


class _Elaboration:
    def __init__(
        self, scanner: Scanner, modules: dict[str, Module], netlist: Netlist, top: _Scope
    ) -> None:
        self.scanner, self.modules, self.netlist = scanner, modules, netlist
        self.scopes = [top]
        self.gates = {"&": netlist.and_, "^": netlist.xor, "|": netlist.or_}

    def run(self) -> None:
        for scope in self.scopes:  # which grows by each instance
            for statement in scope.module.statements:
                if isinstance(statement, re.Match):
                    self._assign_flat(scope, statement)
                elif isinstance(statement, Assignment):
                    self._assign(scope, statement.target, scope, statement.value)
                elif statement.kind in self.modules:
                    self._instantiate(scope, statement)
                else:
                    self._add_gate(scope, statement)

    def _assign_flat(self, scope: _Scope, match: re.Match[str]) -> None:
        target, not_a, a, operator, not_b, b = match.groups("")
        if "\\" in match[0]:
            target, a, b = (name.removeprefix("\\") for name in (target, a, b))
        position, buses = match.start(1), scope.module.buses
        if buses and (target in buses or a in buses or b in buses):
            value = [Node("wire", 0, position, a), *[Node("~", 1, position)] * len(not_a)]
            if operator:
                value += [Node("wire", 0, position, b), *[Node("~", 1, position)] * len(not_b)]
                value.append(Node(operator, 2, position))
            return self._assign(scope, [Node("wire", 0, position, target)], scope, value)
        y, p, q = map(scope.wire, (target, a, b)) if scope.number else (target, a, b)
        literal = self.netlist.read(p, position) ^ len(not_a)
        if operator:
            literal = self.gates[operator](literal, self.netlist.read(q, position) ^ len(not_b))
        return self.netlist.drive(y, literal, position)

    def _assign(self, scope: _Scope, target: Expression, source: _Scope, value: Expression) -> None:
        def read(node: Node) -> Value:
            word = [self.netlist.read(wire, node.position) for wire in self._wires(source, node)]
            return word, node.name in source.module.signed and not node.select

        wires = self._target_wires(scope, target)
        word, _ = evaluate(self.netlist, value, len(wires), read)
        for wire, literal in zip(wires, word, strict=False):
            self.netlist.drive(wire, literal, target[0].position)

    def _target_wires(self, scope: _Scope, target: Expression) -> list[Hashable]:
        wires: list[Hashable] = []
        for node in reversed(target):
            if node.operator == "wire":
                wires += self._wires(scope, node)
            elif node.operator != "{}" or node.value != 1:
                raise self.scanner.error("only wires and {a, b} can be driven", node.position)
        return wires

    def _wires(self, scope: _Scope, node: Node) -> list[Hashable]:
        """Return the bits that a name and its select stand for, least significant first."""
        indices = scope.module.buses.get(node.name)
        if node.select:
            if not indices or any(index not in indices for index in node.select):
                missing = next(index for index in node.select if index not in (indices or ()))
                raise self.scanner.error(f"{quoted(node.name)} has no bit {missing}", node.position)
            high, low = (indices.index(index) for index in node.select)
            if high < low and not node.value:
                cause = f"this part of {quoted(node.name)} runs against its declaration"
                raise self.scanner.error(cause, node.position)
            indices = indices[min(low, high) : max(low, high) + 1]
        self.netlist.spend(len(indices or [None]), node.position)
        return [scope.wire(node.name, index) for index in indices or [None]]

    def _add_gate(self, scope: _Scope, instance: Instance) -> None:
        for target, value in gate_assignments(self.scanner, *instance):
            if len(self._target_wires(scope, target)) != 1:
                raise self.scanner.error("a gate drives one bit, not a bus", instance.position)
            self._assign(scope, target, scope, value)

    def _instantiate(self, outer: _Scope, instance: Instance) -> None:
        module = self.modules[instance.kind]
        inner = _Scope(module, len(self.scopes))
        self.scopes.append(inner)
        for port, connection in instance.connections.items():
            if isinstance(port, int):
                port = module.header[port] if port < len(module.header) else f"number {port + 1}"
            if port not in module.ports:
                cause = f"module {quoted(module.name)} has no port {quoted(port)}"
                raise self.scanner.error(cause, instance.position)
            pin = [Node("wire", 0, instance.position, port)]
            if module.ports[port][0] == "input":
                self._assign(inner, pin, outer, connection)
            else:
                self._assign(outer, connection, inner, pin)
