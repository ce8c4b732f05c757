"""The header and the cells of a CSV file, as a spreadsheet or a person saves it."""

import csv
import io
import re
from typing import NamedTuple

from exact_t.errors import ExactTError
from exact_t.formats.tables import MAX_ROWS, spelled_number
from exact_t.logic.limits import quoted, require_within

UNSPECIFIED = ("", "-", "?", "null", "none", "nan", "na", "n/a")

_MAX_CELLS = 32 * MAX_ROWS
_NOTES = re.compile(r"(note|comment|remark|description|label|name)s?", re.IGNORECASE)
_WORDS = {"true": 1, "false": 0}
_HEXADECIMAL = re.compile(r"[0-9a-f]+")
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]?$)|//")  # but not a spreadsheet's #N/A or #REF!


class Column(NamedTuple):
    """A header, or "" if there is none, and the cells under it in lower case."""

    name: str
    cells: list[str]


class _Row(NamedTuple):
    line: int
    cells: list[str]  # without the empty ones at the end


def read_columns(text: str, source: str) -> tuple[list[Column], list[int]]:
    """Return the columns that hold data, and the line of each row. Empty rows are skipped."""
    rows = _rows(text, source)
    start = _first_data_row(rows)
    data = rows[start:]
    if not data:
        raise ExactTError(f"{source}: there are no rows of numbers")
    width = max(len(row.cells) for row in data)
    header = rows[start - 1].cells if start else []
    if len(header) < width or (width == 1 and len(header) > 2):
        header = []  # a title
    width = max(width, len(header))
    require_within("cells", width * len(data), _MAX_CELLS, source)
    columns = [
        Column(name, [row.cells[i].lower() if i < len(row.cells) else "" for row in data])
        for i, name in enumerate(header or [""] * width)
    ]
    kept = [column for column in columns if any(column.cells) and not _NOTES.fullmatch(column.name)]
    return kept or columns, [row.line for row in data]


def _rows(text: str, source: str) -> list[_Row]:
    require_within("lines", text.count("\n"), 4 * MAX_ROWS, source)
    declared = re.match(r'"?sep=([^\n"])"?\n', text)
    delimiter = declared[1] if declared else _delimiter(text)
    require_within("cells", text.count(delimiter), _MAX_CELLS, source)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows = []
    try:
        for record in reader:
            cells = [cell.strip().removeprefix("'") for cell in record]
            while cells and not cells[-1]:
                cells.pop()
            if cells and not _COMMENT.match(cells[0]) and not cells[0].startswith("sep="):
                rows.append(_Row(reader.line_num, cells))
    except csv.Error as error:
        raise ExactTError(f"{source}:{reader.line_num}: {error}") from None
    return rows


def _delimiter(text: str) -> str:
    """Return the first sign that half the lines of data have."""
    lines = re.findall(r"(?m)^[^\w\n#]*+[0-9].*", text[-100_000:])
    for sign in ";\t|, ":
        if lines and 2 * sum(sign in line.strip() for line in lines) >= len(lines):
            return sign
    return ";" if ";" in text and "," not in text else ","


def _first_data_row(rows: list[_Row]) -> int:
    """Skip the titles and the header. A row that may be mistyped data is kept, to be refused."""
    start = 0
    for i, row in enumerate(rows):
        cells = [cell.lower() for cell in row.cells if cell]
        if all(map(_looks_numeric, cells)) or _is_hexadecimal_data(cells, rows, i):
            break
        if not any(map(_looks_numeric, cells)):
            start = i + 1
    return start


def _looks_numeric(cell: str) -> bool:
    return cell in (*UNSPECIFIED, *_WORDS) or bool(re.fullmatch(r"([-+.(]?\d|[#$=]|&h)\S*", cell))


def _is_hexadecimal_data(cells: list[str], rows: list[_Row], i: int) -> bool:
    """Tell a first row like `ff` from a header like `a,b,f`."""
    if not all(map(_HEXADECIMAL.fullmatch, cells)):
        return False
    below = [cell.lower() for row in rows[i + 1 : i + 257] for cell in row.cells]
    aligned = len({len(cell) for cell in cells + below}) == 1 and len(cells[0]) > 1
    return aligned or any(map(_is_bare_hexadecimal, below))


def _is_bare_hexadecimal(cell: str) -> bool:
    return bool(_HEXADECIMAL.fullmatch(cell)) and spelled_number(cell) is None


def column_numbers(columns: list[Column], lines: list[int], source: str) -> list[list[int | None]]:
    """Return the numbers of each column. Refuse one whose base is in doubt."""
    binary = _counts_in_binary(columns[0].cells)
    hexadecimal = any(_is_bare_hexadecimal(cell) for column in columns for cell in column.cells)
    numbers = []
    for column in columns:
        base = _base(column, binary, hexadecimal)
        cells = zip(column.cells, lines, strict=True)
        numbers.append([_number(cell, base, f"{source}:{line}") for cell, line in cells])
    return numbers


def _counts_in_binary(cells: list[str]) -> bool:
    count = (f"{i:b}".lstrip("0") for i in range(len(cells)))
    return len(cells) > 2 and all(a.lstrip("0") == b for a, b in zip(cells, count, strict=True))


def _base(column: Column, binary_file: bool, hexadecimal_file: bool) -> int | None:
    """Return the base of the cells that do not mark theirs, or None if it is in doubt."""
    words = re.findall(r"[a-z]+", column.name.lower())
    for base, names in ((16, "hex hexadecimal"), (2, "bin binary"), (10, "dec decimal")):
        if set(words) & set(names.split()):
            return base
    cells = [cell for cell in column.cells if cell not in UNSPECIFIED]
    aligned = len(set(map(len, cells))) == 1 and all(map(_HEXADECIMAL.fullmatch, cells))
    if aligned and any(map(_is_bare_hexadecimal, cells)):
        return 16
    if not any(cell.strip("01") for cell in cells):
        if binary_file:
            return 2
        if any(cell.startswith("0") and cell != "0" for cell in cells):
            return None
    return None if hexadecimal_file else 10


def _number(cell: str, base: int | None, place: str) -> int | None:
    if cell in UNSPECIFIED or cell in _WORDS:
        return _WORDS.get(cell)
    digits = re.sub(r"[.,]00?$", "", cell)  # 1.000 may be a thousand
    number = spelled_number(digits)
    if base == 16 and _HEXADECIMAL.fullmatch(digits):
        number = spelled_number(f"0x{digits}")
    elif base == 2 and digits.isdigit():
        number = spelled_number(f"0b{digits}")
    elif base is None and (_is_bare_hexadecimal(digits) or (digits.isdigit() and digits[1:])):
        fix = "write 0x or 0b before each number, or hex, bin or dec in the header"
        raise ExactTError(f"{place}: the base of {quoted(cell)} is not clear: {fix}")
    if number is None:
        raise ExactTError(f"{place}: expected a whole number of at least 0, not {quoted(cell)}")
    return number
