"""The types of the parameters and results of a traced function."""

from dataclasses import dataclass
from typing import Any, TypeAlias, get_args, get_origin

from exact_t.errors import ExactTError
from exact_t.logic.limits import MAX_WIDTH, quoted, require_within
from exact_t.logic.tracing.values import Traced, traced
from exact_t.options import require_count


@dataclass(frozen=True)
class UInt:
    """`UInt[n]` is the type of an unsigned integer of n bits. `UInt[n](x)` is x modulo 2^n.

    >>> UInt[4](-1)
    15
    """

    width: int

    def __post_init__(self) -> None:
        object.__setattr__(self, "width", require_count("the n of UInt[n]", self.width, least=1))
        require_within("bits in a UInt", self.width, MAX_WIDTH)

    def __class_getitem__(cls, width: int) -> "UInt":
        return cls(width)

    def __call__(self, value: Any) -> Any:
        mask = (1 << self.width) - 1
        if isinstance(value, Traced):
            step = value.step
            return Traced(
                (value & mask).step if step.signed or step.high > mask else step, size=self.width
            )
        return traced(value).step.low & mask

    def __repr__(self) -> str:
        return f"UInt[{self.width}]"


WordType: TypeAlias = "UInt | type[bool] | tuple[WordType, ...]"


def word_type(annotation: object, what: str) -> WordType:
    """Return the type that an annotation names."""
    if isinstance(annotation, UInt):
        return annotation
    if annotation is bool:
        return bool
    parts = get_args(annotation) if get_origin(annotation) is tuple else annotation
    if isinstance(parts, tuple) and parts and ... not in parts:
        return tuple(word_type(part, what) for part in parts)
    raise ExactTError(f"{what} needs the annotation UInt[n], bool, or a tuple[...] of these")


def bit_names(kind: WordType, name: str) -> list[str]:
    """Name each bit, least significant first."""
    if isinstance(kind, tuple):
        return [bit for i, part in enumerate(kind) for bit in bit_names(part, f"{name}[{i}]")]
    return [f"{name}[{i}]" for i in range(kind.width)] if isinstance(kind, UInt) else [name]


def flattened(kind: WordType, value: object, what: str) -> list[Traced]:
    """Return the words of a value, each wrapped to its type, with that type's width as its size."""
    if isinstance(kind, tuple):
        if not isinstance(value, tuple | list) or len(value) != len(kind):
            raise ExactTError(f"{what} must be a tuple of {len(kind)} values, not {quoted(value)}")
        pairs = zip(kind, value, strict=True)
        return [word for part, item in pairs for word in flattened(part, item, what)]
    if value is None or isinstance(value, tuple | list):
        raise ExactTError(f"{what} must be one value, as annotated, not {quoted(value)}")
    word = traced(value)
    if isinstance(kind, UInt):
        return [kind(word)]
    if word.step.signed or word.step.high > 1:
        raise ExactTError(f"{what} is a bool but may be neither 0 nor 1: write x != 0, or x & 1")
    return [UInt(1)(word)]


def assembled(kind: WordType, words: list[Any]) -> Any:
    """Undo `flattened`, taking traced values or ints from the front of the list."""
    if isinstance(kind, tuple):
        return tuple(assembled(part, words) for part in kind)
    word = words.pop(0)
    if kind is not bool:
        return word
    return Traced(word.step, is_bool=True) if isinstance(word, Traced) else bool(word)


def word_widths(kind: WordType) -> list[int]:
    """Return the width of each word."""
    if isinstance(kind, tuple):
        return [width for part in kind for width in word_widths(part)]
    return [kind.width if isinstance(kind, UInt) else 1]
