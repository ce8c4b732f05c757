"""T gates against ancillas."""

import warnings

from benchmarks.report import argument_parser, print_table
from exact_t import BooleanFunction, functions, read, synthesize
from exact_t.options import Contract

BUDGETS = (None, 128, 64, 32, 16, 8, 4, 1)


def t_count(f: BooleanFunction, contract: Contract, measure: bool, budget: int | None) -> str:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*the oracle is nested")
        oracle = synthesize(f, contract, measure, max_ancillas=budget)
    if oracle.is_nested:
        return f"*{oracle.t_count:.0e}* ({oracle.n_ancillas})"
    return f"{oracle.t_count:,} ({oracle.n_ancillas})"


def main() -> None:
    data = argument_parser(__doc__).parse_args().data
    table = read(data / "tables/random_10_8_0.json")
    subjects: dict[str, tuple[BooleanFunction, Contract, bool]] = {
        "32-bit adder": (functions.adder(32), "xor", False),
        "32-bit adder, measured": (functions.adder(32), "xor", True),
        "addition modulo 65,521": (functions.mod_add(65521), "xor", False),
        "16-bit multiplier": (functions.multiplier(16), "xor", False),
        "16-bit multiplier, `clean`": (functions.multiplier(16), "clean", False),
        "Hamming weight of 64 bits": (functions.hamming_weight(64), "xor", False),
        "AES S-box": (functions.aes_sbox(), "xor", False),
        "table of 1,024 bytes, measured": (table, "xor", True),
        "`router.v`": (read(data / "xag/router.v"), "xor", False),
    }
    rows = ([name, *(t_count(*subject, k) for k in BUDGETS)] for name, subject in subjects.items())
    print_table("T (ancillas used)", ["`max_ancillas`", *(str(k or "none") for k in BUDGETS)], rows)


if __name__ == "__main__":
    main()
