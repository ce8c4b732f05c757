"""How hard the solver tries, and on what."""

from concurrent.futures import Executor
from dataclasses import dataclass

from exact_t.options import Effort


@dataclass(frozen=True)
class Search:
    """The effort bounds steps, never seconds, so the executor has no effect on the result."""

    effort: Effort = "default"
    seed: int = 0
    executor: Executor | None = None
