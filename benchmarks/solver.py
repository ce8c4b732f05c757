"""The solver's speed and reach, in CPU time on seeded random inputs. It needs no data."""

import argparse
from collections.abc import Callable, Iterator
from random import Random
from statistics import median
from time import process_time

from exact_t import gf2
from exact_t.solver.blocks import solve_block
from exact_t.solver.cosets import null_space
from exact_t.solver.gray_walk import threaded_walk
from exact_t.solver.minimize import minimize_t
from exact_t.solver.problem import Block
from exact_t.solver.search import Search
from exact_t.solver.signatures import parities_with


def timed(function: Callable[..., object], *arguments: object) -> tuple[float, object]:
    start = process_time()
    result = function(*arguments)
    return process_time() - start, result


def phases(rng: Random, n: int, count: int) -> Iterator[list[int]]:
    """Yield in turn: any set of parities, 2 to 12 CCZ gates, and as many T, CS and CCZ gates."""
    monomials = [m for m in range(1, 1 << n) if m.bit_count() <= 3]
    cubics = [m for m in monomials if m.bit_count() == 3]
    for i in range(count):
        if pool := (None, cubics, monomials)[i % 3]:
            yield list(parities_with(frozenset(rng.sample(pool, rng.randint(2, 12)))))
        else:
            yield list(gf2.bits(rng.getrandbits(1 << n)))


def row(name: str, seconds: list[float], proven: object) -> None:
    middle, worst = 1e3 * median(seconds), 1e3 * max(seconds)
    print(f"| {name} | {len(seconds)} | {middle:.2f} | {worst:.1f} | {proven} |", flush=True)


def time_minimize(rng: Random, n: int, count: int) -> list[float]:
    runs = [timed(minimize_t, parities, n) for parities in phases(rng, n, count)]
    seconds = [taken for taken, _ in runs]
    row(f"`minimize_t`, {n} qubits", seconds, sum(best.proven for _, best in runs))
    return seconds


def time_library(rng: Random, count: int) -> None:
    def draw() -> Block:
        n, m = rng.choice([(6, 2), (5, 3), (4, 4)])
        products = [(rng.getrandbits(n), rng.getrandbits(n), rng.getrandbits(m)) for _ in range(9)]
        return Block.from_products(n, m, products)

    runs = [timed(solve_block, draw(), "dirty", Search()) for _ in range(count)]
    row("solution of an 8-qubit block", [t for t, _ in runs], sum(s.proven for _, s in runs))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=600, help="inputs at 7 qubits")
    parser.add_argument("--data", help="not used")
    count, rng = parser.parse_args().count, Random(0)
    for n in (6, 9):  # Compile, or load, every kernel.
        minimize_t(rng.sample(range(1, 1 << n), 40), n, effort="fast")

    print("| work | inputs | median ms | worst ms | proven |\n|---|--:|--:|--:|--:|")
    sizes = {6: count // 10, 7: count, 8: count // 10, 9: count // 50}
    seconds = {n: time_minimize(rng, n, max(size, 1)) for n, size in sizes.items()}
    time_library(rng, count)

    walks = [timed(threaded_walk, rng.getrandbits(64), null_space(6))[0] for _ in range(20)]
    rate = 2 ** len(null_space(6)) / median(walks)
    whole = 2 ** len(null_space(7)) / rate
    print(
        f"\nAlgorithm 1 walks {rate:.1e} words a second, so 7 qubits would take it "
        f"{whole / 31_557_600:.0f} years: {whole / median(seconds[7]):.0e} times the fold "
        f"decoder's median, and {whole / max(seconds[7]):.0e} times its worst."
    )


if __name__ == "__main__":
    main()
