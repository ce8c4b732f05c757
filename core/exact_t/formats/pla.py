"""Espresso's PLA. The first column of the inputs, and of the outputs, is bit 0."""

from dataclasses import dataclass, field

from exact_t.errors import ExactTError
from exact_t.formats.cubes import cube_literal
from exact_t.formats.tables import rows_of_columns
from exact_t.formats.text import whole_number, worded_lines
from exact_t.gf2 import lowest_bit
from exact_t.logic.function import MAX_TABLE_INPUTS, MAX_TABLE_OUTPUTS, BooleanFunction
from exact_t.logic.limits import MAX_GATES, MAX_PORTS, quoted, require_within
from exact_t.logic.truth_tables import all_ones, variable_tables
from exact_t.logic.xag import Xag

_TYPES = ("f", "fd", "fr", "fdr", "esop")
_SYNONYMS = str.maketrans("234xX", "-~1--", "|")
_MAX_TABLE_BITS = 1 << 26
_MAX_BIT_OPERATIONS = 1 << 38


@dataclass
class _Pla:
    counts: dict[str, int] = field(default_factory=dict)  # .i, .o and .p
    names: dict[str, list[str]] = field(default_factory=dict)  # .ilb and .ob
    kind: str = "fd"
    cubes: list[tuple[str, str]] = field(default_factory=list)  # inputs, outputs


def parse_pla(text: str, source: str) -> BooleanFunction:
    """Read a PLA as its cubes, or as a table if it has rows where no output matters."""
    pla = _read(text, source)
    n_in, n_out = pla.counts[".i"], pla.counts[".o"]
    definition = _unspecified_table(pla, source) or _network(pla, source)
    return BooleanFunction(n_in, n_out, definition, "f", *map(pla.names.get, (".ilb", ".ob")))


def _read(text: str, source: str) -> _Pla:
    pla, cube, place = _Pla(), "", f"{source}:1"
    for line, words in worded_lines(text, continuation=True):
        place = f"{source}:{line}"
        if words[0].lower() in (".e", ".end"):
            break
        if words[0].startswith("."):
            _read_keyword(pla, words[0].lower(), words[1:], place)
        else:
            cube = _read_cube(pla, cube, words, place)
    if cube:
        raise ExactTError(f"{place}: the last cube is cut short")
    if ".i" not in pla.counts or not pla.counts.get(".o"):
        raise ExactTError(f"{source}: expected .i and .o, the numbers of inputs and outputs")
    found = {".p": len(pla.cubes)} | {
        count: len(pla.names[names])
        for count, names in ((".i", ".ilb"), (".o", ".ob"))
        if names in pla.names
    }
    for keyword, count in found.items():
        if pla.counts.get(keyword, count) != count:
            what = "cubes" if keyword == ".p" else "names"
            cause = f"{keyword} says {pla.counts[keyword]}, but there are {count} {what}"
            raise ExactTError(f"{source}: {cause}")
    return pla


def _read_keyword(pla: _Pla, keyword: str, words: list[str], place: str) -> None:
    if keyword in (".i", ".o", ".p"):
        count = whole_number(" ".join(words), place)
        require_within(f"for {keyword}", count, MAX_GATES if keyword == ".p" else MAX_PORTS, place)
        if pla.counts.setdefault(keyword, count) != count:
            raise ExactTError(f"{place}: {keyword} is given twice")
    elif keyword in (".ilb", ".ob"):
        pla.names.setdefault(keyword, []).extend(words)
    elif keyword == ".type":
        pla.kind = " ".join(words).lower()
        if pla.kind not in _TYPES:
            raise ExactTError(f"{place}: .type must be one of {', '.join(_TYPES)}")
    elif keyword not in (".model", ".name"):
        raise ExactTError(f"{place}: keyword {quoted(keyword)} is not read")


def _read_cube(pla: _Pla, start: str, words: list[str], place: str) -> str:
    """Read a line of a cube. Return what there is of it if it goes on in the next."""
    if ".i" not in pla.counts or ".o" not in pla.counts:
        raise ExactTError(f"{place}: expected .i and .o before {quoted(words[0])}")
    n_in, n_out = pla.counts[".i"], pla.counts[".o"]
    cube = start + "".join(words).translate(_SYNONYMS)
    misaligned = len(words) == 2 and len(words[0].strip("|")) != n_in - len(start)
    if misaligned or cube[n_in + n_out :] or cube[:n_in].strip("01-") or cube[n_in:].strip("01-~"):
        wanted = f"a cube of {n_in} inputs and {n_out} outputs"
        raise ExactTError(f"{place}: expected {wanted}, not {quoted(' '.join(words))}")
    if len(cube) < n_in + n_out:
        return cube
    pla.cubes.append((cube[:n_in], cube[n_in:]))
    require_within("cubes", len(pla.cubes), MAX_GATES, place)
    return ""


def _network(pla: _Pla, source: str) -> Xag:
    xag = Xag(pla.counts[".i"])
    inputs = xag.inputs
    terms: list[list[int]] = [[] for _ in range(pla.counts[".o"])]
    n_terms = 0
    for cube, values in pla.cubes:
        literal = cube_literal(xag, cube, inputs)
        n_terms += values.count("1")
        require_within("gates", len(xag.gates) + n_terms, MAX_GATES, source)
        for output, value in zip(terms, values, strict=True):
            if value == "1":
                output.append(literal)
    xag.outputs = [(xag.xor_all if pla.kind == "esop" else xag.or_all)(output) for output in terms]
    return xag.cleaned()


def _unspecified_table(pla: _Pla, source: str) -> tuple[int | None, ...] | None:
    """Return the rows, if some are unspecified and the table is small enough to work out."""
    n_in, n_out = pla.counts[".i"], pla.counts[".o"]
    lists_zeros = "r" in pla.kind
    if not (lists_zeros or (pla.kind == "fd" and any("-" in values for _, values in pla.cubes))):
        return None
    if not 0 < n_in <= MAX_TABLE_INPUTS or n_out > min(MAX_TABLE_OUTPUTS, _MAX_TABLE_BITS >> n_in):
        return None
    if len(pla.cubes) * (n_in + n_out) << n_in > _MAX_BIT_OPERATIONS:
        return None
    sets = _output_sets(pla, n_in, n_out)
    unspecified = all_ones(n_in)
    for i, (on, off, free) in enumerate(zip(sets["1"], sets["0"], sets["-"], strict=True)):
        if lists_zeros and on & off:
            cube = f"{lowest_bit(on & off):0{n_in}b}"[::-1]
            raise ExactTError(f"{source}: output {i} is both 1 and 0 on the inputs {cube}")
        unspecified &= ~on & (~off if lists_zeros else free)
    return rows_of_columns(sets["1"], unspecified, n_in) if unspecified else None


def _output_sets(pla: _Pla, n_in: int, n_out: int) -> dict[str, list[int]]:
    """Return, for each character, the truth table of where each output has it."""
    sets = {value: [0] * n_out for value in "10-~"}
    for cube, values in pla.cubes:
        table = all_ones(n_in)
        for sign, variable in zip(cube, variable_tables(n_in), strict=True):
            if sign != "-":
                table &= variable if sign == "1" else ~variable
        for i, value in enumerate(values):
            sets[value][i] |= table
    return sets
