"""Which reader a file gets."""

import os
from collections.abc import Callable
from pathlib import PurePath

from exact_t.errors import ExactTError
from exact_t.formats.aiger import parse_aiger
from exact_t.formats.json_table import parse_json_table
from exact_t.formats.text import decode, read_bytes, shown_name
from exact_t.formats.verilog import parse_verilog
from exact_t.logic.function import BooleanFunction
from exact_t.logic.limits import quoted

Parser = Callable[[bytes, str], BooleanFunction]


def _of_text(parse: Callable[[str, str], BooleanFunction]) -> Parser:
    return lambda data, source: parse(decode(data, source), source)


PARSERS: dict[str, Parser] = {
    ".v": _of_text(parse_verilog),
    ".aig": parse_aiger,
    ".aag": parse_aiger,
    ".json": _of_text(parse_json_table),
}


def read(path: str | os.PathLike[str]) -> BooleanFunction:
    """Read a function from a file, in the format that its suffix names.

    The function is named after the file. docs/formats.md describes each format.
    """
    if not isinstance(path, str | os.PathLike) or not isinstance(os.fspath(path), str):
        raise ExactTError(f"expected the path of a file, not {quoted(path)}")
    source, name = shown_name(path), PurePath(path)
    parse = PARSERS.get(name.suffix.lower())
    if parse is None:
        raise ExactTError(f"{source}: the suffix must name the format: {' '.join(PARSERS)}")
    function = parse(read_bytes(path), source)
    function.name = name.stem
    return function
