"""`.tt` and `.truth`: one line for each output, with one character for each row."""

import re

from exact_t.errors import ExactTError
from exact_t.formats.tables import MAX_ROWS, rows_of_columns, table_function
from exact_t.formats.text import worded_lines
from exact_t.logic.function import MAX_TABLE_OUTPUTS, BooleanFunction
from exact_t.logic.limits import quoted, require_within

_ONES = str.maketrans("-", "0")
_FREE = str.maketrans("1-", "01")


def parse_truth_columns(text: str, source: str, last_row_first: bool) -> BooleanFunction:
    """Read the columns. A row is unspecified if it is `-` in every one."""
    columns: list[int] = []
    unspecified, n_rows = -1, 0
    for line, words in worded_lines(text):
        place = f"{source}:{line}"
        digits = _digits(" ".join(words), place, last_row_first)
        n_rows = n_rows or len(digits)
        if len(digits) != n_rows:
            raise ExactTError(f"{place}: this output has {len(digits)} rows, the first {n_rows}")
        if n_rows < 2 or n_rows.bit_count() != 1:
            cause = f"a line holds one output on 2, 4, 8, ... rows, not on {n_rows}"
            raise ExactTError(f"{place}: {cause}")
        columns.append(int(digits.translate(_ONES), 2))
        unspecified &= int(digits.translate(_FREE), 2)
        require_within("outputs of a table", len(columns), MAX_TABLE_OUTPUTS, place)
    if not columns:
        raise ExactTError(f"{source}: there are no outputs")
    n_in = n_rows.bit_length() - 1
    return table_function(source, rows_of_columns(columns, unspecified, n_in), n_in, len(columns))


def _digits(word: str, place: str, last_row_first: bool) -> str:
    """Return a column with its last row first."""
    digits = word.lower().replace("_", "")
    require_within("rows", len(digits), MAX_ROWS, place)
    if digits.startswith("0x"):
        if not (last_row_first and re.fullmatch(r"0x[0-9a-f]+", digits)):
            cause = "only a .truth file holds hexadecimal, as in 0xE8"
            raise ExactTError(f"{place}: cannot read {quoted(word)}: {cause}")
        require_within("rows", 4 * (len(digits) - 2), MAX_ROWS, place)
        return f"{int(digits, 16):0{4 * (len(digits) - 2)}b}"
    if stray := re.search(r"[^01-]", digits):
        raise ExactTError(f"{place}: expected only 0, 1 and -, not {stray[0]!r}")
    return digits if last_row_first else digits[::-1]
