"""A state as a sum over paths, and the rules that shorten the sum.

Each wire is a *value* (see `algebra`) plus a *mask*, a parity of variables. A variable is a path
variable, opened by an H and summed over, or a parameter: the start of a free qubit, or a
measurement outcome. The phase is ω^P, where P is a sum of terms k·(value ⊕ mask) mod 8.

Every rule scales all amplitudes alike, so no norm is kept. The rules are those of Amy, "Towards
large-scale functional verification of universal quantum circuits" (2018).
"""

from typing import NamedTuple

from exact_t import gf2
from exact_t.verify.algebra import Algebra, Weight

MAX_LOOSE_VARIABLES = 400


class StuckError(Exception):
    """The rules do not reduce this circuit. That says nothing on whether it is right."""


class Derivative(NamedTuple):
    """What P gains when a variable goes from 0 to 1.

    The terms that hold the variable sum to `weight`. With all other variables 0, P gains
    `weight.total` − 2·`weight`. A variable in `linear` adds 4 to that. One in `tangled` does
    something else, by amounts whose dependence on the input is in `couplings`, not all 0.
    """

    weight: Weight
    linear: int
    tangled: int
    couplings: list[int]


class PathSum:
    """Wires, phase terms and variables. A set of variables is a mask."""

    def __init__(self, algebra: Algebra, n_wires: int) -> None:
        self.algebra = algebra
        self.values = [0] * n_wires
        self.masks = [0] * n_wires
        self.masked: set[int] = set()  # Holds at least every wire whose mask is not 0.
        self.phase = algebra.weight()
        self.terms: dict[int, Weight] = {}
        self.paths = self.outcomes = self.free = 0
        self.loose = 0  # The path variables that no wire holds. The rest are independent on wires.
        self.revealed: list[int] = []  # Values that the measurement outcomes give away.
        self.promoted: dict[int, int] = {}  # The values that have replaced free parameters.
        self._reserved = 0
        self._opened_on: dict[int, int] = {}
        self.scale = 0  # The rules have left out the factor √2 so many times.

    def new_variable(self) -> int:
        """Return the lowest variable that is not in use."""
        used = self.paths | self.outcomes | self.free | self._reserved
        return ~used & used + 1

    def rotate(self, k: int, value: int, mask: int) -> None:
        """Add k·(value ⊕ mask) to P."""
        if not mask:
            self.phase.add(k, value)
            return
        weight = self.terms.get(mask)
        if weight is None:
            weight = self.terms[mask] = self.algebra.weight()
        weight.add(k, value)

    def add_product(self, k: int, a: int, a_mask: int, b: int, b_mask: int) -> None:
        """Add 2k·A·B to P, as k·(A + B − A⊕B)."""
        if (a or a_mask) and (b or b_mask):
            self.rotate(k, a, a_mask)
            self.rotate(k, b, b_mask)
            self.rotate(8 - k, a ^ b, a_mask ^ b_mask)

    def hadamard(self, wire: int) -> None:
        """Apply H, and sum out the variable that it closes."""
        value, mask = self.values[wire], self.masks[wire]
        closed = self._release(wire) if mask & self.paths else 0
        mask = self.masks[wire]
        if not closed:
            self.phase.mark()
        elif mask == closed and self._close_alone(wire):
            return
        variable = self.new_variable()
        self.paths |= variable
        self._opened_on[variable] = value
        self.add_product(2, value, mask, 0, variable)
        self.values[wire], self.masks[wire] = 0, variable
        self.masked.add(wire)
        if closed:
            self.close(closed)

    def close(self, variable: int) -> None:
        """Take note that no wire holds a path variable any more."""
        self.loose |= variable
        self.reduce(variable)

    def reduce(self, pending: int) -> None:
        """Sum out these loose variables where a rule applies, and those that this sets free."""
        while pending := pending & self.loose:
            variable = pending & -pending
            pending = pending ^ variable | self._sum_out(variable)
        if self.loose.bit_count() > MAX_LOOSE_VARIABLES:
            raise StuckError

    def derivative(self, variable: int) -> Derivative:
        """Work out how P depends on a variable."""
        algebra = self.algebra
        whole = algebra.weight()
        others: dict[int, list[int]] = {}
        for mask in [mask for mask in self.terms if mask & variable]:
            weight = self.terms[mask]
            whole.absorb(weight)
            bit0, total = weight.bit0(), weight.total
            for other in gf2.bits(mask ^ variable):
                sums = others.setdefault(other, [0, 0, 0])
                sums[0] ^= bit0
                sums[1] += total
                sums[2] ^= mask if total & 1 else 0
        linear, tangled, couplings = 0, 0, []
        for other, (bit0, total, cubic) in others.items():
            coupling = bit0 ^ algebra.one if total & 2 else bit0
            constant = None if cubic else algebra.constant(coupling)
            if constant is None:
                tangled |= 1 << other
                couplings += [coupling, algebra.one] if cubic else [coupling]
            elif constant:
                linear |= 1 << other
        return Derivative(whole, linear, tangled, couplings)

    def quarter(self, weight: Weight) -> int | None:
        """Return q if the terms of a weight gain 2q + 4h from their mask, for a constant bit q."""
        low = None if weight.total & 1 else self.algebra.constant(weight.bit0())
        return None if low is None else low ^ weight.total >> 1 & 1

    def half(self, weight: Weight, quarter: int) -> int:
        """Return the value h that goes with `quarter`."""
        low = quarter ^ weight.total >> 1 & 1
        return weight.bit1() ^ self.algebra.one if weight.total - 2 * low & 4 else weight.bit1()

    def substitute(self, variable: int, value: int, mask: int) -> int:
        """Replace a variable by value ⊕ mask. Return the variables whose terms have changed."""
        change, touched = variable ^ mask, mask
        for wire in self.masked:
            if self.masks[wire] & variable:
                self.masks[wire] ^= change
                self.values[wire] ^= value
        for old in [old for old in self.terms if old & variable]:
            weight = self.terms.pop(old)
            touched |= old
            if value:
                weight.shift(value)
            self.merge(old ^ change, weight)
        self.paths &= ~variable
        self.loose &= ~variable
        self.outcomes &= ~variable
        self.free &= ~variable
        return touched

    def promote(self, parameters: int) -> None:
        """Turn parameters into values, which can be multiplied."""
        for index in gf2.bits(parameters):
            variable = 1 << index
            value = self.algebra.fresh(outcome=bool(variable & self.outcomes))
            if variable & self.free:
                self.promoted[variable] = value
                self._reserved |= variable
            self.substitute(variable, value, 0)

    def held(self, but: int = -1) -> int:
        """Return the variables that some wire holds, one wire aside."""
        masks, union, stale = self.masks, 0, False
        for wire in self.masked:
            if not masks[wire]:
                stale = True
            elif wire != but:
                union |= masks[wire]
        if stale:
            self.masked.difference_update([wire for wire in self.masked if not masks[wire]])
        return union

    def merge(self, mask: int, weight: Weight) -> None:
        """Add the terms of a weight, on a mask, to P."""
        if not mask:
            self.phase.absorb(weight)
        elif mask in self.terms:
            self.terms[mask].absorb(weight)
        else:
            self.terms[mask] = weight

    def _release(self, wire: int) -> int:
        """Return a path variable that only this wire holds, after a change of basis; or 0."""
        mask = self.masks[wire] & self.paths
        if own := mask & ~self.held(but=wire):
            return own
        rows = [mask, *{self.masks[w] & self.paths for w in self.masked if w != wire}]
        direction = gf2.solve(gf2.transpose(rows, self.paths.bit_length()), 1) or 0
        pivot = direction & -direction
        if rest := direction ^ pivot:
            for other in self.masked:
                self.masks[other] ^= pivot * gf2.dot(self.masks[other], rest)
            self.terms = {m ^ pivot * gf2.dot(m, rest): w for m, w in self.terms.items()}
        return pivot

    def _close_alone(self, wire: int) -> bool:
        """Apply H the short way, if no term ties the wire's variable to another."""
        variable, terms = self.masks[wire], self.terms
        weight = terms.get(variable)
        if weight is None:
            return False
        if len(terms) > 1 and any(mask & variable and mask != variable for mask in terms):
            return False
        if self.quarter(weight) != 0:
            return False
        result = self.half(weight, 0)
        # Both values of the variable give the same phase. This choice makes the terms of a block
        # and of its inverse cancel one by one.
        if self.values[wire] and result < self._opened_on[variable]:
            weight.shift(self.values[wire])
            self.values[wire] = 0
        self.phase.absorb(terms.pop(variable))
        self.add_product(2, self.values[wire], 0, result, 0)
        self.values[wire], self.masks[wire] = result, 0
        self.masked.discard(wire)
        self.paths ^= variable
        return True

    def _sum_out(self, variable: int) -> int:
        """Sum over a loose variable if a rule applies. Return the variables worth a new try."""
        weight, linear, tangled, _ = self.derivative(variable)
        if tangled & self.paths or weight.total & 1:
            return 0
        if tangled:
            self.promote(tangled)
            return self.loose
        if (quarter := self.quarter(weight)) is None:
            return 0
        value = self.half(weight, quarter)
        if quarter:  # Σ iᵛ(−1)^(vA) = √2·ω^(1 − 2A)
            self.scale += 1
            self.rotate(1, self.algebra.one, 0)
            self.rotate(6, value, linear)
            return self.substitute(variable, 0, 0) | linear
        return self._constrain(variable, value, linear)

    def _constrain(self, variable: int, value: int, linear: int) -> int:
        """Σ (−1)^(vA) is 0 unless A = 0, an equation that is solved for one variable."""
        choices = linear & self.loose or linear & self.paths
        if not choices:
            choices = linear & self.outcomes
            if linear & self.free or (not choices and self.algebra.constant(value) != 0):
                return 0
            self.revealed.append(value)
        self.scale += 2
        touched = self.substitute(variable, 0, 0)
        if choices:
            pivot = 1 << choices.bit_length() - 1
            touched |= self.substitute(pivot, value, linear ^ pivot)
        return touched
