"""Verilog's numbers: 12, 4'b10x1, 'hFF, '1."""

import re

from exact_t.formats.verilog.operators import Node
from exact_t.formats.verilog.scanner import Scanner
from exact_t.logic.limits import MAX_WIDTH

_NUMBER = re.compile(r"(?:([0-9]*)'(s?)([bodh]))?([0-9a-fx]+)")
_BASES = {"b": 2, "o": 8, "d": 10, "h": 16, None: 10}


def take_number(scanner: Scanner) -> Node:
    """Read the number that must come next."""
    spelling = re.sub(r"[\s_]", "", scanner.token).lower().replace("z", "x").replace("?", "x")
    node = Node("number", 0, scanner.position, scanner.token)
    if spelling in ("'0", "'1", "'x"):
        node = node._replace(operator="fill", value=-("1" in spelling), unknown=-("x" in spelling))
    else:
        try:
            node = _with_digits(node, spelling)
        except ValueError:
            raise scanner.unexpected("a wire, a number or '('") from None
        if not 0 < node.width <= MAX_WIDTH:
            raise scanner.error(f"a number has from 1 to {MAX_WIDTH:,} bits")
    scanner.take()
    return node


def _with_digits(node: Node, spelling: str) -> Node:
    match = _NUMBER.fullmatch(spelling)
    if not match or ("x" in spelling and not match[3]):
        raise ValueError
    size, sign, letter, digits = match.groups()
    base, signed = _BASES[letter], sign != ""
    value = int(digits.replace("x", "0"), base)
    width = int(size) if size else max(32, value.bit_length() + signed)
    mask = (1 << min(width, MAX_WIDTH)) - 1
    unknown = int("".join(f"{base - 1:x}" if digit == "x" else "0" for digit in digits), base)
    if digits[0] == "x" or (unknown and base == 10):  # a leading x fills the bits above it
        unknown |= -1 if base == 10 else -(base ** len(digits))
    return node._replace(
        value=value & mask, width=width, signed=signed, unknown=unknown & mask if size else unknown
    )
