"""Random walks by TODD moves. Importing this module imports numba."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from exact_t.solver.todd_kernels import Bits, Words, best_move, group_pairs, tabulate

Path = list[list[int]]  # The sets of parities that a descent went through.

_WORK_OF_A_CALL = 150_000  # What the interpreter spends on a step, in the units of the kernels.


class Move(NamedTuple):
    """Adding `direction` to each of the `moved` parities saves `gain` T gates."""

    gain: int
    direction: int
    moved: list[int]


class Walker:
    """Walks among the sets of parities that have one signature, until its work is spent.

    Parities of the first `n_free` qubits alone cost nothing and are dropped: that is relative
    mode. A unit of work is about one operation on a word.
    """

    def __init__(self, n_qubits: int, n_free: int, seed: int, work: int) -> None:
        self.n_qubits = n_qubits
        self.n_free = n_free
        self.work_left = work
        self._random = np.random.PCG64(seed).random_raw

    def search(self, starts: Sequence[list[int]], restarts: int, patience: int) -> list[int]:
        """Descend from each start, and then again from random places on the best path so far.

        A path that ended well mostly passed through good sets, so this beats starting afresh.
        """
        best = min((self.descend(start, True, patience) for start in starts), key=_last_size)
        for _ in range(restarts):
            place, greedy = divmod(int(self._noise(1)[0]) % (2 * len(best)), 2)
            path = best[:place] + self.descend(best[place], bool(greedy), patience)
            if _last_size(path) <= _last_size(best):
                # Of a long stay at one size, only the ends are worth going back to.
                sizes = [0, *map(len, path), 0]
                best = [state for i, state in enumerate(path) if sizes[i] != sizes[i + 2]] or path
        return best[-1]

    def descend(self, parities: list[int], greedy: bool, patience: int) -> Path:
        """Move until nothing was saved for `patience` moves in a row.

        A greedy walk takes the move that saves most; any other the first that saves anything.
        """
        path, idle = [parities], 0
        while path[-1] and idle <= patience and self.work_left > 0:
            gain, direction, moved = max(self._moves([0, *path[-1]], greedy))
            if gain < 0:
                break
            idle = 0 if gain else idle + 1
            changed = set(path[-1]) ^ set(moved) ^ {p ^ direction for p in moved}
            path.append(sorted(p for p in changed if p >> self.n_free))
        return path

    def _moves(self, parities: Sequence[int], greedy: bool) -> Iterator[Move]:
        """Yield the best move along a paid direction, and the best along a free one."""
        m, n = len(parities), self.n_qubits
        points = _bit_rows(parities, n)
        terms = points * self._noise(n)
        paid_keys = np.bitwise_xor.reduce(terms[:, self.n_free :], axis=1)
        firsts, sizes, following = group_pairs(np.bitwise_xor.reduce(terms, axis=1))
        order = self._order(len(firsts))
        if greedy:
            order = order[np.argsort(-sizes[order].astype(np.int16), kind="stable")]
        firsts, sizes = firsts[order], sizes[order]
        is_free = paid_keys[firsts // m] == paid_keys[firsts % m]
        n_hashed = (m + n + 127) // 64
        monomials = self._noise((n + 1) ** 2 * n_hashed).reshape(n + 1, n + 1, n_hashed)
        for chosen in (~is_free, is_free):
            if chosen.any():
                table, samples = tabulate(points, monomials, self._noise(m))
                gain, pair, subset, work = best_move(
                    table, n, samples, firsts[chosen], sizes[chosen], following, paid_keys,
                    self._noise(1)[0],
                )  # fmt: skip
                self.work_left -= work + _WORK_OF_A_CALL + m * (40 * m + n * n * n_hashed)
                moved = [parities[i] for i in np.flatnonzero(subset).tolist()]
                yield Move(gain, parities[pair // m] ^ parities[pair % m], moved)
            # Along a free direction, only the moments that involve a paid qubit must vanish.
            monomials[: self.n_free, : self.n_free] = monomials[n, n] = 0

    def _noise(self, n_words: int) -> Words:
        return np.asarray(self._random(n_words))

    def _order(self, length: int) -> np.ndarray:
        # A radix sort on short keys is quick, and a stable one is the same on every machine.
        return np.argsort(self._noise(length).astype(np.uint16), kind="stable")


def _last_size(path: Path) -> int:
    return len(path[-1])


def _bit_rows(parities: Sequence[int], n_qubits: int) -> Bits:
    n_bytes = (n_qubits + 7) // 8
    packed = np.frombuffer(b"".join(p.to_bytes(n_bytes, "little") for p in parities), np.uint8)
    return np.unpackbits(packed.reshape(-1, n_bytes), axis=1, count=n_qubits, bitorder="little")
