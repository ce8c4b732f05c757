"""What the readers of tables share: the spelling of a row, and the checks on a table."""

import re
from collections.abc import Iterable, Sequence

from exact_t.errors import ExactTError
from exact_t.logic.function import MAX_TABLE_INPUTS, MAX_TABLE_OUTPUTS, BooleanFunction

MAX_ROWS = 1 << MAX_TABLE_INPUTS

_BASES = {
    re.compile(r"\+?([0-9]+)"): 10,
    re.compile(r"(?:0x|\$|&h)([0-9a-f]+)"): 16,
    re.compile(r"([0-9][0-9a-f]*)h"): 16,
    re.compile(r"0b([01]+)"): 2,
    re.compile(r"0o([0-7]+)"): 8,
}


def spelled_number(word: str) -> int | None:
    """Read a number in decimal, or in the base that it marks. Return None if it is none.

    >>> [spelled_number(word) for word in ("31", "0x1F", "1Fh", "0b11111", "1F")]
    [31, 31, 31, 31, None]
    """
    if len(word) <= MAX_TABLE_OUTPUTS + 2:
        for pattern, base in _BASES.items():
            if match := pattern.fullmatch(word.lower()):
                return int(match[1], base)
    return None


def table_function(
    source: str, rows: Iterable[int | None], n_in: int | None = None, n_out: int | None = None
) -> BooleanFunction:
    """Make the function of a table, with the name of the file on any error."""
    try:
        return BooleanFunction.from_table(rows, n_in, n_out)
    except ExactTError as error:
        raise ExactTError(f"{source}: {error}") from None


def rows_of_columns(columns: Sequence[int], unspecified: int, n_in: int) -> tuple[int | None, ...]:
    """Return the rows, given the truth table of each output and of the unspecified rows.

    >>> rows_of_columns([0b0110, 0b0100], 0b1000, 2)
    (0, 1, 3, None)
    """
    texts = [f"{column:0{1 << n_in}b}"[::-1] for column in (unspecified, *reversed(columns))]
    rows = ("".join(digits) for digits in zip(*texts, strict=True))
    return tuple(None if row[0] == "1" else int(row, 2) for row in rows)
