"""What a check found."""

from dataclasses import dataclass
from typing import Literal

Status = Literal["proven", "sampled", "refuted", "undecided"]


@dataclass(frozen=True)
class Verdict:
    """The result of a check. It is true if the status is `proven` or `sampled`.

    - `proven`: the circuit is right on every input, for every measurement outcome.
    - `sampled`: it is right on every input that was tried.
    - `refuted`: it is wrong on the packed input `counterexample`.
    - `undecided`: it could not be followed on any input.

    >>> bool(Verdict("sampled", "path sum", "right on 1,024 inputs"))
    True
    """

    status: Status
    method: str
    reason: str
    counterexample: int | None = None

    def __bool__(self) -> bool:
        return self.status in ("proven", "sampled")

    def __str__(self) -> str:
        return f"{self.status} ({self.method}): {self.reason}"


def refuted(method: str, fault: str, x: int, other: int | None = None) -> Verdict:
    """Return the verdict for a fault that shows on the input x, perhaps only beside another."""
    beside = "" if other is None or other == x else f" against input {other:#x}"
    return Verdict("refuted", method, f"{fault}, on input {x:#x}{beside}", x)
