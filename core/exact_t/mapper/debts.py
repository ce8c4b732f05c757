"""The debts of dirty blocks, merged so that their T gates cancel."""

import heapq
from collections.abc import Mapping, Sequence

from exact_t.mapper.sum_gates import Point

_RECENT = 8
_LIGHTEST = 4
_ANCHORS = 6
_MOST_SHIFT_WIRES = 64


class Debts:
    """Phases still to be applied, on parities that no target is part of.

    A dirty block is the same gate when one parity is added to all of its points. So each block
    can be moved until a point of its debt meets one that is already owed: 7 T and 7 T make 13.
    """

    def __init__(self) -> None:
        self.phases: dict[int, int] = {}
        self._odd: dict[int, None] = {}  # without constants, oldest first
        self._by_weight: list[tuple[int, int]] = []

    @property
    def t_count(self) -> int:
        """The number of T gates that settle the debts."""
        return len(self._odd)

    def owe(self, phases: Mapping[int, int]) -> None:
        """Add ω^eighths on each parity."""
        for parity, eighths in phases.items():
            self.phases[parity] = self.phases.get(parity, 0) + eighths
            key = parity & ~1
            if eighths % 2 and key:
                if key in self._odd:
                    del self._odd[key]
                else:
                    self._odd[key] = None
                    heapq.heappush(self._by_weight, (key.bit_count(), key))

    def take_on(self, points: Sequence[Point]) -> list[Point]:
        """Move a block's points to where its debt costs least, owe that debt, and return them."""
        shift = self.best_shift([parity for parity, _ in points])
        moved = [(parity ^ shift, sign) for parity, sign in points]
        for parity, sign in moved:
            self.owe({parity: -sign})
        return moved

    def best_shift(self, parities: Sequence[int]) -> int:
        """Return the parity to add to these so that most of them are free or already owed."""
        keys = [parity & ~1 for parity in parities]
        recent = [key for key, _ in zip(reversed(self._odd), range(_RECENT), strict=False)]
        shifts = {owed ^ key for owed in recent + self._lightest() for key in keys[:_ANCHORS]}

        def cost(shift: int) -> tuple[int, int, int]:
            moved = [key ^ shift for key in keys]
            added = sum([-1 if key in self._odd else key != 0 for key in moved])
            return added, shift.bit_count(), shift

        return min([0, *(s for s in shifts if s.bit_count() <= _MOST_SHIFT_WIRES)], key=cost)

    def _lightest(self) -> list[int]:
        found: list[tuple[int, int]] = []
        while self._by_weight and len(found) < _LIGHTEST:
            entry = heapq.heappop(self._by_weight)
            if entry[1] in self._odd and entry not in found:
                found.append(entry)
        for entry in found:
            heapq.heappush(self._by_weight, entry)
        return [key for _, key in found]
