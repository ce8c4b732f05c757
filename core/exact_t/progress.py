"""A progress bar on long work, shown only at a terminal."""

import sys
from collections.abc import Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")

QUIET_SECONDS = 1.0


def progress(items: Iterable[Item], description: str, total: int | None = None) -> Iterator[Item]:
    """Yield the items. Once that has taken a second, a terminal shows a bar until it is over."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield from items
        return
    from tqdm import tqdm

    with tqdm(items, desc=description, total=total, delay=QUIET_SECONDS, leave=False) as bar:
        yield from bar
