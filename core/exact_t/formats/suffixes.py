"""Which reader a file gets."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import PurePath

from exact_t.errors import ExactTError
from exact_t.formats.aiger import parse_aiger
from exact_t.formats.blif import parse_blif
from exact_t.formats.bristol import parse_bristol
from exact_t.formats.csv_table import parse_csv_table
from exact_t.formats.dimacs import parse_dimacs
from exact_t.formats.json_table import parse_json_table
from exact_t.formats.pla import parse_pla
from exact_t.formats.text import decode, read_bytes, shown_name
from exact_t.formats.truth_columns import parse_truth_columns
from exact_t.formats.verilog import parse_verilog
from exact_t.logic.function import BooleanFunction
from exact_t.logic.limits import quoted

Parser = Callable[[bytes, str], BooleanFunction]


def _of_text(parse: Callable[[str, str], BooleanFunction]) -> Parser:
    return lambda data, source: parse(decode(data, source), source)


PARSERS: dict[str, Parser] = {
    ".v": _of_text(parse_verilog),
    ".sv": _of_text(parse_verilog),
    ".aig": parse_aiger,
    ".aag": parse_aiger,
    ".blif": _of_text(parse_blif),
    ".pla": _of_text(parse_pla),
    ".cnf": _of_text(parse_dimacs),
    ".dimacs": _of_text(parse_dimacs),
    ".bristol": _of_text(parse_bristol),
    ".txt": _of_text(parse_bristol),
    ".json": _of_text(parse_json_table),
    ".csv": _of_text(parse_csv_table),
    ".tsv": _of_text(parse_csv_table),
    ".tt": _of_text(partial(parse_truth_columns, last_row_first=False)),
    ".truth": _of_text(partial(parse_truth_columns, last_row_first=True)),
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
