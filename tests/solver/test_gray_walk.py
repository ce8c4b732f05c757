from random import Random

from exact_t import gf2
from exact_t.solver import gray_walk
from exact_t.solver.cosets import null_space, phase_coset
from exact_t.solver.signatures import signature


def test_the_null_space_is_the_whole_kernel_of_the_signature_map():
    for n in range(1, 8):
        assert not any(signature(list(gf2.bits(word))) for word in null_space(n))
        phi = [sum(1 << monomial for monomial in signature([p])) for p in range(1, 1 << n)]
        assert gf2.rank(null_space(n)) == len(gf2.null_space(phi))


def test_the_walk_meets_every_word():
    rng = Random(0)
    for _ in range(20):
        coset = phase_coset(gf2.bits(rng.getrandbits(32) & ~1), 5)
        words = {coset.start ^ gf2.combine(coset.directions, choice) for choice in range(64)}
        best = gray_walk.gray_decode(coset)
        assert best in words
        assert best.bit_count() == min(map(int.bit_count, words))


def test_the_compiled_walk_picks_the_word_of_the_plain_one(monkeypatch):
    monkeypatch.setattr(gray_walk, "TASK_STEPS", 100)
    rng = Random(0)
    for count in range(12):
        start, *directions = (rng.getrandbits(64) for _ in range(count + 1))
        assert gray_walk.threaded_walk(start, directions) == gray_walk.plain_walk(start, directions)
