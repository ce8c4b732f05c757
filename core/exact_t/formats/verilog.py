"""Flat Verilog."""

import re

from exact_t.formats.netlist import Netlist
from exact_t.logic.function import BooleanFunction


def parse_verilog(text: str, source: str) -> BooleanFunction:
    """Read one module of two-input assignments."""
    inputs, outputs = (
        " ".join(re.findall(rf"\b{kind}\b([^;]*);", text)).replace(",", " ").split()
        for kind in ("input", "output")
    )
    netlist = Netlist([(name, 0) for name in inputs], lambda _: f"{source}:1")
    netlist.drive("1'b0", 0, 0)
    netlist.drive("1'b1", 1, 0)
    gates = {"&": netlist.and_, "^": netlist.xor, "|": netlist.or_}
    for name, body in re.findall(r"assign (\S+) +=([^;]*);", text):
        words = body.split()
        operands = [netlist.read(w.lstrip("~"), 0) ^ (w[0] == "~") for w in words[::2]]
        netlist.drive(name, gates[words[1]](*operands) if words[1:] else operands[0], 0)
    xag = netlist.finish([(name, 0) for name in outputs])
    return BooleanFunction.from_xag(xag, input_names=inputs, output_names=outputs)
