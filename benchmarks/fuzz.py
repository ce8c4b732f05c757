"""Feed damaged input to every parser. Each must give a result or an ExactTError of one line."""

import argparse
import random
import re
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple

from exact_t import BooleanFunction, ExactTError
from exact_t.circuit.qasm_reader import read_qasm
from exact_t.formats.suffixes import PARSERS
from exact_t.formats.text import decode

SAMPLES = Path(__file__).parents[1] / "tests" / "formats" / "samples"
EXPRESSIONS = [b"a & b ^ ~(c | x[2]) ^ 1", b"not a and (b or False) || !c"]
CIRCUITS = [
    b"""OPENQASM 2.0;
include "qelib1.inc";
gate turn(angle) a, b { cx a, b; u1(angle / 2 + pi) b; }  // a comment
qreg inp[2]; qreg out[1];
creg m[1];
h out; tdg inp[0];
turn(-pi / 2) inp[1], out[0];
ccx inp[0], inp[1], out[0];
barrier inp;
measure out[0] -> m[0];
if (m == 1) cz inp[0], inp[1];
reset out[0];
"""
]
PIECES = [
    *(b"0", b"1", b"2", b"-1", b"7", b"64", b"0x1f", b"1e9", b"1.5", b"1000000000000", b"9" * 5000),
    *(b"", b" ", b"\n", b"\r", b"\t", b"\0", b"\xff", b"\x80", b"\xef\xbb\xbf", b"\xff\xfe"),
    *(sign.encode() for sign in "()[]{},;:.'\"\\#%&|^~?=<>+-*/_x²٣é\u2028"),
    *(b"/*", b"(*", b"//", b"null", b"NaN", b"(" * 2000, b"[" * 2000),
]
_TOKEN = re.compile(rb"\w+|\W")


class Target(NamedTuple):
    """A parser, and inputs that it accepts."""

    parse: Callable[[bytes], object]
    samples: list[bytes]


@dataclass
class Tally:
    """How the cases ended."""

    read: int = 0
    refused: int = 0
    slowest: float = 0
    failures: list[tuple[bytes, str]] = field(default_factory=list)


def targets() -> dict[str, Target]:
    """Return each parser by name."""
    found = {
        "expression": Target(_parse_expression, EXPRESSIONS),
        "OpenQASM": Target(lambda data: read_qasm(decode(data, "f.qasm")), CIRCUITS),
    }
    for path in sorted(SAMPLES.iterdir()):
        target = Target(partial(_parse_file, path.name), [])
        found.setdefault(path.suffix, target).samples.append(path.read_bytes())
    return found


def _parse_file(name: str, data: bytes) -> BooleanFunction:
    return PARSERS[Path(name).suffix](data, name)


def _parse_expression(data: bytes) -> BooleanFunction:
    return BooleanFunction.from_expression(data.decode(errors="replace"))


def damaged(sample: bytes, rng: random.Random) -> bytes:
    """Make one change to a token, a line, a byte or the length."""
    kind = rng.randrange(10)
    parts = sample.splitlines(keepends=True) if kind < 2 else _TOKEN.findall(sample)
    if not parts:
        return rng.choice(PIECES)
    i = rng.randrange(len(parts))
    if kind in (0, 2):
        del parts[i]
    elif kind in (1, 3):
        parts.insert(i, rng.choice(parts))
    elif kind in (4, 5):  # a word for a word, which often keeps the syntax
        words = [j for j, part in enumerate(parts) if part.isalnum()] or [i]
        parts[rng.choice(words)] = parts[rng.choice(words)]
    elif kind in (6, 7):
        parts[i : i + kind - 6] = [rng.choice(PIECES)]
    elif kind == 8:
        parts[i] = rng.randbytes(1) + parts[i][1:]
    else:
        del parts[i:]
    return b"".join(parts)


def run(target: Target, n_cases: int, seed: int) -> Tally:
    """Try the parser on damaged copies of its samples."""
    rng, tally = random.Random(seed), Tally()
    for _ in range(n_cases):
        data = rng.choice(target.samples)
        for _ in range(rng.choice([1, 1, 2, 3, 6])):
            data = damaged(data, rng)
        start = time.process_time()
        try:
            _exercise(target.parse(data))
            tally.read += 1
        except ExactTError as error:
            tally.refused += 1
            if len(str(error).splitlines()) != 1 or len(str(error)) > 400:
                tally.failures.append((data, f"not one short line: {error}"))
        except Exception as error:
            tally.failures.append((data, repr(error)))
        tally.slowest = max(tally.slowest, time.process_time() - start)
    return tally


def _exercise(result: object) -> None:
    """Check that a function which was read is whole."""
    if isinstance(result, BooleanFunction):
        assert len(result.input_names) == result.n_in
        assert len(result.output_names) == result.n_out > 0
        assert (result(0) or 0) >> result.n_out == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=100_000, help="in all (default: 100000)")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    print("| parser | read | refused | failed | slowest case, s |\n|---|---|---|---|---|")
    failures = []
    for name, target in targets().items():
        tally = run(target, -(-args.cases // len(targets())), args.seed)
        counts = f"{tally.read} | {tally.refused} | {len(tally.failures)}"
        print(f"| {name} | {counts} | {tally.slowest:.2f} |", flush=True)
        failures += [(name, *failure) for failure in tally.failures[:3]]
    for name, data, fault in failures:
        print(f"\n{name}: {fault[:400]}\n{data[:2000]!r}", file=sys.stderr)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
