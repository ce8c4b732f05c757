"""T gates against ancillas, under `xor`."""

from benchmarks.report import argument_parser, print_table
from exact_t import BooleanFunction, ExactTError, functions, read, synthesize

BUDGETS = (None, 128, 64, 32, 16, 8, 4, 1)


def t_count(f: BooleanFunction, measure: bool, budget: int | None) -> str:
    try:
        oracle = synthesize(f, measure=measure, max_ancillas=budget)
    except ExactTError:
        return "refused"
    return f"{oracle.t_count:,} ({oracle.n_ancillas})"


def main() -> None:
    data = argument_parser(__doc__).parse_args().data
    subjects = {
        "32-bit adder": (functions.adder(32), False),
        "32-bit adder, measured": (functions.adder(32), True),
        "AES S-box": (functions.aes_sbox(), False),
        "table of 1,024 bytes, measured": (read(data / "tables/random_10_8_0.json"), True),
        "`router.v`": (read(data / "xag/router.v"), False),
    }
    rows = ([name, *(t_count(*subject, k) for k in BUDGETS)] for name, subject in subjects.items())
    print_table("T (ancillas used)", ["`max_ancillas`", *(str(k or "none") for k in BUDGETS)], rows)


if __name__ == "__main__":
    main()
