"""Two floating-point simulators that share nothing with the verifier."""

import re
from collections import defaultdict

import numpy as np

from exact_t.circuit.gates import NONE

PHASES = {"t": 1, "s": 2, "z": 4, "sdg": 6, "tdg": 7}
TURNS = [complex(np.exp(0.25j * np.pi * k)) for k in range(8)]


def branches(circuit, state):
    """Return the state, one column for each input, after each possible record of outcomes."""
    index = np.arange(len(state))
    found = [(state * np.exp(0.25j * np.pi * circuit.phase), (0,) * circuit.n_clbits)]
    for name, a, b, condition in circuit.gates:
        on = (index >> a & 1)[:, None]
        after = []
        for state, bits in found:
            if condition != NONE and not bits[condition]:
                after.append((state, bits))
            elif name == "measure":
                after += [(state * (on == m), (*bits[:b], m, *bits[b + 1 :])) for m in (0, 1)]
            elif name == "reset":
                after += [(state * (1 - on), bits), ((state * on)[index ^ 1 << a], bits)]
            elif name == "h":
                after.append(((state[index ^ 1 << a] + state * (1 - 2 * on)) / 2**0.5, bits))
            elif name in ("x", "cx"):
                after.append((state[index ^ (1 << a if name == "x" else on[:, 0] << b)], bits))
            else:
                eighths = 4 * (index >> b & 1)[:, None] if name == "cz" else PHASES[name]
                after.append((state * np.exp(0.25j * np.pi * eighths * on), bits))
        found = [(state, bits) for state, bits in after if np.abs(state).max() > 1e-9]
    return [state for state, _ in found]


def is_right(f, oracle):
    """Judge a small oracle by its Kraus operators, in floating point."""
    n_starts = 1 << oracle.n_out if oracle.contract == "xor" else 1
    cases = [(x, y) for x in range(1 << f.n_in) if f(x) is not None for y in range(n_starts)]
    start = np.zeros((1 << oracle.circuit.n_qubits, len(cases)), complex)
    end = start.copy()
    for column, (x, y) in enumerate(cases):
        start[x | y << f.n_in, column] = 1
        if oracle.contract == "phase":
            end[x, column] = (-1) ** f(x)
        else:
            end[x | (y ^ f(x)) << f.n_in, column] = 1
    states = branches(oracle.circuit, start)
    if oracle.contract == "compute":
        weights = (np.abs(states[0]) ** 2).reshape(-1, 1 << f.n_in + f.n_out, len(cases)).sum(0)
        return np.allclose(weights, end[: len(weights)])
    if not oracle.circuit.measurements:
        return np.allclose(states[0], end)
    return all(np.allclose(state, end * np.vdot(end[:, 0], state[:, 0])) for state in states)


def sparse_run(circuit, start, record, random):
    """Return the state of one basis state, and the probability of the outcomes.

    The outcomes follow `record`, which is drawn where it ends. The probability is as a logarithm.
    """
    state, bits, n_seen, log_probability = {start: TURNS[circuit.phase % 8]}, {}, 0, 0
    for name, a, b, condition in circuit.gates:
        if condition != NONE and not bits.get(condition):
            continue
        if name in ("x", "cx"):
            state = {
                k ^ (1 << a if name == "x" else (k >> a & 1) << b): v for k, v in state.items()
            }
        elif name == "h":
            sums = defaultdict(complex)
            for k, v in state.items():
                sums[k & ~(1 << a)] += v
                sums[k | 1 << a] += -v if k >> a & 1 else v
            state = {k: v / 2**0.5 for k, v in sums.items() if abs(v) > 1e-7}
        elif name in ("measure", "reset"):
            if n_seen == len(record):
                record.append(random.choice(list(state)) >> a & 1)
            outcome, n_seen = record[n_seen], n_seen + 1
            state = {k: v for k, v in state.items() if k >> a & 1 == outcome}
            if not (norm := sum(abs(v) ** 2 for v in state.values()) ** 0.5):
                return {}, 0
            flip = outcome << a if name == "reset" else 0
            state = {k ^ flip: v / norm for k, v in state.items()}
            bits[b], log_probability = outcome, log_probability + 2 * np.log(norm)
        else:
            mask, turn = (1 << a | 1 << b, -1) if name == "cz" else (1 << a, TURNS[PHASES[name]])
            state = {k: v * turn if k & mask == mask else v for k, v in state.items()}
    return state, log_probability


def shows_fault(f, oracle, inputs, random):
    """Run an oracle of any size on some inputs, with random targets and one record of outcomes."""
    record, results = [], []
    for x in inputs:
        y = random.getrandbits(oracle.n_out) if oracle.contract == "xor" else 0
        state, log_probability = sparse_run(oracle.circuit, x | y << f.n_in, record, random)
        end, sign = (
            (x, (-1) ** f(x)) if oracle.contract == "phase" else (x | (y ^ f(x)) << f.n_in, 1)
        )
        if oracle.contract == "compute":
            amplitude = float(all(k % (1 << f.n_in + f.n_out) == end for k in state))
        else:
            amplitude = sign * state.get(end, 0)
        results.append((amplitude, log_probability))
    expected = results[0] if oracle.circuit.measurements else (1, 0)
    return not (np.isclose(abs(expected[0]), 1) and np.allclose(results, expected, 0, 1e-6))


def named_inputs(verdict):
    """Return the counterexample of a verdict, and the input that it was compared with."""
    return [int(word, 16) for word in re.findall("0x[0-9a-f]+", verdict.reason)]
