"""An XAG with its products and quotients in the forms that need the fewest qubits."""

from exact_t.logic.arithmetic import multiply
from exact_t.logic.division import non_restoring
from exact_t.logic.xag import FALSE, Operation, Xag


def narrowed(xag: Xag) -> Xag | None:
    """Return a copy with each noted operation built anew, or None if it notes none."""
    if not xag.operations:
        return None
    # A result that the XAG had before the operands is left as it is. The outermost note wins.
    makers = {
        literal >> 1: (k, position, literal & 1)
        for k, operation in enumerate(xag.operations)
        for position, literal in operation.results.items()
        if literal >> 1 > max(operation.a + operation.b) >> 1
    }
    copy, built = Xag(xag.n_in), dict[int, list[int]]()
    image = [FALSE, *copy.inputs]

    def moved(literal: int) -> int:
        return image[literal >> 1] ^ literal & 1

    for node in xag.gates:
        if node in makers:
            k, position, complement = makers[node]
            if k not in built:
                _, a, b, _ = operation = xag.operations[k]
                built[k] = _narrow_form(copy, operation, [*map(moved, a)], [*map(moved, b)])
            image.append(built[k][position] ^ complement)
        else:
            build = copy.and_ if xag.is_and[node] else copy.xor
            image.append(build(moved(xag.left[node]), moved(xag.right[node])))
    copy.outputs = [*map(moved, xag.outputs)]
    return copy.cleaned()


def _narrow_form(xag: Xag, operation: Operation, a: list[int], b: list[int]) -> list[int]:
    if operation.kind == "divide":
        return non_restoring(xag, a, b)
    return multiply(xag, a, b, max(operation.results) + 1, as_one_sum=True)
