"""Combinational Verilog: scanner → syntax → modules → elaboration."""

from exact_t.formats.verilog.elaboration import parse_verilog

__all__ = ["parse_verilog"]
