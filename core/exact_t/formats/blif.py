"""BLIF: the first model of a file, as a flat network of `.names` covers."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from exact_t.errors import ExactTError
from exact_t.formats.cubes import cube_literal
from exact_t.formats.netlist import Netlist
from exact_t.formats.text import worded_lines
from exact_t.logic.function import BooleanFunction
from exact_t.logic.limits import MAX_GATES, quoted, require_within
from exact_t.logic.truth_tables import davio_xag, xag_tables
from exact_t.logic.xag import Xag

_MAX_EXPANDED_INPUTS = 6
_REFUSALS = {
    **dict.fromkeys([".latch", ".mlatch"], "is a latch, and a function has no state"),
    **dict.fromkeys([".subckt", ".gate", ".search"], "is not read: flatten the network to .names"),
}
_IGNORED = (  # by how they start
    *(".attr", ".param", ".cname"),
    *(".area", ".delay", ".wire", ".default_", ".input_", ".output_", ".max_input_load"),
)


@dataclass
class _Cover:
    wires: list[str]  # its inputs, then its output
    line: int
    cubes: list[str] = field(default_factory=list)
    value: str = "1"  # on the cubes


def parse_blif(text: str, source: str) -> BooleanFunction:
    """Read up to `.end`. An `.exdc` network only offers freedom, and is left unused."""
    ports: dict[str, list[tuple[str, int]]] = {".inputs": [], ".outputs": []}
    covers: list[_Cover] = []
    command = ""
    for line, words in worded_lines(text, continuation=True):
        place = f"{source}:{line}"
        if command == ".names" and not words[0].startswith("."):
            _add_cube(covers[-1], words, place)
            continue
        command = words[0].lower()
        if command in (".end", ".exdc") or (command == ".model" and covers):
            break
        if command in ports:
            ports[command] += [(name, line) for name in words[1:]]
        elif command == ".names" and words[1:]:
            covers.append(_Cover(words[1:], line))
            require_within("gates", len(covers), MAX_GATES, place)
        elif command in (".conn", ".barbuf") and len(words) == 3:
            covers.append(_Cover(words[1:], line, ["1"]))
        elif command != ".model" and not command.startswith(_IGNORED):
            cause = _REFUSALS.get(command, "is no BLIF command, or lacks its wires")
            raise ExactTError(f"{place}: {quoted(words[0])} {cause}")
    netlist = Netlist(ports[".inputs"], lambda line: f"{source}:{line}")
    for cover in covers:
        _build(netlist, cover)
    inputs, outputs = ([name for name, _ in wires] for wires in ports.values())
    return BooleanFunction.from_xag(netlist.finish(ports[".outputs"]), "f", inputs, outputs)


def _add_cube(cover: _Cover, words: list[str], place: str) -> None:
    cube, value = "".join(words[:-1]), words[-1]
    if len(cube) != len(cover.wires) - 1 or cube.strip("01-") or value not in ("0", "1"):
        wanted = f"{len(cover.wires) - 1} of 0, 1 and -, then a space and 0 or 1"
        raise ExactTError(f"{place}: expected {wanted}, not {quoted(' '.join(words))}")
    if cover.cubes and value != cover.value:
        raise ExactTError(f"{place}: the cover of {quoted(cover.wires[-1])} mixes 0 and 1 rows")
    cover.cubes.append(cube)
    cover.value = value


def _build(netlist: Netlist, cover: _Cover) -> None:
    fanins = [netlist.read(wire, cover.line) for wire in cover.wires[:-1]]
    netlist.spend(len(cover.cubes) * len(fanins), cover.line)
    if 2 < len(fanins) <= _MAX_EXPANDED_INPUTS and len(cover.cubes) > 1:
        (literal,) = netlist.append(_small_cover(tuple(cover.cubes)), fanins)
    else:
        literal = _sum_of_products(netlist, cover.cubes, fanins)
    netlist.drive(cover.wires[-1], literal ^ (cover.value == "0"), cover.line)


def _sum_of_products(xag: Xag, cubes: Sequence[str], fanins: Sequence[int]) -> int:
    return xag.or_all(cube_literal(xag, cube, fanins) for cube in cubes)


@lru_cache(maxsize=4096)
def _small_cover(cubes: tuple[str, ...]) -> Xag:
    """Return the cover, or its Davio expansion if that has fewer ANDs: a LUT lists minterms."""
    xag = Xag(len(cubes[0]))
    xag.outputs = [_sum_of_products(xag, cubes, xag.inputs)]
    return min(xag, davio_xag(xag_tables(xag), xag.n_in), key=lambda choice: choice.n_ands)
