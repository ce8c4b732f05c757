"""Bit counts on 64-bit words, for compiled loops. Importing this module imports numba."""

from typing import Any

from numba import extending, types

# An intrinsic is called without its first parameter, which its annotations cannot say.
intrinsic: Any = extending.intrinsic


@intrinsic
def popcount(_context: Any, word: Any) -> Any:
    """Count the ones of a 64-bit word."""

    def generate(_target: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return types.int64(types.uint64), generate


@intrinsic
def trailing_zeros(_context: Any, word: Any) -> Any:
    """Return the position of the lowest one of a 64-bit word, or 64 if it has none."""

    def generate(target: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], target.get_constant(types.boolean, False))

    return types.int64(types.uint64), generate
