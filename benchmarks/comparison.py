"""All five costs of netlists, field multipliers and Toffoli networks, beside those of the peers."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.peers import PEERS, toffoli_form, within
from benchmarks.report import COST_HEADINGS, Costs, argument_parser, print_table
from benchmarks.toffoli import rewritten
from exact_t import functions, read, synthesize

EPFL = ["adder", "bar", "div", "log2", "max", "multiplier", "sin", "sqrt", "square", "voter"]
EPFL += ["cavlc", "ctrl", "i2c", "int2float", "priority", "router"]
CRYPTOGRAPHIC = ["aes_expanded", "comparator_32", "mult_32x32"]

# T, qubits and CNOTs of Nozidoali/exact-t-map at 60297d3 with --clean-ancilla. Quoted, not run.
PAPERS_TOOL = {
    "adder": (512, 639, 2211),
    "bar": (3328, 1511, 10966),
    "div": (21162, 7607, 67293),
    "log2": (43621, 12969, 168404),
    "max": (3560, 1796, 11530),
    "multiplier": (30591, 7273, 132966),
    "sin": (10412, 3398, 34768),
    "sqrt": (21524, 6001, 72208),
    "square": (18679, 8100, 61824),
    "voter": (17035,),
    "mult_32x32": (6756,),
    "aes_expanded": (21760,),
    "cavlc": (1576,),
    "ctrl": (180,),
    "i2c": (2228,),
    "int2float": (340,),
    "router": (372,),
}
MOST_TOFFOLIS_FOR_PYZX = 200

Row = list[object]


def row(name: str, tool: str, costs: tuple[int, ...] | str) -> Row:
    cells = [costs] if isinstance(costs, str) else list(costs)
    return [name, tool, *cells, *[None] * (len(COST_HEADINGS) - len(cells))]


def peer_rows(name: str, qasm: str, seconds: float) -> Iterator[Row]:
    for peer, run in PEERS.items():
        if peer != "PyZX" or qasm.count("ccx") <= MOST_TOFFOLIS_FOR_PYZX:
            yield row(name, peer, within(seconds, run, qasm))


def netlists(data: Path, names: list[str], seconds: float) -> Iterator[Row]:
    for name in names:
        f = read(data / "xag" / f"{name}.v")
        for tool, options in {
            "exact-t": {"oracle": "compute"},
            "exact-t, as given": {"oracle": "compute", "resynthesis": False},
            "exact-t, `xor`": {},
            "exact-t, measured `xor`": {"measure": True},
        }.items():
            yield row(name, tool, Costs.of(synthesize(f, **options).circuit))
        if name in PAPERS_TOOL:
            yield row(name, "paper's tool", PAPERS_TOOL[name])
        yield from peer_rows(name, toffoli_form(f, undo=False), seconds)


def fields(seconds: float) -> Iterator[Row]:
    from benchmarks.qualtran_peer import karatsuba

    for n in range(2, 9):
        f, name = functions.gf_mult(n), f"GF(2^{n})"
        yield row(name, "exact-t", Costs.of(synthesize(f).circuit))
        yield from peer_rows(name, toffoli_form(f, undo=True), seconds)
        yield row(name, "exact-t, measured", Costs.of(synthesize(f, measure=True).circuit))
        yield row(name, "Qualtran, measured", karatsuba(n))


def networks(data: Path, seconds: float) -> Iterator[Row]:
    for path in sorted((data / "toffoli").glob("*.qasm")):
        yield row(path.stem, "exact-t", Costs.of(rewritten(path, measure=False)))
        yield from peer_rows(path.stem, path.read_text(), seconds)
        yield row(path.stem, "exact-t, measured", Costs.of(rewritten(path, measure=True)))


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--seconds", type=float, default=60, help="the limit of each peer")
    parser.add_argument("families", nargs="*", help="epfl, cryptographic, fields or toffoli")
    args = parser.parse_args()
    tables = {
        "epfl": ("EPFL, `compute` unless named", netlists(args.data, EPFL, args.seconds)),
        "cryptographic": (
            "Cryptographic netlists",
            netlists(args.data, CRYPTOGRAPHIC, args.seconds),
        ),
        "fields": ("Field multipliers, `xor`", fields(args.seconds)),
        "toffoli": ("Toffoli networks", networks(args.data, args.seconds)),
    }
    for family in args.families or tables:
        title, rows = tables[family]
        print_table(title, ["circuit", "tool", *COST_HEADINGS], rows)


if __name__ == "__main__":
    main()
