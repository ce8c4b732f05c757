"""One more rule, for a qubit that is a factor in a block while it stands between two H gates."""

from exact_t import gf2
from exact_t.verify.algebra import Weight
from exact_t.verify.path_sum import PathSum

MAX_CASE_VARIABLES = 4


class SplittingPathSum(PathSum):
    """A path sum that splits into two cases where a few variables block one another."""

    def close(self, variable: int) -> None:
        super().close(variable)
        if self.loose & variable and 1 < self.loose.bit_count() <= MAX_CASE_VARIABLES:
            self._sum_out_by_cases(variable)

    def _sum_out_by_cases(self, variable: int) -> None:
        """Sum out the other loose variables for each value of this one, and then this one."""
        one = self.algebra.one
        base, change = self._case(variable, 0), self._case(variable, one)
        if not base.paths == change.paths == (self.paths | self.outcomes | self.free) & ~self.loose:
            return
        if base.scale != change.scale:
            return
        for mask, weight in [(0, base.phase), *base.terms.items()]:
            negated = self._copy(weight)
            negated.shift(one)
            change.merge(mask, negated)
            change.rotate(-weight.total % 8, one, 0)
        sign = _as_sign(change)
        if sign is None:
            return
        self.terms = {mask: w for mask, w in self.terms.items() if not mask & self.loose}
        for mask, weight in [(0, base.phase), *base.terms.items()]:
            self.merge(mask, weight)
        self.paths &= ~self.loose | variable
        self.loose = variable
        self.add_product(2, 0, variable, *sign)
        self.reduce(variable)

    def _case(self, variable: int, value: int) -> PathSum:
        case = PathSum(self.algebra, 0)
        case.terms = {mask: self._copy(w) for mask, w in self.terms.items() if mask & self.loose}
        case.paths, case.loose = self.paths | self.outcomes | self.free, self.loose
        case.substitute(variable, value, 0)
        case.reduce(case.loose)
        return case

    def _copy(self, weight: Weight) -> Weight:
        copy = self.algebra.weight()
        copy.absorb(weight)
        return copy


def _as_sign(state: PathSum) -> tuple[int, int] | None:
    """Return the value and the mask A for which P is 4A, if there are any. This uses P up."""
    constant, mask = state.algebra.constant, 0
    for index in gf2.bits(state.paths):
        weight, linear, tangled, _ = state.derivative(1 << index)
        if linear or tangled or state.quarter(weight) != 0:
            return None
        if (bit := constant(state.half(weight, 0))) is None:
            return None
        mask |= bit << index
        state.substitute(1 << index, 0, 0)
    if constant(state.phase.bit0()) != 0 or constant(state.phase.bit1()) != 0:
        return None
    return state.phase.bit2(), mask
