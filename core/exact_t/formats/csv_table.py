"""Tables in CSV: a list of values, addresses beside values, or a column for each port."""

import re
from typing import NamedTuple

from exact_t.errors import ExactTError
from exact_t.formats.csv_cells import INPUT_NAME, OUTPUT_NAME, read_columns
from exact_t.formats.csv_numbers import column_numbers
from exact_t.formats.tables import MAX_ROWS, table_function
from exact_t.logic.function import MAX_TABLE_INPUTS, MAX_TABLE_OUTPUTS, BooleanFunction
from exact_t.logic.limits import quoted, require_within

_WHOLE_OUTPUT = re.compile(r"val|value|data", re.IGNORECASE)


class _Port(NamedTuple):
    name: str
    numbers: list[int | None]

    @property
    def width(self) -> int:
        return max(1, max(number or 0 for number in self.numbers).bit_length())


def parse_csv_table(text: str, source: str) -> BooleanFunction:
    """Read a table. Where its layout could mean two things, say what would settle it."""
    columns, lines = read_columns(text, source)
    numbers = column_numbers(columns, lines, source)
    if len(columns) == 1:
        if INPUT_NAME.fullmatch(columns[0].name):
            raise ExactTError(f"{source}:{lines[0]}: there are addresses but no values")
        return table_function(source, numbers[0])
    ports = [_Port(column.name, values) for column, values in zip(columns, numbers, strict=True)]
    inputs, outputs = _sides(ports, f"{source}:{lines[0]}")
    n_in, n_out = (sum(port.width for port in side) for side in (inputs, outputs))
    require_within("inputs of a table", n_in, MAX_TABLE_INPUTS, source)
    require_within("outputs of a table", n_out, MAX_TABLE_OUTPUTS, source)
    for port in inputs:
        if None in port.numbers:
            raise ExactTError(f"{source}:{lines[port.numbers.index(None)]}: an input is missing")
    function = table_function(source, _rows(inputs, outputs, lines, source), n_in, n_out)
    if len(ports) > 2 and all(port.name for port in ports):
        function.input_names, function.output_names = _bit_names(inputs), _bit_names(outputs)
    return function


def _sides(ports: list[_Port], place: str) -> tuple[list[_Port], list[_Port]]:
    """Split the columns into inputs and outputs, each least significant first."""
    if len(ports) > 2 and not ports[0].name and any(INPUT_NAME.match(port.name) for port in ports):
        ports = ports[1:]  # the index that a data frame writes
    inputs = [port for port in ports if INPUT_NAME.match(port.name)]
    outputs = [port for port in ports if OUTPUT_NAME.match(port.name)]
    if not (inputs and outputs and len(inputs) + len(outputs) == len(ports)):
        n = _count_inputs(ports, place)
        inputs, outputs = ports[:n], ports[n:]
    if len(outputs) > 1 and any(_WHOLE_OUTPUT.fullmatch(port.name) for port in outputs):
        other = next(
            (port for port in outputs if not _WHOLE_OUTPUT.fullmatch(port.name)), ports[-1]
        )
        raise ExactTError(
            f"{place}: column {quoted(other.name)} stands beside the value: remove it"
        )
    return _by_significance(inputs), _by_significance(outputs)


def _count_inputs(ports: list[_Port], place: str) -> int:
    """Find how many columns on the left are inputs: those that take each combination once."""
    n_rows, named = len(ports[0].numbers), any(port.name for port in ports)
    if len(ports) == 2:
        if OUTPUT_NAME.match(ports[0].name) or (INPUT_NAME.fullmatch(ports[1].name) and named):
            raise ExactTError(f"{place}: head the two columns 'address' and 'value'")
        if not named and (n_rows == 1 or set(ports[1].numbers) == {0}):
            cause = "these may be values, or addresses and values: add the header 'address,value'"
            raise ExactTError(f"{place}: {cause}")
        return 1
    n_bits = 0
    for n, port in enumerate(ports[:-1] if named or all(p.width == 1 for p in ports) else [], 1):
        n_bits += port.width
        if n_rows == 1 << n_bits <= MAX_ROWS and len(set(_packed(ports[:n]))) == n_rows:
            return n
    cause = "which columns are inputs is not clear: head them x0, x1, ... and y0, y1, ..."
    raise ExactTError(f"{place}: {cause}")


def _by_significance(ports: list[_Port]) -> list[_Port]:
    """Put columns like x2, x1, x0 in the order of their numbers, and leave others as they are."""
    stems: dict[str, int] = {}
    keys = []
    for port in ports:
        match = re.fullmatch(r"(\D*)([0-9]{1,9})\]?", port.name)
        stem, index = (match[1], int(match[2])) if match else (port.name, 0)
        keys.append((stems.setdefault(stem, len(stems)), index))
    return [ports[i] for i in sorted(range(len(ports)), key=keys.__getitem__)]


def _packed(ports: list[_Port]) -> list[int | None]:
    """Join the columns into one number a row, which is None if every cell is."""
    rows: list[int | None] = [None] * len(ports[0].numbers)
    shift = 0
    for port in ports:
        pairs = zip(rows, port.numbers, strict=True)
        rows = [row if number is None else (row or 0) | number << shift for row, number in pairs]
        shift += port.width
    return rows


def _rows(
    inputs: list[_Port], outputs: list[_Port], lines: list[int], source: str
) -> list[int | None]:
    table: dict[int | None, int | None] = {}
    for address, value, line in zip(_packed(inputs), _packed(outputs), lines, strict=True):
        if table.setdefault(address, value) != value:
            raise ExactTError(f"{source}:{line}: address {address} already has another value")
    return [table.get(address) for address in range(max(address or 0 for address in table) + 1)]


def _bit_names(ports: list[_Port]) -> tuple[str, ...]:
    names: list[str] = []
    for port in ports:
        names += [f"{port.name}[{i}]" for i in range(port.width)] if port.width > 1 else [port.name]
    return tuple(names)
