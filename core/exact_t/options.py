"""What a user can ask of a synthesis, checked once."""

from dataclasses import dataclass
from numbers import Integral
from typing import Literal, get_args

from exact_t.errors import ExactTError

Contract = Literal["xor", "clean", "phase", "compute"]
Effort = Literal["fast", "default", "high"]

CONTRACTS: tuple[Contract, ...] = get_args(Contract)
EFFORTS: tuple[Effort, ...] = get_args(Effort)


@dataclass(frozen=True)
class Options:
    """The options of `synthesize`, which documents them."""

    oracle: Contract = "xor"
    measure: bool = False
    effort: Effort = "default"
    max_ancillas: int | None = None
    seed: int = 0
    resynthesis: bool = True

    def __post_init__(self) -> None:
        require_choice("oracle", self.oracle, CONTRACTS)
        require_choice("effort", self.effort, EFFORTS)
        require_choice("measure", self.measure, (False, True))
        require_choice("resynthesis", self.resynthesis, (False, True))
        object.__setattr__(self, "seed", require_count("seed", self.seed))
        if self.max_ancillas is not None:
            budget = require_count("max_ancillas", self.max_ancillas)
            object.__setattr__(self, "max_ancillas", budget)
        if self.measure and self.oracle == "compute":
            raise ExactTError(
                "a 'compute' oracle is undone by its inverse, so it cannot measure: "
                "use 'clean' or 'xor' with measure"
            )


def require_choice(name: str, value: object, choices: tuple[object, ...]) -> None:
    """Refuse a value that is not one of the choices."""
    if value not in choices:
        raise ExactTError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")


def require_count(name: str, value: object, least: int = 0) -> int:
    """Return the value as an int, or refuse it if it is no whole number of at least `least`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise ExactTError(f"{name} must be a whole number of at least {least}, not {value!r}")
    return int(value)
