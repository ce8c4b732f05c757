"""Tables in JSON: a list of rows, or an object with `table` and perhaps `n_in` and `n_out`."""

import json
from typing import Any

from exact_t.errors import ExactTError
from exact_t.formats.tables import MAX_ROWS, spelled_number, table_function
from exact_t.logic.function import BooleanFunction
from exact_t.logic.limits import quoted, require_within

_KEYS = ("table", "n_in", "n_out")


def parse_json_table(text: str, source: str) -> BooleanFunction:
    """Read a table. Other keys are left alone."""
    require_within("rows and other values", text.count(","), 2 * MAX_ROWS, source)
    document = _load(text, source)
    fields = document if isinstance(document, dict) else {"table": document}
    for key in fields:
        meant = key.strip().lower().replace("-", "_").replace(" ", "_")
        if key not in _KEYS and meant in (*_KEYS, "nin", "nout"):
            raise ExactTError(f"{source}: key {quoted(key)} must be one of {', '.join(_KEYS)}")
    if not isinstance(fields.get("table"), list):
        raise ExactTError(f'{source}: expected a list of rows, or an object with one as "table"')
    rows = [_whole(row, f"{source}: row {i}") for i, row in enumerate(fields["table"])]
    n_in, n_out = (_whole(fields.get(key), f"{source}: {key}") for key in ("n_in", "n_out"))
    return table_function(source, rows, n_in, n_out)


def _load(text: str, source: str) -> Any:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        for key in _KEYS:
            if sum(name == key for name, _ in pairs) > 1:
                raise ExactTError(f"{source}: key {key!r} is given twice")
        return dict(pairs)

    try:
        return json.loads(text, object_pairs_hook=unique)
    except json.JSONDecodeError as error:
        place = f"{source}:{error.lineno}"
        raise ExactTError(f"{place}: not JSON at column {error.colno}: {error.msg}") from None
    except RecursionError:
        raise ExactTError(f"{source}: lists or objects are nested too deeply") from None
    except ValueError:
        raise ExactTError(f"{source}: a number has too many digits") from None


def _whole(value: object, place: str) -> int | None:
    """Accept 3, 3.0, "3" and "0x3". A larger float may have lost bits, and "011" may be binary."""
    number = value
    if isinstance(value, float) and value.is_integer() and value < 1 << 53:
        number = int(value)
    elif isinstance(value, str):
        word = value.strip()
        if word.isdigit() and word.startswith("0") and word != "0":
            raise ExactTError(f"{place}: {quoted(value)} has no clear base: start it with 0b or 0x")
        number = spelled_number(word)
    if value is None or (isinstance(number, int) and number >= 0):
        return None if number is None else int(number)  # type: ignore[call-overload]
    raise ExactTError(f"{place} must be a whole number of at least 0, not {quoted(value)}")
