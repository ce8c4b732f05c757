"""Tables under measured `clean`, beside Qualtran's three lookups."""

import json
from statistics import geometric_mean

from benchmarks.report import COST_HEADINGS, Costs, argument_parser, print_table
from exact_t import read, synthesize
from exact_t.circuit.costs import Footprint

LOOKUPS = {"qrom": "QROM", "select_swap": "SelectSwap", "qroam_with_garbage": "QROAM, with garbage"}


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument(
        "--quoted", action="store_true", help="read DIR/qualtran.json, do not run it"
    )
    args = parser.parse_args()
    rows, ratios, n_fewer, n_smaller = [], [], 0, 0
    for path in sorted((args.data / "tables").glob("*.json")):
        f = read(path)
        ours = Costs.of(synthesize(f, "clean", measure=True).circuit)
        if args.quoted:
            quoted = json.loads((args.data / "qualtran.json").read_text())["tables"][path.stem]
            theirs = {name: (entry["t"], entry["qubits"]) for name, entry in quoted.items()}
        else:
            from benchmarks.qualtran_peer import lookups

            theirs = lookups(f)
        # Qualtran's measurements are left out, so its volume is a lower bound.
        volume = min(Footprint.of(qubits, t, 0).volume for t, qubits in theirs.values())
        ratios.append(ours.t_count / min(theirs["qrom"][0], theirs["select_swap"][0]))
        n_fewer += all(ours.t_count < t for t, _ in theirs.values())
        n_smaller += ours.volume < volume
        rows.append([path.stem, *ours, *(theirs[name][0] for name in LOOKUPS), volume])
    print_table("Tables", ["table", *COST_HEADINGS, *LOOKUPS.values(), "their least volume"], rows)
    print(
        f"\nGeometric mean against the best garbage-free lookup: {geometric_mean(ratios):.3f}. Of "
        f"{len(rows)} tables, {n_fewer} have fewer T than all three, and {n_smaller} less volume."
    )


if __name__ == "__main__":
    main()
