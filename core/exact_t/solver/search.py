"""How hard the solver tries, and on what."""

from concurrent.futures import Executor
from dataclasses import dataclass
from os import PathLike
from typing import TYPE_CHECKING, Literal, get_args

from exact_t.errors import ExactTError
from exact_t.options import EFFORTS, Effort, require_choice, require_count
from exact_t.solver.gpu import require_gpu

if TYPE_CHECKING:
    from exact_t.solver.checkpoints import Checkpoint
    from exact_t.solver.user_library import Library

Device = Literal["cpu", "gpu"]

DEVICES: tuple[Device, ...] = get_args(Device)


@dataclass(frozen=True)
class Search:
    """The effort bounds steps, never seconds, so the executor has no effect on the result."""

    effort: Effort = "default"
    seed: int = 0
    executor: Executor | None = None
    library: "Library | None" = None
    device: Device = "cpu"
    checkpoint: "Checkpoint | None" = None


def checked_search(effort: Effort, seed: int, executor: Executor | None, device: Device) -> Search:
    """Return the search that a user asked for, or say what is wrong with the request."""
    require_choice("effort", effort, EFFORTS)
    require_choice("device", device, DEVICES)
    if executor is not None and not isinstance(executor, Executor):
        raise ExactTError(
            f"executor must be a concurrent.futures.Executor, not {type(executor).__name__} "
            "(for Dask, pass client.get_executor())"
        )
    if device == "gpu":
        require_gpu()
    return Search(effort, require_count("seed", seed), executor, device=device)


def opened_library(library: "Library | str | PathLike[str] | None") -> "Library | None":
    """Return the library that a user gave, or open the one at the path that they gave."""
    if library is None:
        return None
    from exact_t.solver.user_library import Library

    return library if isinstance(library, Library) else Library(library)
