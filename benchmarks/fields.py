"""T counts of GF(2^n) multiplication under each contract, from checked circuits. It needs no data.

A cell has one figure if `gf_mult` and a schoolbook netlist, in another modulus and random bases,
get the same count. Otherwise the netlist's count follows in brackets.
"""

import argparse
from functools import reduce
from itertools import product
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import exact_t
from exact_t import gf2
from exact_t.options import Contract
from exact_t.solver.fields.arithmetic import Field

ROWS: dict[str, tuple[Contract, bool]] = {
    "`xor`": ("xor", False),
    "`clean`": ("clean", False),
    "`compute`": ("compute", False),
    "`xor`, measured": ("xor", True),
    "`clean`, measured": ("clean", True),
}


def random_invertible(rng: Random, n: int) -> list[int]:
    span = gf2.Span()
    while len(span) < n:
        span.add(rng.getrandbits(n))
    return span.basis


def scrambled_netlist(n: int, rng: Random) -> str:
    """Return Verilog with n² ANDs, for the greatest modulus, with a and b mixed together."""
    field = next(f for f in map(Field, range((2 << n) - 1, 0, -2)) if f.is_field())
    assigned: dict[str, str] = {}

    def wire(expression: str) -> str:
        return assigned.setdefault(expression, f"w{len(assigned)}")

    def parity(wires: list[str], mask: int) -> str:
        return reduce(lambda a, b: wire(f"{a} ^ {b}"), (wires[i] for i in gf2.bits(mask)))

    inputs, outputs = [f"x{i}" for i in range(2 * n)], [f"y{i}" for i in range(n)]
    operands = [parity(inputs, row) for row in random_invertible(rng, 2 * n)]
    pairs = list(product(range(n), repeat=2))
    ands = [wire(f"{operands[i]} & {operands[n + j]}") for i, j in pairs]
    powers = [field.multiply(1 << i, 1 << j) for i, j in pairs]
    masks = gf2.transpose(gf2.multiply(powers, random_invertible(rng, n)), n)
    results = [parity(ands, mask) for mask in masks]
    lines = [
        f"module top({', '.join(inputs + outputs)});",
        f"input {', '.join(inputs)};",
        f"output {', '.join(outputs)};",
        f"wire {', '.join(assigned.values())};",
        *(f"assign {name} = {expression};" for expression, name in assigned.items()),
        *(f"assign {name} = {result};" for name, result in zip(outputs, results, strict=True)),
    ]
    return "\n".join([*lines, "endmodule", ""])


def print_table(degrees: list[int], folder: Path) -> None:
    print("| n |", " | ".join(map(str, degrees)), "|")
    print("|---" * (len(degrees) + 1) + "|")
    for n in degrees:
        (folder / f"gf{n}.v").write_text(scrambled_netlist(n, Random(n)))
    for name, (contract, measure) in ROWS.items():
        cells = []
        for n in degrees:
            plain, scrambled = (
                exact_t.synthesize(f, oracle=contract, measure=measure)
                for f in (exact_t.functions.gf_mult(n), exact_t.read(folder / f"gf{n}.v"))
            )
            circuit = folder / f"gf{n}-{contract}{'-measured' * measure}.qasm"
            circuit.write_text(scrambled.to_qasm())
            differs = scrambled.t_count != plain.t_count
            cells.append(f"{plain.t_count}" + f" ({scrambled.t_count})" * differs)
        print(f"| {name} |", " | ".join(cells), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("degrees", nargs="*", type=int, default=[*range(2, 11), 16], metavar="n")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep the netlists and circuits")
    args = parser.parse_args()
    with TemporaryDirectory() as scratch:
        folder = args.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        print_table(args.degrees, folder)


if __name__ == "__main__":
    main()
