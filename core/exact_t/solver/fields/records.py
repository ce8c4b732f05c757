"""The stored answers for the standard blocks, each with the search that finds it again."""

import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path
from typing import Literal, get_args

from exact_t.errors import ExactTError
from exact_t.solver.corrections import solves
from exact_t.solver.fields.triples import split, standard_block
from exact_t.solver.problem import Block, Product

VERSION = 1
PATH = Path(__file__).with_name("records.json")

# What a record holds: the products of a scheme, or the parities for one mode.
Kind = Literal["products", "dirty", "clean", "relative"]
KINDS: tuple[Kind, ...] = get_args(Kind)


@dataclass(frozen=True)
class Record:
    """An answer for GF(2^degree), found by `method` from `seed`.

    A product (a, b, targets) is packed as a + b·2^(2·degree) + targets·2^(4·degree).
    """

    degree: int
    kind: Kind
    method: str
    seed: int
    words: tuple[int, ...]

    def is_right(self) -> bool:
        """Say whether the words compute the standard block."""
        block = standard_block(self.degree)
        if self.kind != "products":
            return solves(block, self.words, self.kind)
        return not max(self.words, default=0) >> 5 * self.degree and block == Block.from_products(
            block.n_in, block.n_out, unpack_products(self.words, self.degree)
        )


def pack_products(products: Iterable[Product], degree: int) -> list[int]:
    """Return the words of a scheme."""
    return [a | b << 2 * degree | targets << 4 * degree for a, b, targets in products]


def unpack_products(words: Iterable[int], degree: int) -> list[Product]:
    """Return the scheme of some words."""
    return [split(word, 2 * degree) for word in words]


@cache
def stored_words(degree: int, kind: Kind) -> tuple[int, ...] | None:
    """Return a stored answer, checked on first use, or None if there is none."""
    record = stored_records().get((degree, kind))
    if record and not record.is_right():
        raise ExactTError(
            f"the stored {kind} answer for GF(2^{degree}) is wrong: reinstall exact-t"
        )
    return record.words if record else None


@cache
def stored_records() -> dict[tuple[int, Kind], Record]:
    """Return the records that ship with the package, by degree and kind, unchecked."""
    return {(record.degree, record.kind): record for record in read_records(PATH)}


def read_records(path: Path) -> list[Record]:
    """Read what `format_records` writes."""
    try:
        document = json.loads(path.read_bytes())
        if document["version"] != VERSION:
            raise ExactTError(f"{path}: version {document['version']!r} is not {VERSION}")
        return [_record(**entry) for entry in document["records"]]
    except OSError as error:
        raise ExactTError(f"{path}: cannot be read ({error.strerror})") from None
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise ExactTError(f"{path}: not a file of field records ({error})") from None


def _record(degree: int, kind: Kind, method: str, seed: int, words: str) -> Record:
    if kind not in KINDS:
        raise ValueError(f"unknown kind {kind!r}")
    return Record(int(degree), kind, method, seed, tuple(int(word, 16) for word in words.split()))


def format_records(records: Iterable[Record]) -> str:
    """Return JSON with one record a line, and its words in hexadecimal."""
    lines = (
        json.dumps({**asdict(record), "words": " ".join(f"{word:x}" for word in record.words)})
        for record in sorted(records, key=lambda r: (r.degree, KINDS.index(r.kind)))
    )
    return f'{{"version": {VERSION}, "records": [\n' + ",\n".join(lines) + "\n]}\n"
