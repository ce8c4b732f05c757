"""A path sum that keeps only which basis states may occur, for a contract that ignores phases.

Where the exact rules fail, it lets a fresh bit choose among the paths. That admits too many states
and never too few, so a wire that is right on all of them is right.
"""

from exact_t.verify.path_sum import PathSum


class SupportSum(PathSum):
    """Each branch of a superposition is one value of a fresh bit."""

    def _sum_out(self, variable: int) -> int:
        weight, linear, tangled, _ = self.derivative(variable)
        if tangled:
            self.promote(tangled)
            return self.loose
        choice = self.algebra.fresh(outcome=False)
        if weight.total & 1:
            return self._constrain(variable, choice, linear)
        # The sum is 0 only where the gain is 4, so the choice is free where its quarter is 1.
        product = self.algebra.weight()
        product.add(1, weight.bit0() ^ self.algebra.one * (weight.total >> 1 & 1))
        product.add(1, choice)
        return self._constrain(variable, self.half(weight, 0) ^ product.bit1(), linear)
