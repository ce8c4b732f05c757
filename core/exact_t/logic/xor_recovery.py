"""The XORs that an AND-inverter graph spells with three ANDs."""

from exact_t.logic.xag import FALSE, Xag


def recover_xors(aig: Xag) -> Xag:
    """Return a copy with each ¬(ab) ∧ ¬(¬a¬b) as a ⊕ b, and without unused gates.

    >>> aig = Xag(2)
    >>> a, b = aig.inputs
    >>> aig.outputs = [aig.or_(aig.and_(a, b ^ 1), aig.and_(a ^ 1, b))]
    >>> aig.n_ands, recover_xors(aig).n_ands
    (3, 0)
    """
    xag = Xag(aig.n_in)
    image = [FALSE, *xag.inputs]
    for node in aig.gates:
        operands = _xor_operands(aig, node)
        a, b = operands or (aig.left[node], aig.right[node])
        build = xag.and_ if aig.is_and[node] and not operands else xag.xor
        image.append(build(image[a >> 1] ^ a & 1, image[b >> 1] ^ b & 1))
    xag.outputs = [image[literal >> 1] ^ literal & 1 for literal in aig.outputs]
    return xag.cleaned()


def _xor_operands(aig: Xag, node: int) -> tuple[int, int] | None:
    left, right, is_and = aig.left, aig.right, aig.is_and
    p, q = left[node] >> 1, right[node] >> 1
    if not (left[node] & right[node] & is_and[node] & is_and[p] & is_and[q]):
        return None
    if left[p] ^ left[q] == 1 == right[p] ^ right[q]:
        return left[p], right[p]
    # The form of four NANDs: ¬(a·¬(ab)) ∧ ¬(b·¬(ab)) = ¬(a ⊕ b).
    shared = right[p]
    inner = shared >> 1
    if shared != right[q] or not shared & is_and[inner]:
        return None
    return (left[p], left[q] ^ 1) if {left[p], left[q]} == {left[inner], right[inner]} else None
