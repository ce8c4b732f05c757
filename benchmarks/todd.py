"""Our FastTODD against PyZX's TODD, in T and in CPU time, on seeded inputs. It needs no data."""

import argparse
import random
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from time import process_time

from pyzx.linalg import Mat2
from pyzx.todd import todd_iter

from exact_t import gf2
from exact_t.options import Effort
from exact_t.solver.fields.arithmetic import standard_field
from exact_t.solver.schemes_to_parities import plain_parities
from exact_t.solver.search import Search
from exact_t.solver.signatures import signature
from exact_t.solver.todd import reduce_best

EFFORTS: tuple[Effort, ...] = ("fast", "default")


def problems(most_qubits: int) -> Iterator[tuple[str, int, list[int]]]:
    rng = random.Random(0)
    for n in range(6, most_qubits + 1, 3):
        k = n // 3
        multiply = standard_field(k).multiply
        terms = [(1 << i, 1 << k + j, multiply(1 << i, 1 << j)) for i in range(k) for j in range(k)]
        yield f"schoolbook GF(2^{k})", n, plain_parities(terms, 2 * k)
        triples = (rng.sample(range(n), 3) for _ in range(2 * n))
        cczs = [(1 << a, 1 << b, 1 << c) for a, b, c in triples]
        yield f"{2 * n} random CCZs", n, plain_parities(cczs, 0)


def by_pyzx(n_qubits: int, parities: Sequence[int]) -> list[int]:
    random.seed(0)  # PyZX shuffles with the global generator.
    matrix = Mat2([[p >> i & 1 for p in parities] for i in range(n_qubits)])  # type: ignore[misc]
    return [gf2.flatten(column, 1) for column in todd_iter(matrix).transpose().data]


def by_us(effort: Effort, parities: Sequence[int]) -> Sequence[int]:
    """Run FastTODD alone: `reduce_parities` would recognise the fields."""
    return reduce_best([parities], 0, Search(effort))


def measure(reduce: Callable[[list[int]], Sequence[int]], parities: list[int]) -> tuple[int, float]:
    start = process_time()
    found = reduce(parities)
    seconds = process_time() - start
    if signature(found) != signature(parities):
        raise SystemExit("a result has the wrong signature")
    return len(found), seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--max-qubits", type=int, default=12)
    most_qubits = parser.parse_args().max_qubits
    by_us("fast", range(1, 15))  # Compile first.
    print("| input | qubits | T | PyZX: T, s | fast: T, speed-up | default: T, speed-up |")
    print("|---" * 6 + "|")
    for name, n_qubits, parities in problems(most_qubits):
        theirs, their_seconds = measure(partial(by_pyzx, n_qubits), parities)
        ours = [measure(partial(by_us, effort), parities) for effort in EFFORTS]
        cells = [name, n_qubits, len(parities), f"{theirs}, {their_seconds:.2f}"]
        cells += [f"{t}, {their_seconds / seconds:,.1f}×" for t, seconds in ours]
        print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    main()
