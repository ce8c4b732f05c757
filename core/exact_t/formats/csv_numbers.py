"""The numbers in the columns of a CSV file."""

import re
from decimal import Decimal
from typing import NamedTuple

from exact_t.errors import ExactTError
from exact_t.formats.tables import spelled_number
from exact_t.logic.limits import quoted

HEXADECIMAL = re.compile(r"[0-9a-f]+")

_UNSPECIFIED = ("", "-", "?", "null", "none", "nan", "na", "n/a")
_WORDS = {"true": 1, "false": 0}
_NUMERIC = re.compile(r"([-+.(]?\d|[#$=]|&h|[-+]?inf(inity)?$)\S*")
_SCIENTIFIC = re.compile(r"[0-9](\.[0-9]{1,30})?e\+[0-9]{1,2}")


class Column(NamedTuple):
    """A header, or "" if there is none, and the cells under it in lower case."""

    name: str
    cells: list[str]


def looks_numeric(cell: str) -> bool:
    """Say whether a cell is a number, or a failed attempt at one."""
    return cell in _UNSPECIFIED or cell in _WORDS or bool(_NUMERIC.fullmatch(cell))


def is_bare_hexadecimal(cell: str) -> bool:
    """Say whether a cell is a number only if it is read in base 16."""
    return bool(HEXADECIMAL.fullmatch(cell)) and spelled_number(cell) is None


def column_numbers(columns: list[Column], lines: list[int], source: str) -> list[list[int | None]]:
    """Return the numbers of each column. Refuse one whose base is in doubt."""
    binary = _counts_in_binary(columns[0].cells)
    hexadecimal = any(is_bare_hexadecimal(cell) for column in columns for cell in column.cells)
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
    cells = [cell for cell in column.cells if cell not in _UNSPECIFIED]
    aligned = len(set(map(len, cells))) == 1 and all(map(HEXADECIMAL.fullmatch, cells))
    if aligned and any(map(is_bare_hexadecimal, cells)):
        return 16
    if not any(cell.strip("01") for cell in cells):
        if binary_file:
            return 2
        if any(cell.startswith("0") and cell != "0" for cell in cells):
            return None
    return None if hexadecimal_file else 10


def _number(cell: str, base: int | None, place: str) -> int | None:
    if cell in _UNSPECIFIED or cell in _WORDS:
        return _WORDS.get(cell)
    digits = _without_fraction(cell)
    number = spelled_number(digits)
    if base == 16 and HEXADECIMAL.fullmatch(digits):
        number = spelled_number(f"0x{digits}")
    elif base == 2 and digits.isdigit():
        number = spelled_number(f"0b{digits}")
    elif base is None and (is_bare_hexadecimal(digits) or (digits.isdigit() and digits[1:])):
        fix = "write 0x or 0b before each number, or hex, bin or dec in the header"
        raise ExactTError(f"{place}: the base of {quoted(cell)} is not clear: {fix}")
    if number is None:
        raise ExactTError(f"{place}: expected a whole number of at least 0, not {quoted(cell)}")
    return number


def _without_fraction(cell: str) -> str:
    """Turn 12.0 and 1.2e+01 into 12. But 1.000 may be a thousand, and 1.2e+05 may be rounded."""
    if _SCIENTIFIC.fullmatch(cell):
        number = Decimal(cell)
        if int(number.as_tuple().exponent) <= 0 and number == int(number) < 1 << 53:
            return str(int(number))
    return re.sub(r"[.,]00?$", "", cell)
