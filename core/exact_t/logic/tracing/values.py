"""What stands in for an integer or a bool while a function is traced."""

from collections.abc import Callable, Iterator
from functools import partial
from numbers import Integral
from typing import Any, NoReturn

from exact_t.errors import ExactTError
from exact_t.logic.limits import quoted
from exact_t.logic.tracing import steps
from exact_t.logic.tracing.steps import Step

_Binary = Callable[["Traced", object], "Traced"]


def traced(value: object) -> "Traced":
    """Return a traced value as it is, and a Python or numpy number as a constant."""
    if isinstance(value, Traced):
        return value
    if getattr(value, "ndim", None) == 0:
        value = value.item()  # type: ignore[attr-defined]
    if not isinstance(value, Integral):
        raise ExactTError(f"only integers and bools can be traced, not {quoted(value)}")
    return Traced(steps.constant(int(value)), is_bool=isinstance(value, bool))


def _arithmetic(record: Callable[[Step, Step], Step]) -> tuple[_Binary, _Binary]:
    """Return an operator and its reflection."""
    return (
        lambda a, b: Traced(record(a.step, traced(b).step)),
        lambda a, b: Traced(record(traced(b).step, a.step)),
    )


def _bitwise(sign: str) -> _Binary:
    def operator(a: "Traced", other: object) -> "Traced":
        b = traced(other)
        step = steps.bitwise(sign, a.step, b.step)
        return Traced(step, a.is_bool and b.is_bool, max(a.size, b.size))

    return operator


def _comparison(relation: str) -> Any:
    return lambda a, b: Traced(steps.comparison(relation, a.step, traced(b).step), is_bool=True)


def _refusal(message: str) -> Any:
    def refuse(*_: object, **__: object) -> NoReturn:
        raise ExactTError(message)

    return refuse


class Traced:
    """A value that depends on the inputs. `size` is the width that it was declared with, or 0."""

    __slots__ = ("is_bool", "size", "step")
    __array_ufunc__ = None  # so that a numpy integer on the left defers to us

    def __init__(self, step: Step, is_bool: bool = False, size: int = 0) -> None:
        self.step, self.is_bool, self.size = step, is_bool, size

    __add__, __radd__ = _arithmetic(lambda a, b: steps.linear((1, a), (1, b)))
    __sub__, __rsub__ = _arithmetic(lambda a, b: steps.linear((1, a), (-1, b)))
    __mul__, __rmul__ = _arithmetic(steps.product)
    __floordiv__, __rfloordiv__ = _arithmetic(lambda a, b: steps.division(a, b)[0])
    __mod__, __rmod__ = _arithmetic(lambda a, b: steps.division(a, b)[1])
    __lshift__, __rlshift__ = _arithmetic(steps.shift_left)
    __and__ = __rand__ = _bitwise("&")
    __or__ = __ror__ = _bitwise("|")
    __xor__ = __rxor__ = _bitwise("^")
    __lt__, __le__, __gt__, __ge__, __eq__, __ne__ = map(
        _comparison, ("<", "<=", ">", ">=", "==", "!=")
    )

    __bool__ = _refusal(
        "the truth of a traced value is not known while tracing: for if, min and max write "
        "exact_t.select(condition, a, b); for and, or, not and in write &, |, ~ and ==; "
        "and give loops a fixed length"
    )
    __index__ = __int__ = __hash__ = __array__ = _refusal(
        "a traced value is not a Python int: for table[x] write exact_t.lookup(table, x); "
        "for int(x) write x; for bin(x).count('1') write x.bit_count(); "
        "and give loops a fixed length"
    )
    __truediv__ = __rtruediv__ = __float__ = _refusal(
        "floating point cannot be traced: write // to divide, and keep to integers"
    )
    __setitem__ = _refusal("the bits of a traced value cannot be set: build it with &, | and <<")

    def __rshift__(self, distance: object) -> "Traced":
        return Traced(steps.shift_right(self.step, traced(distance).step), size=self.size)

    def __rrshift__(self, value: object) -> "Traced":
        return traced(value) >> self

    def __divmod__(self, divisor: object) -> tuple["Traced", "Traced"]:
        return self // divisor, self % divisor

    def __rdivmod__(self, value: object) -> tuple["Traced", "Traced"]:
        return divmod(traced(value), self)

    def __neg__(self) -> "Traced":
        return Traced(steps.linear((-1, self.step)))

    def __pos__(self) -> "Traced":
        return Traced(self.step, size=self.size)

    def __invert__(self) -> "Traced":
        return self ^ (True if self.is_bool else -1)

    def __abs__(self) -> "Traced":
        step = steps.whole(self.step)
        sign = self >> step.width
        return ((self ^ sign) - sign) & (1 << step.width) - 1

    def __pow__(self, exponent: object, modulus: object = None) -> "Traced":
        power = traced(exponent).step
        if power.kind != "constant" or power.signed:
            raise ExactTError(
                "an exponent must be a constant of at least 0: "
                "for a traced one use exact_t.functions.mod_exp, or exact_t.lookup"
            )

        def reduced(value: Traced) -> Traced:
            return value if modulus is None else value % modulus

        result = reduced(traced(1))
        for digit in f"{power.low:b}":
            result = reduced(result * result)
            result = reduced(result * self) if digit == "1" else result
        return result

    def __rpow__(self, base: object, modulus: object = None) -> "Traced":
        if traced(base).step.low == traced(base).step.high == 2 and modulus is None:
            return 1 << self
        return pow(traced(base), self, modulus)

    def __len__(self) -> int:
        return max(self.size, steps.not_negative(self.step, "a value taken as bits").width, 1)

    def __iter__(self) -> Iterator["Traced"]:
        return map(partial(Traced.__getitem__, self), range(len(self)))

    def __getitem__(self, key: object) -> "Traced":
        if isinstance(key, slice):
            positions = self._positions(key)
            return Traced(steps.gathered(self.step, positions), size=len(positions))
        if isinstance(key, Traced):
            return Traced(((self >> key) & 1).step, is_bool=True)
        index = traced(key).step.low
        declared = self.size and not self.step.signed
        if (index < 0 or declared) and not -len(self) <= index < len(self):
            raise ExactTError(f"a value of {len(self)} bits has no bit {index}")
        index += len(self) if index < 0 else 0
        return Traced(steps.gathered(self.step, range(index, index + 1)), is_bool=True)

    def _positions(self, key: slice) -> range:
        start, stop, stride = key.start or 0, key.stop, key.step or 1
        if stride > 0 and stop is not None and min(start, stop) >= 0:
            return range(start, stop, stride)
        return range(len(self))[key]

    def bit_count(self) -> "Traced":
        """Return the number of ones."""
        return Traced(steps.linear(*((1, bit.step) for bit in self)))

    def bit_length(self) -> "Traced":
        """Return the number of bits up to the highest one."""
        terms, seen = [], traced(False)
        for i in reversed(range(len(self))):
            before, seen = seen, seen | self[i]
            terms.append((i + 1) * (seen ^ before))
        length = traced(0)
        for term in terms:  # only one is not 0
            length ^= term
        return length

    def __repr__(self) -> str:
        return "<traced bool>" if self.is_bool else "<traced integer>"
