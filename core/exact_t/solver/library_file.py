"""The file format of the shipped library and of the user's: JSON, with one entry to a line."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from exact_t import gf2
from exact_t.errors import ExactTError
from exact_t.options import EFFORTS, Effort
from exact_t.solver.corrections import solves
from exact_t.solver.problem import MODES, Block, Mode, Solution
from exact_t.solver.reduction import concise_block

FORMAT = "exact-t library"
VERSION = 1


@dataclass(frozen=True)
class Entry:
    """A solution of a concise block, and the effort of the search that found it."""

    block: Block
    mode: Mode
    solution: Solution
    effort: Effort


def library_text(entries: Iterable[Entry]) -> str:
    """Return the file that holds these entries."""
    records = [
        {
            "forms": entry.block.forms,
            "mode": entry.mode,
            "parities": entry.solution.parities,
            "proven": entry.solution.proven,
            "effort": entry.effort,
        }
        for entry in entries
    ]
    head = f'"format":"{FORMAT}","version":{VERSION},"sha256":"{_digest(records)}"'
    return "{" + head + ',"entries":[\n' + ",\n".join(map(_compact, records)) + "\n]}\n"


def read_entries(path: Path, check: bool = True) -> list[Entry]:
    """Read a library. With `check`, make sure that each entry's parities compute its block."""
    document = _read_document(path)
    entries = []
    for number, record in enumerate(document["entries"], 1):
        if check and (fault := _find_fault(record)):
            raise _damaged(path, f"entry {number} {fault}")
        entries.append(_entry(record))
    # The digest guards what no quick check can: the claim that an entry is proven.
    if document.get("sha256") != _digest(document["entries"]):
        raise _damaged(path, "its entries do not match their checksum")
    return entries


def _read_document(path: Path) -> dict[str, Any]:
    try:
        document = json.loads(path.read_bytes())
    except OSError as error:
        raise ExactTError(f"{path}: cannot read the library: {error.strerror}") from error
    except json.JSONDecodeError as error:
        raise _damaged(path, f"line {error.lineno} is not JSON") from error
    except (ValueError, RecursionError) as error:
        raise _damaged(path, "it is not JSON") from error
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise ExactTError(f"{path}: not an exact-t library")
    if document.get("version") != VERSION:
        raise ExactTError(
            f"{path}: the library has version {document.get('version')!r:.20}, "
            f"and this exact-t reads version {VERSION}"
        )
    if not isinstance(document.get("entries"), list):
        raise _damaged(path, "it has no list of entries")
    return document


def _find_fault(record: Any) -> str | None:
    match record:
        case {
            "forms": [[*first], *_] as forms,
            "mode": str(mode),
            "parities": list(parities),
            "proven": bool(),
            "effort": str(effort),
        } if mode in MODES and effort in EFFORTS and _are_masks(parities):
            if not all(_is_form(form, len(first)) for form in forms):
                return "has a matrix that is no quadratic form"
        case _:
            return "lacks a field, or has a wrong one"
    entry = _entry(record)
    if concise_block(entry.block)[0] != entry.block:
        return "has a qubit that it does not need"
    if not solves(entry.block, entry.solution.parities, entry.mode):
        return "does not compute its block"
    return None


def _are_masks(values: Any) -> bool:
    return isinstance(values, list) and all(type(value) is int and value >= 0 for value in values)


def _is_form(rows: Any, n: int) -> bool:
    return (
        _are_masks(rows)
        and not any(row >> n or row >> i & 1 for i, row in enumerate(rows))
        and gf2.transpose(rows, n) == rows
    )


def _entry(record: dict[str, Any]) -> Entry:
    block = Block(len(record["forms"][0]), tuple(map(tuple, record["forms"])))
    solution = Solution(tuple(record["parities"]), record["proven"])
    return Entry(block, record["mode"], solution, record["effort"])


def _compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), sort_keys=True)


def _digest(records: list[Any]) -> str:
    return hashlib.sha256(_compact(records).encode()).hexdigest()


def _damaged(path: Path, cause: str) -> ExactTError:
    return ExactTError(f"{path}: the library is damaged, and was left as it is: {cause}")
