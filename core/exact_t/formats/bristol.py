"""Bristol Fashion, and the older Bristol Format. Inputs are the first wires, outputs the last."""

from itertools import chain, islice

from exact_t.errors import ExactTError
from exact_t.formats.netlist import Netlist
from exact_t.formats.text import whole_number, worded_lines
from exact_t.logic.function import BooleanFunction
from exact_t.logic.limits import MAX_GATES, MAX_PORTS, quoted, require_within

_ARITIES = {"XOR": 2, "AND": 2, "MAND": 2, "OR": 2, "INV": 1, "NOT": 1, "EQW": 1, "EQ": 1}


def parse_bristol(text: str, source: str) -> BooleanFunction:
    """Read either form: only the newer has a third line of numbers alone."""
    lines = worded_lines(text)
    head = list(islice(lines, 3))
    if len(head) < 2 or len(head[0][1]) != 2 or not head[0][1][0].isdigit():
        cause = "expected a Bristol circuit, which starts with its numbers of gates and wires"
        raise ExactTError(f"{source}:{head[0][0] if head else 1}: {cause}")
    n_header_lines = 3 if head[2:] and head[2][1][-1].isdigit() else 2
    (place, (n_gates, n_wires)), *ports = (
        (f"{source}:{line}", [whole_number(word, f"{source}:{line}") for word in words])
        for line, words in head[:n_header_lines]
    )
    require_within("gates", n_gates, MAX_GATES, place)
    n_in, n_out = _port_counts(ports, n_wires)
    inputs = [(wire, head[1][0]) for wire in range(n_in)]
    netlist = Netlist(inputs, lambda line: f"{source}:{line}", lambda wire: f"wire {wire}")
    found = 0
    for line, words in chain(head[n_header_lines:], lines):
        _add_gate(netlist, words, line, n_wires)
        found += 1
    if found != n_gates:
        raise ExactTError(f"{place}: the header says {n_gates} gates, but there are {found}")
    outputs = [(wire, head[n_header_lines - 1][0]) for wire in range(n_wires - n_out, n_wires)]
    return BooleanFunction.from_xag(netlist.finish(outputs))


def _port_counts(lines: list[tuple[str, list[int]]], n_wires: int) -> tuple[int, int]:
    place, numbers = lines[0]
    if len(lines) == 2:
        for line, (count, *widths) in lines:
            if count != len(widths):
                raise ExactTError(f"{line}: expected the widths of {count} values")
        n_in, n_out = sum(numbers[1:]), sum(lines[1][1][1:])
    elif len(numbers) == 3:
        n_in, n_out = numbers[0] + numbers[1], numbers[2]
    else:
        raise ExactTError(f"{place}: expected a line of input widths, then one of output widths")
    require_within("inputs or outputs", max(n_in, n_out), MAX_PORTS, place)
    if max(n_in, n_out) > n_wires:
        raise ExactTError(f"{place}: there are more ports than the header's {n_wires} wires")
    return n_in, n_out


def _add_gate(netlist: Netlist, words: list[str], line: int, n_wires: int) -> None:
    place, kind = netlist.place(line), words[-1].upper()
    if kind not in _ARITIES:
        raise ExactTError(f"{place}: gate {quoted(words[-1])} is not one of {', '.join(_ARITIES)}")
    numbers = [whole_number(word, place) for word in words[:-1]]
    wires, arity = numbers[2:], _ARITIES[kind]
    n = len(wires) // (arity + 1) if kind == "MAND" else 1
    if not n or numbers[:2] != [arity * n, n] or len(wires) != (arity + 1) * n:
        raise ExactTError(f"{place}: {kind} takes {arity} inputs for each output, after the counts")
    if max(wires[kind == "EQ" :]) >= n_wires:
        raise ExactTError(f"{place}: wire {max(wires)} is past the header's {n_wires} wires")
    if kind == "EQ" and wires[0] > 1:
        raise ExactTError(f"{place}: EQ assigns 0 or 1, not {wires[0]}")
    for i in range(n):
        *fanins, output = wires[i::n]
        literals = fanins if kind == "EQ" else [netlist.read(wire, line) for wire in fanins]
        gate = {"XOR": netlist.xor_all, "OR": netlist.or_all}.get(kind, netlist.and_all)
        netlist.drive(output, gate(literals) ^ (kind in ("INV", "NOT")), line)
