"""The tokens of a Verilog file."""

import re

from exact_t.errors import ExactTError
from exact_t.formats.text import line_at
from exact_t.logic.limits import quoted

SIMPLE_NAME = r"[^\W\d][\w$]*+"
NAME = rf"{SIMPLE_NAME}|\\\S++"

_NAME = re.compile(NAME)
_TOKEN = re.compile(
    rf"""\s*+({NAME}
    | (?:[0-9][0-9_]*+\s*+)?'[sS]?[bodhBODH]\s*+[\w?]++ | [0-9][\w.]*+ | '[01xzXZ]
    | [=!]==? | <<<? | >>>? | [<>]= | && | \|\| | \*\* | ~[&|^] | \^~ | [+-]: | `\w++ | \S | \Z)""",
    re.VERBOSE,
)
_SKIPPED = re.compile(
    r"""\\\S++ | //[^\n]*+
    | /\*.*?(?:\*/|(?P<comment>\Z))
    | \(\*(?!\s*\)) (?:"(?:[^"\\\n]|\\.)*+" | [^"*] | \*(?!\)))*+ (?:\*\)|(?P<attribute>))
    | `(?:timescale|default_nettype)[^\n/]*+(?:/\s*+[0-9]++\s*+[a-z]++)?
    | `(?:resetall|celldefine|endcelldefine)\b""",
    re.VERBOSE | re.DOTALL,
)
_KEYWORDS = frozenset(
    ["module", "endmodule", "input", "output", "inout", "wire", "reg", "signed", "assign"]
)


class Scanner:
    """`token` is the next token, or "" at the end. It starts at `position`."""

    def __init__(self, text: str, source: str) -> None:
        self.text, self._source = text, source
        if "/" in text or "(*" in text or "`" in text:
            self.text = _SKIPPED.sub(self._blanked, text)
        self.move_to(0)

    def _blanked(self, match: re.Match[str]) -> str:
        if match.lastgroup:
            raise self.error(f"this {match.lastgroup} is never closed", match.start())
        return match[0] if match[0][0] == "\\" else " " + "\n" * match[0].count("\n")

    def move_to(self, offset: int) -> None:
        """Go on from a character."""
        match = _TOKEN.match(self.text, offset)
        assert match
        self.token: str = match[1]
        self.position, self._end = match.span(1)

    def take(self) -> str:
        """Return the next token, and move past it."""
        token = self.token
        self.move_to(self._end)
        return token

    def accept(self, *tokens: str) -> bool:
        """Move past the next token if it is one of these."""
        return self.token in tokens and bool(self.take())

    def expect(self, token: str) -> None:
        """Move past a token that must come next."""
        if not self.accept(token):
            raise self.unexpected(repr(token))

    def at_name(self) -> bool:
        """Say whether a name comes next."""
        return self.token not in _KEYWORDS and bool(_NAME.fullmatch(self.token))

    def name(self) -> str:
        """Take a name. The backslash of an escaped name is no part of it."""
        if not self.at_name():
            raise self.unexpected("a name")
        return self.take().removeprefix("\\")

    def place(self, position: int) -> str:
        """Return the file and the line of a character."""
        return f"{self._source}:{line_at(self.text, position)}"

    def error(self, cause: str, position: int | None = None) -> ExactTError:
        """Return an error at a character, by default at the next token."""
        return ExactTError(
            f"{self.place(self.position if position is None else position)}: {cause}"
        )

    def unexpected(self, wanted: str) -> ExactTError:
        """Return the error that the next token is not what was wanted."""
        if self.token.startswith("`"):
            return self.error(f"{quoted(self.token)} is not read: run a preprocessor first")
        found = quoted(self.token) if self.token else "the end of the file"
        return self.error(f"expected {wanted}, not {found}")
