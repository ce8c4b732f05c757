"""The XAGs that resynthesis proposes for a function."""

from collections.abc import Iterator

from exact_t.logic.function import BooleanFunction
from exact_t.logic.xag import Xag
from exact_t.options import Options

MAX_TABLE_INPUTS = 12


def propose_xags(f: BooleanFunction, options: Options) -> Iterator[Xag]:
    """Yield a few XAGs that equal the function on every address that occurs."""
    if f.table is not None and f.n_in <= MAX_TABLE_INPUTS:
        yield f.xag.cleaned()
