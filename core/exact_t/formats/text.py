"""The bytes and the text of a file, however it was saved."""

import codecs
import os
import re
from collections.abc import Iterator

from exact_t.errors import ExactTError
from exact_t.logic.limits import quoted, require_within

MAX_FILE_BYTES = 256 << 20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark starts alike
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ARCHIVES = (b"\x1f\x8b", b"PK\x03\x04", b"\xfd7zXZ", b"BZh9")


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """Return the contents of a file that is within the limit on size."""
    name = shown_name(path)
    try:
        with open(path, "rb") as file:
            require_within("bytes", os.fstat(file.fileno()).st_size, MAX_FILE_BYTES, name)
            data = bytearray()
            while chunk := file.read(1 << 20):  # a pipe does not know its size
                data += chunk
                require_within("bytes", len(data), MAX_FILE_BYTES, name)
    except (OSError, ValueError) as error:
        raise ExactTError(f"{name}: {getattr(error, 'strerror', None) or error}") from error
    return bytes(data)


def read_text(path: str | os.PathLike[str]) -> str:
    """Return the text of a file, decoded as by `decode`."""
    return decode(read_bytes(path), shown_name(path))


def shown_name(path: str | os.PathLike[str]) -> str:
    """Return a path as messages show it."""
    name = os.fspath(path)
    return name if name.isprintable() and name else repr(name)


def decode(data: bytes, source: str) -> str:
    r"""Decode UTF-8, UTF-16, UTF-32 or a code page, and end each line in a plain newline.

    Any code page is read as Windows-1252. The syntax of every format is ASCII, so a wrong guess
    can garble a name but cannot change the function.

    >>> decode("a\r\nb".encode("utf-16"), "f.v")
    'a\nb'
    """
    if data.startswith(_ARCHIVES):
        raise ExactTError(f"{source}: this is a compressed file or a workbook: save it as text")
    encoding = _wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise ExactTError(f"{source}: broken {encoding} at byte {error.start}") from error
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", "backslashreplace")
    text = text.replace("\ufeff", "").rstrip("\x1a")
    if "\r" in text:
        text = re.sub(r"\r\r?\n|\r", "\n", text)
    if "\0" in text:
        line = line_at(text, text.index("\0"))
        raise ExactTError(f"{source}:{line}: this is not text: it holds a zero byte")
    return text


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    zeros = tuple(byte == 0 for byte in data[:4])  # text starts with ASCII
    unmarked: dict[tuple[int, ...], str] = {
        (0, 1, 0, 1): "utf-16-le",
        (1, 0, 1, 0): "utf-16-be",
        (0, 1, 1, 1): "utf-32-le",
        (1, 1, 1, 0): "utf-32-be",
    }
    return unmarked.get(zeros)


def line_at(text: str, offset: int) -> int:
    """Return the number of the line that holds a character."""
    return text.count("\n", 0, offset) + 1


def worded_lines(text: str, continuation: bool = False) -> Iterator[tuple[int, list[str]]]:
    """Yield the number and the words of each line that has any before its `#` comment.

    With `continuation`, a line that ends in a backslash goes on in the next.
    """
    words: list[str] = []
    start = 0
    for number, match in enumerate(re.finditer(r"(?m)^[^\n#]*", text), 1):
        line = match[0].rstrip()
        if not line:
            continue
        if words and line.startswith("."):  # a command, after a stray backslash
            yield start, words
            words = []
        goes_on = continuation and line.endswith("\\")
        start = start if words else number
        words += (line[:-1] if goes_on else line).split()
        if words and not goes_on:
            yield start, words
            words = []
    if words:
        yield start, words


def whole_number(word: str, place: str) -> int:
    """Read a count or an index, written in decimal digits."""
    if not (word.isascii() and word.isdigit()):
        raise ExactTError(f"{place}: expected a whole number, not {quoted(word)}")
    require_within("digits in a count", len(word), 100, place)
    return int(word)
