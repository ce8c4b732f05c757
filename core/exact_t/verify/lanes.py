"""Values as integers with one bit, a *lane*, for each input that is tried."""

from collections.abc import Sequence
from random import Random
from typing import Self

from exact_t import gf2
from exact_t.logic import truth_tables
from exact_t.logic.function import BooleanFunction

MAX_SUSPECTS = 4
GROUP = 32  # Sampled lanes share their measurement outcomes in groups of this size.


class OutOfLanesError(Exception):
    """The circuit multiplies more parameters than there are lanes to try them on."""


class LaneWeight:
    """A counter mod 8 in each lane, as three bit planes."""

    __slots__ = ("high", "low", "middle", "total")

    def __init__(self) -> None:
        self.total = self.low = self.middle = self.high = 0

    def add(self, k: int, value: int) -> None:
        self.total += k
        if not value:
            return
        if k == 7:
            self.low ^= value
            borrow = self.low & value
            self.middle ^= borrow
            self.high ^= self.middle & borrow
            return
        if k & 1:
            carry = self.low & value
            self.low ^= value
            self.high ^= self.middle & carry
            self.middle ^= carry
        if k & 2:
            self.high ^= self.middle & value
            self.middle ^= value
        if k & 4:
            self.high ^= value

    def absorb(self, other: Self) -> None:
        carry, middle = self.low & other.low, self.middle ^ other.middle
        self.high ^= other.high ^ self.middle & other.middle ^ middle & carry
        self.middle = middle ^ carry
        self.low ^= other.low
        self.total += other.total

    def shift(self, value: int) -> None:
        # Where the value is 1, W becomes total − W, which is ~W + total + 1.
        total = self.total
        self.low ^= value
        self.middle ^= value
        self.high ^= value
        self.add(total + 1 & 7, value)
        self.total = total

    def mark(self) -> None:
        pass

    def bit0(self) -> int:
        return self.low

    def bit1(self) -> int:
        return self.middle

    def bit2(self) -> int:
        return self.high


class Lanes:
    """Some inputs of a function. `signals` holds 0, the inputs and the outputs, lane by lane.

    Each run of `group` lanes has the same measurement outcomes.
    """

    weight = LaneWeight

    def __init__(self, n_lanes: int, inputs: list[int], outputs: list[int], group: int) -> None:
        self.n_lanes = n_lanes
        self.one = (1 << n_lanes) - 1
        self.inputs = inputs
        self.signals = [0, *inputs, *outputs]
        self.group = group
        self.suspects: list[int] = []  # Inputs on which a rule first failed.

    def constant(self, value: int) -> int | None:
        if not value or value == self.one:
            return value & 1
        if len(self.suspects) < MAX_SUSPECTS:
            self.suspects += [self.input_of(gf2.lowest_bit(v)) for v in (value, ~value)]
        return None

    def fresh(self, outcome: bool) -> int:
        raise OutOfLanesError

    def input_of(self, lane: int) -> int:
        """Return the packed input of a lane."""
        return sum((column >> lane & 1) << i for i, column in enumerate(self.inputs))

    def differing_lanes(self, value: int) -> list[int]:
        """Return two lanes of one group that differ, the rarer kind first, if there are any."""
        group = (1 << self.group) - 1
        steps = (value ^ value >> 1) & self.one // group * (group >> 1) if value else 0
        if not steps:
            return []
        first = gf2.lowest_bit(steps) // self.group * self.group
        ones = value >> first & group
        return [
            first + gf2.lowest_bit(kind) for kind in sorted([ones, ones ^ group], key=int.bit_count)
        ]


class AllInputs(Lanes):
    """Every input that occurs, with every setting of `n_spare` bits that `fresh` hands out."""

    def __init__(self, f: BooleanFunction, n_spare: int = 0) -> None:
        tables = truth_tables.variable_tables(f.n_in + n_spare)
        columns = [*truth_tables.variable_tables(f.n_in), *f.truth_tables()]
        if f.care is not None:  # An address that never occurs is replaced by one that does.
            row, absent = gf2.lowest_bit(f.care), truth_tables.all_ones(f.n_in) ^ f.care
            columns = [column & f.care | absent * (column >> row & 1) for column in columns]
        for n in range(f.n_in, len(tables)):
            columns = [column | column << (1 << n) for column in columns]
        n_lanes = 1 << len(tables)
        super().__init__(n_lanes, columns[: f.n_in], columns[f.n_in :], n_lanes)
        self._spare = list(tables[f.n_in :])

    def fresh(self, outcome: bool) -> int:
        if not self._spare:
            raise OutOfLanesError
        if not outcome:
            return self._spare.pop(0)
        self.group //= 2
        return self._spare.pop()


class SampledInputs(Lanes):
    """Random inputs, and in each group the `chosen` ones.

    The bits of a chosen input past those of the function are the starts of the free qubits.
    """

    def __init__(
        self, f: BooleanFunction, n_lanes: int, random: Random, chosen: Sequence[int] = ()
    ) -> None:
        self._random, self._chosen, self._n_drawn = random, chosen[: GROUP // 2], 0
        self._firsts = ((1 << n_lanes) - 1) // ((1 << GROUP) - 1)
        if f.table is None:
            inputs = [self._with_chosen(c) for c in biased_columns(f.n_in, n_lanes, random)]
            outputs = f.xag.simulate(inputs, (1 << n_lanes) - 1)
        else:
            occurring = [x for x, row in enumerate(f.table) if row is not None]
            drawn = gf2.transpose(random.choices(occurring, k=n_lanes), f.n_in)
            inputs = [self._with_chosen(column) for column in drawn]
            outputs = gf2.transpose([f(x) or 0 for x in gf2.transpose(inputs, n_lanes)], f.n_out)
        super().__init__(n_lanes, inputs, outputs, GROUP)

    def fresh(self, outcome: bool) -> int:
        column = self._random.getrandbits(self.n_lanes)
        return (
            (column & self._firsts) * ((1 << GROUP) - 1) if outcome else self._with_chosen(column)
        )

    def _with_chosen(self, column: int) -> int:
        pattern = sum((x >> self._n_drawn & 1) << lane for lane, x in enumerate(self._chosen))
        self._n_drawn += 1
        return column & ~(((1 << len(self._chosen)) - 1) * self._firsts) | pattern * self._firsts


def biased_columns(n_columns: int, n_lanes: int, random: Random) -> list[int]:
    """Draw bits: fair in half of the lanes, and in the rest mostly 0 or mostly 1.

    The biased lanes reach the ends of long chains of ANDs and ORs.
    """
    eighth = n_lanes // 8
    columns = []
    for _ in range(n_columns):
        a, b, c, d, e = (random.getrandbits(2 * eighth) for _ in range(5))
        rare = a & b & c & ((d & e) << eighth | (1 << eighth) - 1)
        common = (1 << 2 * eighth) - 1 ^ rare
        columns.append(random.getrandbits(4 * eighth) | (rare | common << 2 * eighth) << 4 * eighth)
    return columns
