"""AIGER, ASCII and binary."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from exact_t.errors import ExactTError
from exact_t.formats.netlist import Netlist
from exact_t.formats.text import decode, whole_number
from exact_t.logic.function import BooleanFunction
from exact_t.logic.limits import MAX_GATES, MAX_PORTS, quoted, require_within
from exact_t.logic.xag import FALSE, Xag
from exact_t.logic.xor_recovery import recover_xors


class _Header(NamedTuple):
    n_variables: int
    n_in: int
    n_out: int
    n_ands: int


class _Lines:
    """The lines that are not blank, read from the front."""

    def __init__(self, data: bytes, source: str) -> None:
        self.data, self.source = data, source
        self.offset = self.number = 0

    @property
    def place(self) -> str:
        return f"{self.source}:{self.number}"

    def __iter__(self) -> Iterator[str]:
        while self.offset < len(self.data):
            start, end = self.offset, self.data.find(b"\n", self.offset)
            self.offset = end + 1 if end >= 0 else len(self.data)
            self.number += 1
            if line := self.data[start : self.offset].decode(errors="replace").strip():
                yield line

    def literals(self, count: int, what: str, header: _Header) -> list[int]:
        line = next(iter(self), "")
        if len(line.split()) != count:
            found = quoted(line) if line else "the end of the file"
            raise ExactTError(f"{self.place}: expected {what}, not {found}")
        literals = [whole_number(word, self.place) for word in line.split()]
        if max(literals) >> 1 > header.n_variables:
            raise ExactTError(f"{self.place}: literal {max(literals)} is past the header's last")
        return literals


def parse_aiger(data: bytes, source: str) -> BooleanFunction:
    """Read either form: the header tells them apart."""
    binary = data.startswith(b"aig ")
    lines = _Lines(data if binary else decode(data, source).encode(), source)
    header = _read_header(lines, "aig" if binary else "aag")
    xag = _read_binary(lines, header) if binary else _read_ascii(lines, header)
    inputs, outputs = _read_symbols(lines, header)
    return BooleanFunction.from_xag(xag, input_names=inputs, output_names=outputs)


def _read_header(lines: _Lines, magic: str) -> _Header:
    words = next(iter(lines), "").split()
    place = f"{lines.source}:{max(lines.number, 1)}"
    if words[:1] == ["aig"] != [magic] or (magic == "aig" and b"\r" in lines.data[: lines.offset]):
        raise ExactTError(f"{place}: this binary AIGER file was saved as text, which damages it")
    if words[:1] != [magic] or not 6 <= len(words) <= 10:
        raise ExactTError(f"{place}: expected the header 'aag M I L O A' or 'aig M I L O A'")
    n_variables, n_in, n_latches, n_out, n_ands, *rest = (whole_number(w, place) for w in words[1:])
    if n_latches:
        raise ExactTError(f"{place}: the header declares latches, and a function has no state")
    if any(rest):
        raise ExactTError(f"{place}: properties and constraints are not read: make them outputs")
    if not n_out:
        raise ExactTError(f"{place}: there are no outputs")
    require_within("gates", n_ands, MAX_GATES, place)
    require_within("inputs or outputs", max(n_in, n_out), MAX_PORTS, place)
    if n_variables < n_in + n_ands:
        raise ExactTError(f"{place}: M is {n_variables}, less than the inputs and the ANDs")
    return _Header(n_variables, n_in, n_out, n_ands)


def _read_ascii(lines: _Lines, header: _Header) -> Xag:
    def defined(literal: int) -> int:
        if literal & 1 or not literal:
            raise ExactTError(f"{lines.place}: literal {literal} is odd or 0, and cannot be set")
        return literal

    def read(literal: int) -> int:
        return netlist.read(literal & ~1, lines.number) ^ literal & 1 if literal > 1 else literal

    inputs = [
        (defined(*lines.literals(1, "an input", header)), lines.number) for _ in range(header.n_in)
    ]
    netlist = Netlist(inputs, lambda line: f"{lines.source}:{line}", lambda n: f"literal {n}")
    outputs = [
        (lines.literals(1, "an output", header)[0], lines.number) for _ in range(header.n_out)
    ]
    for _ in range(header.n_ands):
        gate, a, b = lines.literals(3, "an AND of three literals", header)
        netlist.drive(defined(gate), netlist.and_(read(a), read(b)), lines.number)
    netlist.drive(0, FALSE, 0)
    xag = netlist.finish([(literal & ~1, line) for literal, line in outputs])
    xag.outputs = [new ^ old & 1 for new, (old, _) in zip(xag.outputs, outputs, strict=True)]
    return xag


def _read_binary(lines: _Lines, header: _Header) -> Xag:
    if header.n_variables != header.n_in + header.n_ands:
        raise ExactTError(f"{lines.place}: in the binary form, M must be I + L + A")
    outputs = [lines.literals(1, "an output", header)[0] for _ in range(header.n_out)]
    aig = Xag(header.n_in)
    image = [FALSE, *aig.inputs]
    for gate in range(header.n_ands):
        first = _read_delta(lines)
        a = 2 * len(image) - first
        b = a - _read_delta(lines)
        if not first or b < 0:
            place = f"{lines.source}: byte {lines.offset}"
            raise ExactTError(f"{place}: AND {gate} reads a literal that does not come before it")
        image.append(aig.and_(image[a >> 1] ^ a & 1, image[b >> 1] ^ b & 1))
    aig.outputs = [image[literal >> 1] ^ literal & 1 for literal in outputs]
    lines.number = lines.data.count(b"\n", 0, lines.offset)
    return recover_xors(aig)


def _read_delta(lines: _Lines) -> int:
    """Read a number stored seven bits to a byte, lowest first; the top bit says more follow."""
    delta = 0
    for i, byte in enumerate(lines.data[lines.offset : lines.offset + 5]):
        delta |= (byte & 0x7F) << 7 * i
        if byte < 0x80:
            lines.offset += i + 1
            return delta
    raise ExactTError(f"{lines.source}: byte {lines.offset}: the ANDs are cut short or damaged")


def _read_symbols(lines: _Lines, header: _Header) -> tuple[list[str], list[str]]:
    names = {
        "i": [f"x{i}" for i in range(header.n_in)],
        "o": [f"y{i}" for i in range(header.n_out)],
    }
    for line in lines:
        if line.startswith("c"):
            break
        symbol = re.fullmatch(r"([io])([0-9]{1,9})\s+(.+)", line)
        if not symbol or int(symbol[2]) >= len(names[symbol[1]]):
            cause = f"expected the name of a port after {header.n_ands} ANDs, not {quoted(line)}"
            raise ExactTError(f"{lines.place}: {cause}")
        names[symbol[1]][int(symbol[2])] = symbol[3]
    return names["i"], names["o"]
