"""Run every benchmark, one after another, and keep each one's tables as a Markdown file."""

import subprocess
import sys
from pathlib import Path

from benchmarks.report import argument_parser

# The name of each result, and the module and arguments that give it.
PARTS = {
    "speed": "speed --data {data}",
    "comparison": "comparison --data {data}",
    "tables": "tables --data {data}",
    "fields": "fields",
    "toffoli": "toffoli --data {data} --verify",
    "host_gates": "host_gates",
    "resynthesis": "resynthesis --data {data}",
    "budgets": "budgets --data {data}",
    "ablations": "ablations --data {data} --out {out}",
    "solver": "solver",
    "todd": "todd",
    "proofs": "verification proofs --data {data}",
    "checkers": "verification peers --data {data}",
    "mutants": "verification mutants --data {data}",
}


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="for the results")
    parser.add_argument("parts", nargs="*", help=f"by default all of: {', '.join(PARTS)}")
    args = parser.parse_args()
    if unknown := set(args.parts) - PARTS.keys():
        parser.error(f"there is no benchmark {min(unknown)!r}")
    if not (args.data / "xag").is_dir():
        parser.error(f"{args.data} has no folder xag: see docs/benchmarks.md")
    args.out.mkdir(parents=True, exist_ok=True)
    failed = []
    for name in args.parts or PARTS:
        module, *arguments = (word.format(**vars(args)) for word in PARTS[name].split())
        print(f"{name}: writing {args.out / name}.md", flush=True)
        with (args.out / f"{name}.md").open("w") as result:
            command = [sys.executable, "-m", f"benchmarks.{module}", *arguments]
            failed += [name] * bool(subprocess.call(command, stdout=result))
    if failed:
        print("failed:", ", ".join(failed), file=sys.stderr)
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main())
