"""Which reader a file gets."""

import os
from collections.abc import Callable
from importlib import import_module
from pathlib import PurePath

from exact_t.errors import ExactTError
from exact_t.formats.text import decode, read_bytes, shown_name
from exact_t.logic.function import BooleanFunction
from exact_t.logic.limits import quoted

Parser = Callable[[bytes, str], BooleanFunction]  # from the contents and the name of a file


def _parser(module: str, binary: bool = False, **options: bool) -> Parser:
    """Return `parse_<module>`, which is imported only when a file needs it."""

    def parse(data: bytes, source: str) -> BooleanFunction:
        function = getattr(import_module(f"exact_t.formats.{module}"), f"parse_{module}")
        return function(data if binary else decode(data, source), source, **options)

    return parse


PARSERS = {
    **dict.fromkeys([".v", ".sv"], _parser("verilog")),
    **dict.fromkeys([".aig", ".aag"], _parser("aiger", binary=True)),
    ".blif": _parser("blif"),
    ".pla": _parser("pla"),
    **dict.fromkeys([".cnf", ".dimacs"], _parser("dimacs")),
    **dict.fromkeys([".bristol", ".txt"], _parser("bristol")),
    ".json": _parser("json_table"),
    **dict.fromkeys([".csv", ".tsv"], _parser("csv_table")),
    ".tt": _parser("truth_columns", last_row_first=False),
    ".truth": _parser("truth_columns", last_row_first=True),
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
