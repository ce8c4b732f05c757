"""Any function on one ancilla: an AND is a commutator on three qubits in any state.

After Ben-Or and Cleve 1992. Let [t += r·u] add r times a node u to t. Then

    [t += w·v] [w += r·u] [t += w·v] [w += r·u] = [t += r·u·v],

whatever r, t and w are. Each node is one routine, but the gates are exponential in the depth.
Ancillas that are left over hold the nodes at which that cost passes a threshold.
"""

from collections.abc import Sequence

from exact_t import gf2
from exact_t.circuit.gates import NONE, Circuit, Gate
from exact_t.circuit.nested import N_PARAMETERS, Body, Call, NestedCircuit
from exact_t.logic.xag import Xag
from exact_t.mapper.emission import Action
from exact_t.mapper.parities import Factors, add_parity, wire_parity
from exact_t.mapper.part_gates import add_product

_TOFFOLI = 0
_ONE = 1
_THRESHOLDS_IN_AN_OCTAVE = 4


def commutator_circuit(xag: Xag, action: Action, n_ancillas: int) -> NestedCircuit:
    """Return an exact unitary circuit on at most `n_ancillas`, which must be one or more."""
    n_out = 0 if action == "phase" else len(xag.outputs)
    n_lacking = max(0, N_PARAMETERS - n_out)
    if n_ancillas < n_lacking:
        return _by_cofactors(xag, n_out, n_lacking - n_ancillas, n_ancillas)
    xag = xag.cleaned()
    held, costs = _held_above(xag, _lowest_threshold(xag, n_ancillas - n_lacking))
    first_held = xag.n_in + n_out + n_lacking
    wires = {node: first_held + i for i, node in enumerate(held)}
    routines = _Routines(xag, costs, wires, first_held + len(held))
    spare = range(xag.n_in, xag.n_in + N_PARAMETERS)

    def toggle(literal: int, target: int) -> list[Gate | Call]:
        return routines.toggle(literal, (target, *[q for q in spare if q != target][:2]))

    holding = [routines.definition(node, (wire, *spare[:2])) for node, wire in wires.items()]
    main = [step for steps in holding for step in steps]
    for k, output in enumerate(xag.outputs):
        steps = toggle(output, xag.n_in + k)
        main += steps if n_out else _as_sign(steps, xag.n_in)
    if action != "compute":
        main += [step for steps in reversed(holding) for step in steps]
    return routines.circuit(main)


def _by_cofactors(xag: Xag, n_out: int, n_fixed: int, n_ancillas: int) -> NestedCircuit:
    """With too few qubits beside the inputs, borrow some inputs, and keep their minterm instead."""
    fixed, flag = range(n_fixed), xag.n_in + n_out
    cofactors = Xag(xag.n_in)
    for value in range(1 << n_fixed):
        constants = [value >> i & 1 for i in fixed]
        cofactors.outputs += cofactors.append(xag, constants + cofactors.inputs[n_fixed:])
    routines = _Routines(cofactors, _held_above(cofactors, None)[1], {}, flag + n_ancillas)
    spare = [*range(xag.n_in, flag), *fixed, *range(flag + 1, flag + n_ancillas)]
    main: list[Gate | Call] = []
    for value in range(1 << n_fixed):
        first, second = [*(wire_parity(i) | ~value >> i & 1 for i in fixed), _ONE][:2]
        minterm = _product((first, second), flag)
        steps = routines.times(cofactors.outputs[value], (spare[0], flag, spare[1]))
        main += [*minterm, *(steps if n_out else _as_sign(steps, spare[0])), *minterm]
    return routines.circuit(main)


def _as_sign(toggle: Sequence[Gate | Call], target: int) -> list[Gate | Call]:
    """The sign of a qubit before and after a value is added to it is the sign of that value."""
    return 2 * [*toggle, ("z", target, NONE, NONE)]


class _Routines:
    """The routines of an XAG's nodes. All take (t, r, w), and change only t."""

    def __init__(self, xag: Xag, costs: list[int], held: dict[int, int], n_qubits: int) -> None:
        self._xag, self._costs, self._n_qubits = xag, costs, n_qubits
        self._parities: dict[int, int] = {0: 0}
        self._parities |= {node: wire_parity(node - 1) for node in range(1, xag.n_in + 1)}
        self._times: dict[int, int] = {}
        self._toggles: dict[int, int] = {}
        t, r, w = own = (n_qubits, n_qubits + 1, n_qubits + 2)
        toffoli = Circuit(n_qubits + N_PARAMETERS)
        add_product(toffoli, (wire_parity(r), wire_parity(w)), 1 << t)
        self._bodies: list[Body] = [toffoli.gates]
        for node in xag.gates:
            a, b = self._parity(xag.left[node]), self._parity(xag.right[node])
            if node in held:
                self._parities[node] = wire_parity(held[node])
            elif not xag.is_and[node] and a is not None and b is not None:
                self._parities[node] = a ^ b
            else:
                self._times[node], self._toggles[node] = len(self._bodies), len(self._bodies) + 1
                self._bodies += [self._times_body(node, own), self.definition(node, own)]

    def times(self, literal: int, qubits: tuple[int, ...]) -> list[Gate | Call]:
        """Return t += r·literal."""
        t, r, _ = qubits
        if (parity := self._parity(literal)) is not None:
            return _product((wire_parity(r), parity), t)
        return [Call(self._times[literal >> 1], qubits), *[("cx", r, t, NONE)] * (literal & 1)]

    def toggle(self, literal: int, qubits: tuple[int, ...]) -> list[Gate | Call]:
        """Return t += literal."""
        if (parity := self._parity(literal)) is not None:
            return _product((_ONE, parity), qubits[0])
        flip = ("x", qubits[0], NONE, NONE)
        return [Call(self._toggles[literal >> 1], qubits), *[flip] * (literal & 1)]

    def definition(self, node: int, qubits: tuple[int, ...]) -> list[Gate | Call]:
        """Return t += node, from its fanins."""
        t, r, w = qubits
        light, heavy = sorted(
            (self._xag.left[node], self._xag.right[node]), key=lambda a: self._costs[a >> 1]
        )
        if not self._xag.is_and[node]:
            return self.toggle(light, qubits) + self.toggle(heavy, qubits)
        if (a := self._parity(light)) is not None and (b := self._parity(heavy)) is not None:
            return _product((a, b), t)
        return 2 * (self.times(light, (t, w, r)) + self.toggle(heavy, (w, r, t)))

    def circuit(self, main: Body) -> NestedCircuit:
        """Return a circuit of `main` and the routines that it needs."""
        bodies, needed = [*self._bodies, main], {len(self._bodies)}
        for index in reversed(range(len(bodies))):
            if index in needed:
                needed |= {step.routine for step in bodies[index] if isinstance(step, Call)}
        place = {old: new for new, old in enumerate(sorted(needed))}
        renumbered = [
            [Call(place[s.routine], s.arguments) if isinstance(s, Call) else s for s in bodies[old]]
            for old in place
        ]
        return NestedCircuit(self._n_qubits, renumbered)

    def _times_body(self, node: int, qubits: tuple[int, ...]) -> list[Gate | Call]:
        t, r, w = qubits
        a, b = self._xag.left[node], self._xag.right[node]
        if self._xag.is_and[node]:
            return 2 * (self.times(a, (t, w, r)) + self.times(b, (w, r, t)))
        return self.times(a, qubits) + self.times(b, qubits)

    def _parity(self, literal: int) -> int | None:
        parity = self._parities.get(literal >> 1)
        return None if parity is None else parity ^ literal & 1


def _product(factors: Factors, target: int) -> list[Gate | Call]:
    """Add the product of two parities to a target, with each gathered on a wire of its own."""
    a, b = sorted(factors)
    gather = Circuit(max(b.bit_length(), target + 1))
    if a <= _ONE or a ^ b <= _ONE:
        add_parity(gather, 0 if not a or a ^ b == _ONE else b, target)
        return [*gather.gates]
    first = gf2.lowest_bit(a >> 1)
    add_parity(gather, a ^ wire_parity(first), first)
    b ^= a ^ wire_parity(first) if b & wire_parity(first) else 0
    second = gf2.lowest_bit((b & ~wire_parity(first)) >> 1)
    add_parity(gather, b ^ wire_parity(second), second)
    return [*gather.gates, Call(_TOFFOLI, (target, first, second)), *reversed(gather.gates)]


def _lowest_threshold(xag: Xag, n_held: int) -> int | None:
    """Return about the least cost that at most so many nodes pass."""
    most = max(_held_above(xag, None)[1])
    best, low, high = None, 0, _THRESHOLDS_IN_AN_OCTAVE * most.bit_length()
    while n_held and low < high:
        middle = (low + high) // 2
        octave, step = divmod(middle, _THRESHOLDS_IN_AN_OCTAVE)
        threshold = (_THRESHOLDS_IN_AN_OCTAVE + step << octave) // _THRESHOLDS_IN_AN_OCTAVE
        if len(_held_above(xag, threshold)[0]) <= n_held:
            best, high = threshold, middle
        else:
            low = middle + 1
    return best


def _held_above(xag: Xag, threshold: int | None) -> tuple[list[int], list[int]]:
    """Return the nodes to hold, and the Toffolis in t += r·node for every node."""
    costs, held = [1] * (xag.n_in + 1), []
    for node in xag.gates:
        below = costs[xag.left[node] >> 1] + costs[xag.right[node] >> 1]
        costs.append(2 * below if xag.is_and[node] else below if below > 2 else 1)
        if threshold is not None and costs[node] > threshold:
            held.append(node)
            costs[node] = 1
    return held, costs
