"""The lightest word of a coset on up to 9 qubits, by the decoder that suits its size."""

from exact_t import gf2
from exact_t.options import Effort
from exact_t.solver import gray_walk
from exact_t.solver.batches import run_batch
from exact_t.solver.bounds import made_odd
from exact_t.solver.cosets import Coset, word_of
from exact_t.solver.problem import Solution
from exact_t.solver.search import Search

EXACT_QUBITS = 7
MAX_QUBITS = 9

# The fold decoder goes first, for this many steps: they settle most cosets of 8 qubits.
QUICK_STEPS = 1 << 24
# How many information-set walks there are, and how many rounds each has.
WALKS: dict[Effort, tuple[int, int]] = {"fast": (2, 250), "default": (4, 2000), "high": (32, 4000)}
# What the fold decoder may then spend, to prove the best walk optimal or to beat it.
PROOF_STEPS: dict[Effort, int] = {"fast": 0, "default": 1 << 29, "high": 1 << 35}


def decode(coset: Coset, bound: int, search: Search, proof_steps: int | None) -> Solution:
    """Return the lightest word found, given a weight that none is below.

    It is proven up to 7 qubits, and beyond if `proof_steps` suffice or are None.
    """
    word = coset.start & coset.useful
    if word.bit_count() <= bound:
        return Solution(tuple(gf2.bits(word)), proven=True)
    if coset.n_qubits <= gray_walk.MAX_QUBITS:
        return Solution(tuple(gf2.bits(gray_walk.gray_decode(coset, search.device))), proven=True)

    from exact_t.solver.fold_decoder import UNLIMITED, Decoding, fold_decode

    exact = coset.n_qubits <= EXACT_QUBITS
    best = fold_decode(coset, Decoding(word, bound), UNLIMITED if exact else QUICK_STEPS)
    if best.bound < best.word.bit_count():
        walked = Decoding(_best_walk(coset, search), best.bound)
        best = fold_decode(coset, walked, UNLIMITED if proof_steps is None else proof_steps, search)
    return Solution(tuple(gf2.bits(best.word)), best.word.bit_count() <= best.bound)


def _best_walk(coset: Coset, search: Search) -> int:
    from exact_t.solver.information_sets import information_set_walk

    n_walks, rounds = WALKS[search.effort]
    tasks = [(coset, rounds, search.seed << 16 | walk, walk > 0) for walk in range(n_walks)]
    words = run_batch(information_set_walk, tasks, search, "decoding")
    return min((word_of(made_odd(list(gf2.bits(word)))) for word in words), key=int.bit_count)
