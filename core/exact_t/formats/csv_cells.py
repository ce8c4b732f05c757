"""The header and the cells of a CSV file, as a spreadsheet or a person saves it."""

import csv
import io
import re
from itertools import pairwise
from typing import NamedTuple

from exact_t.errors import ExactTError
from exact_t.formats.csv_numbers import HEXADECIMAL, Column, is_bare_hexadecimal, looks_numeric
from exact_t.formats.tables import MAX_ROWS
from exact_t.logic.limits import quoted, require_within

INPUT_NAME = re.compile(r"(x|in|input|addr|address|index|idx|row)(?![a-z])", re.IGNORECASE)
OUTPUT_NAME = re.compile(r"(y|f|out|output|val|values?|data|result)(?![a-z])", re.IGNORECASE)

_MAX_CELLS = 32 * MAX_ROWS
_NOTES = re.compile(r"(note|comment|remark|description|label|name)s?", re.IGNORECASE)
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]?$)|//")  # but not a spreadsheet's #N/A or #REF!


class _Row(NamedTuple):
    line: int
    cells: list[str]  # without the empty ones at the end; none for a line of just ""


def read_columns(text: str, source: str) -> tuple[list[Column], list[int]]:
    """Return the columns that hold data, and the line of each row. Empty rows are skipped."""
    rows = _rows(text, source)
    start = _first_data_row(rows)
    data = [row for row in rows[start:] if row.cells]
    if not data:
        raise ExactTError(f"{source}: there are no rows of numbers")
    width = max(len(row.cells) for row in data)
    header = rows[start - 1].cells if start else []
    if len(header) < width or (width == 1 and len(header) > 2):
        header = []  # a title
    width = max(width, len(header))
    require_within("cells", width * len(data), _MAX_CELLS, source)
    if len(data) == 1 and width > 2 and not header:  # a list, across
        return [Column("", [cell.lower() for cell in data[0].cells])], [data[0].line] * width
    if width == 1:
        _refuse_doubtful_list(rows[start - 1] if start else None, rows[start:], source)
    columns = [
        Column(name, [row.cells[i].lower() if i < len(row.cells) else "" for row in data])
        for i, name in enumerate(header or [""] * width)
        if not _NOTES.fullmatch(name) or width == 1
    ]
    for column in columns:
        if column.name and not any(column.cells):
            raise ExactTError(f"{source}:{data[0].line}: column {quoted(column.name)} is empty")
    if not (columns := [column for column in columns if any(column.cells)]):
        raise ExactTError(f"{source}: there are only notes, and no column of numbers")
    return columns, [row.line for row in data]


def _refuse_doubtful_list(heading: _Row | None, rows: list[_Row], source: str) -> None:
    """In a list without addresses, a row that is wrongly skipped or kept moves all after it."""
    lines = [row.line for row in rows]
    doubts = [row.line for row in rows if not row.cells]
    if len(rows).bit_count() != 1 or (lines[-1] - lines[0] + 1).bit_count() == 1:
        doubts += [line + 1 for line, after in pairwise(lines) if after > line + 1]
    if doubts:
        cause = "is this line an unspecified row? Write - if it is, and remove it if not"
        raise ExactTError(f"{source}:{min(doubts)}: {cause}")
    one_over = len(rows) > 3 and (len(rows) - 1).bit_count() == 1
    if one_over and re.fullmatch(r"-|[a-fA-F]+", rows[0].cells[0]):
        cause = "is this line row 0? If it is, write null for -, and 0x before a number"
        raise ExactTError(f"{source}:{lines[0]}: {cause}")
    one_short = (len(rows) + 1).bit_count() == 1
    if heading and one_short and not OUTPUT_NAME.match(heading.cells[0]):
        cause = "is this line row 0? If not, put the header 'value' directly above the numbers"
        raise ExactTError(f"{source}:{heading.line}: {cause}")


def _rows(text: str, source: str) -> list[_Row]:
    require_within("lines", text.count("\n"), 4 * MAX_ROWS, source)
    declared = re.match(r'"?sep=([^\n"])"?\n', text)
    delimiter = declared[1] if declared else _delimiter(text)
    require_within("cells", text.count(delimiter), _MAX_CELLS, source)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    empty_cells = {
        number for number, line in enumerate(io.StringIO(text), 1) if line.strip() == '""'
    }
    rows = []
    try:
        for record in reader:
            cells = [cell.strip().removeprefix("'") for cell in record]
            while cells and not cells[-1]:
                cells.pop()
            if cells and not _COMMENT.match(cells[0]) and not cells[0].startswith("sep="):
                rows.append(_Row(reader.line_num, cells))
            elif reader.line_num in empty_cells:
                rows.append(_Row(reader.line_num, []))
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
        if not cells:
            continue
        if all(map(looks_numeric, cells)) or _is_hexadecimal_data(cells, rows, i):
            break
        if not any(map(looks_numeric, cells)):
            start = i + 1
    return start


def _is_hexadecimal_data(cells: list[str], rows: list[_Row], i: int) -> bool:
    """Tell a first row like `ff` from a header like `a,b,f`."""
    if not all(map(HEXADECIMAL.fullmatch, cells)):
        return False
    below = [cell.lower() for row in rows[i + 1 : i + 257] for cell in row.cells]
    aligned = len({len(cell) for cell in cells + below}) == 1 and len(cells[0]) > 1
    return aligned or any(map(is_bare_hexadecimal, below))
