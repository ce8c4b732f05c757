"""How hard the solver tries, and on what."""

from concurrent.futures import Executor
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, get_args

from exact_t.options import Effort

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
