"""DIMACS CNF: one output, which is 1 where every clause holds. Variable 1 is bit 0."""

from collections.abc import Iterator

from exact_t.errors import ExactTError
from exact_t.formats.text import whole_number, worded_lines
from exact_t.logic.function import BooleanFunction
from exact_t.logic.limits import MAX_GATES, MAX_PORTS, quoted, require_within
from exact_t.logic.xag import Xag

_Lines = Iterator[tuple[str, list[str]]]  # a place, and the words there


def parse_dimacs(text: str, source: str) -> BooleanFunction:
    """Read the clauses. One that starts with `x` is an XOR, as in CryptoMiniSat."""
    lines = _lines(text, source)
    place, words = next(lines, (source, []))
    if len(words) != 4 or [word.lower() for word in words[:2]] != ["p", "cnf"]:
        found = quoted(" ".join(words))
        raise ExactTError(f"{place}: expected the header 'p cnf VARIABLES CLAUSES', not {found}")
    n_in, n_clauses = (whole_number(word, place) for word in words[2:])
    require_within("variables", n_in, MAX_PORTS, place)
    require_within("clauses", n_clauses, MAX_GATES, place)
    xag = Xag(n_in)
    clauses = list(_clauses(xag, lines))
    if len(clauses) != n_clauses:
        cause = f"the header says {n_clauses} clauses, but there are {len(clauses)}"
        raise ExactTError(f"{place}: {cause} (a 0 ends each)")
    xag.outputs = [xag.and_all(dict.fromkeys(clauses))]
    return BooleanFunction.from_xag(xag.cleaned(), "f", [f"x{i + 1}" for i in range(n_in)])


def _lines(text: str, source: str) -> _Lines:
    for line, words in worded_lines(text):
        if words[0].startswith("%"):
            return
        if words[0][0] not in "cC":
            yield f"{source}:{line}", words


def _clauses(xag: Xag, lines: _Lines) -> Iterator[int]:
    literals: list[int] = []
    gate, size = xag.or_all, 0
    for place, words in lines:
        size += len(words)
        require_within("literals and clauses", size, MAX_GATES, place)
        for word in words:
            if word.startswith("x") and not literals:
                gate, word = xag.xor_all, word[1:]
                if not word:
                    continue
            variable = whole_number(word[word[0] in "+-" :], place)
            if variable > xag.n_in:
                raise ExactTError(f"{place}: variable {variable} is past the header's {xag.n_in}")
            if variable:
                literals.append(2 * variable + (word[0] == "-"))
            else:
                yield gate(sorted(literals))
                literals, gate = [], xag.or_all
    if literals:
        yield gate(sorted(literals))
