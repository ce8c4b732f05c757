"""The Boolean values that a path sum computes with: lanes of samples, or symbols.

A value is a Boolean function of the inputs. It is held in an integer, and `^` adds two of them.
"""

from typing import Protocol, Self


class Weight(Protocol):
    """A sum Σ kᵢ·aᵢ mod 8 of values aᵢ. `total` is Σ kᵢ."""

    total: int

    def add(self, k: int, value: int) -> None:
        """Add k times a value, for k from 1 to 7."""

    def absorb(self, other: Self) -> None:
        """Add another sum."""

    def shift(self, value: int) -> None:
        """Replace each aᵢ by aᵢ ⊕ value."""

    def mark(self) -> None:
        """Note that an H opens a block here. It does not change the sum."""

    def bit0(self) -> int:
        """Return the lowest bit of the sum."""

    def bit1(self) -> int:
        """Return the second bit of the sum."""

    def bit2(self) -> int:
        """Return the third bit of the sum."""


class Algebra(Protocol):
    """Where values come from. `one` is the constant 1."""

    one: int

    def weight(self) -> Weight:
        """Return an empty sum."""

    def constant(self, value: int) -> int | None:
        """Return 0 or 1 if the value is known to be that constant."""

    def fresh(self, outcome: bool) -> int:
        """Return a new independent bit: a measurement outcome, or the start of a free qubit."""
