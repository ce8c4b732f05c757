"""A network taken stage by stage, each one overwriting what the later ones no longer read.

A stage is a run of ANDs such as the carries of one addition. It is one sweep, whose deposits leave
every later operand an XOR of wires. Where no wires in use can take a deposit, an ancilla does.
"""

from collections.abc import Sequence
from typing import NamedTuple

from exact_t import gf2
from exact_t.circuit.gates import Circuit
from exact_t.mapper.budget.network import Network
from exact_t.mapper.budget.sweeps import Kind, Swept, add_sweep, factors_on_wires, rises
from exact_t.mapper.parities import add_parity

# An AND that is the last term of this many operands is taken for a control, which ends a stage.
_READERS_OF_A_CONTROL = 3
# After this many stages in a row that save no ancilla, a network is taken to have no more that do.
_PATIENCE = 64


class Overwritten(NamedTuple):
    """Gates with a relative phase, on the inputs and then ancillas, and the network that is left.

    Its inputs are the first of those qubits. The others are back at 0.
    """

    circuit: Circuit
    rest: Network


class _Stage(NamedTuple):
    ands: range
    swept: list[Swept]
    held: list[int]  # the ANDs that take an ancilla


def overwritten(network: Network, n_clean: int) -> Overwritten | None:
    """Take the first stages in place, until the rest fits. None if that saves no ancilla."""
    wires, stages, n_kept = _Wires(network, n_clean, keep_inputs=False), list[_Stage](), 0
    n_left = sum(map(bool, network.readers[network.n_in :]))
    while wires.next_and < len(network.ands) and n_left > len(wires.free):
        runs = _runs(network, wires.next_and)
        if not any(network.readers[network.n_in + i] >> 2 * runs[0].stop for i in runs[0]):
            wires.next_and = runs[0].stop  # Only outputs read it, so it waits to go straight there.
            continue
        if len(stages) > n_kept + _PATIENCE or (stage := wires.take(runs)) is None:
            break
        stages.append(stage)
        n_left -= sum(bool(network.readers[network.n_in + i]) for i in stage.ands)
        n_kept = len(stages) if len(stage.held) < len(stage.ands) else n_kept
    if not (stages := stages[:n_kept]):
        return None
    held = [i for stage in stages for i in stage.held]
    rest = network.with_ands_given(held, [i for stage in stages for i in stage.ands])
    return Overwritten(_sweeps(stages, network.n_in + n_clean, "relative"), rest)


def accumulating_circuit(network: Network, n_clean: int, keeps_garbage: bool) -> Circuit | None:
    """Return the `clean` or `compute` oracle whose stages work on the outputs, if they fit."""
    n_in, n_out = network.n_in, len(network.outputs)
    wires, stages = _Wires(network, n_out + n_clean, keep_inputs=True), list[_Stage]()
    while wires.next_and < len(network.ands):
        if (stage := wires.take(_runs(network, wires.next_and))) is None:
            return None
        stages.append(stage)
    held = [i for stage in stages for i in stage.held]
    outputs = network.with_ands_given(held, range(len(network.ands))).outputs
    rows = _completed([output >> network.first_and for output in outputs], len(held))
    if len(rows) > n_out + (n_clean if keeps_garbage else 0):
        return None
    circuit = _sweeps(stages, n_in + n_out + n_clean, "relative" if keeps_garbage else "exact")
    for source, target in gf2.row_additions(rows):
        circuit.add("cx", n_in + source, n_in + target)
    for k, output in enumerate(outputs):
        add_parity(circuit, output % (1 << network.first_and), n_in + k)
    return circuit


def _completed(parities: Sequence[int], n_wires: int) -> list[int]:
    """Make an invertible matrix of some parities of wires, and of further wires that are 0."""
    span, n_all = gf2.Span(), n_wires
    for parity in parities:
        if not span.add(parity):
            span.add(parity | 1 << n_all)
            n_all += 1
    for wire in range(n_wires):
        span.add(1 << wire)
    return span.basis


def _sweeps(stages: Sequence[_Stage], n_qubits: int, kind: Kind) -> Circuit:
    circuit = Circuit(n_qubits)
    for stage in stages:
        add_sweep(circuit, stage.swept, kind)
    return circuit


def _runs(network: Network, start: int) -> list[range]:
    """Return the longest run in which each AND is linear in those before, and reads the last.

    If a control lies within it, the run up to there follows.
    """
    shift, stop = network.first_and + start, start + 1
    while stop < len(network.ands):
        a, b = (operand >> shift for operand in network.ands[stop])
        if (a | b).bit_length() < stop - start or (a and b and a != b):
            break
        stop += 1
    counts = network.n_operands_ending_in
    control = max(range(start, stop), key=counts.__getitem__)
    ends_early = control + 1 < stop and counts[control] >= _READERS_OF_A_CONTROL
    return [range(start, stop), *[range(start, control + 1)] * ends_early]


class _Wires:
    """For each wire in use, the mask of the operands and outputs that it is part of."""

    def __init__(self, network: Network, n_free: int, keep_inputs: bool) -> None:
        self._network, n_in = network, network.n_in
        kept = [2 << i for i in range(n_in)] if keep_inputs else []
        results = [parity >> 1 for parity in (*network.outputs, *kept)]
        in_results = gf2.transpose(results, n_in + len(network.ands))
        shift = 2 * len(network.ands)
        masks = [a | b << shift for a, b in zip(network.readers, in_results, strict=True)]
        self._columns, self._readers = masks[:n_in], masks[n_in:]
        self._wanted = (1 << shift + len(results)) - 1  # what is still to be computed
        self._n_wires = n_in + n_free
        self.next_and = 0

    @property
    def free(self) -> range:
        """The wires that are still 0."""
        return range(len(self._columns), self._n_wires)

    def take(self, runs: Sequence[range]) -> _Stage | None:
        """Sweep that one of some runs which holds the fewest ancillas, if any fits."""
        stage = min(filter(None, map(self._stage, runs)), key=lambda s: len(s.held), default=None)
        if stage:
            self._wanted &= ~_operands_of(stage.ands)
            self._columns += [self._readers[i] & self._wanted for i in stage.held]
            self.next_and = stage.ands.stop
        return stage

    def _stage(self, run: range) -> _Stage | None:
        operands = _operands_of(run)
        columns = [(column & operands) >> 2 * run.start for column in self._columns]
        readers = [(self._readers[i] & operands) >> 2 * run.start for i in run]
        deposits, held = self._deposits(run, columns)
        spare = iter(self.free[len(held) :])
        own = {i - run.start: wire for wire, i in enumerate(held, len(columns))}
        found = rises({w: c for w, c in enumerate(columns) if c}, readers, spare, own)
        if found is None or len(held) > len(self.free):
            return None
        factors = factors_on_wires(self._network.ands[run.start : run.stop], found[1])
        return _Stage(run, list(map(Swept, factors, found[0], deposits)), held)

    def _deposits(self, run: range, columns: Sequence[int]) -> tuple[list[int], list[int]]:
        """Find wires that change what later operands hold an AND, but no operand up to its own."""
        later, n_own = self._wanted & ~_operands_of(run), 2 * len(run)
        # Echelon form with the later operands first, and then the stage's own in order.
        rows: dict[int, tuple[int, int]] = {}

        def reduced(vector: int, wires: int, n_ignored: int) -> tuple[int, int]:
            while vector >> n_ignored and (row := rows.get(vector.bit_length())):
                vector, wires = vector ^ row[0], wires ^ row[1]
            return vector, wires

        for wire, own in enumerate(columns):
            vector = (self._columns[wire] & later) << n_own | gf2.mirrored(own, n_own)
            rest, wires = reduced(vector, 1 << wire, 0)
            if rest:
                rows[rest.bit_length()] = (rest, wires)
        deposits, held = [], list[int]()
        for n_after, i in enumerate(reversed(run)):
            rest, wires = reduced((self._readers[i] & later) << n_own, 0, 2 * n_after)
            if rest >> 2 * n_after:
                ancilla = 1 << len(columns) + len(held)
                rows[rest.bit_length()], wires = (rest, wires | ancilla), ancilla
                held.append(i)
            deposits.append(wires)
        return deposits[::-1], held


def _operands_of(run: range) -> int:
    return (1 << 2 * run.stop) - (1 << 2 * run.start)
