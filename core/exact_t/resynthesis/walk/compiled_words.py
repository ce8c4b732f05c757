"""The compiled meaning of `words`. Importing this module imports numba and teaches it."""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.datamodel import default_manager
from numba.extending import lower_builtin, models, register_model, type_callable

from exact_t.resynthesis.walk import words
from exact_t.resynthesis.walk.words import LANE, WIDTH

_BITS = ir.IntType(WIDTH)
_LANE = ir.IntType(LANE)
_LANES = ir.VectorType(_LANE, WIDTH // LANE)


class WideType(types.Type):
    """An unsigned integer of `WIDTH` bits."""


_WIDE = WideType("exact_t_wide")


@register_model(WideType)
class _WideModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _BITS)


def _define(function: Any, result: Any, *parameters: Any) -> Callable[[Any], None]:
    """Compile calls of a function on these types by `generate(builder, *arguments)`."""

    def infer(*given: Any) -> Any:
        fits = [types.unliteral(a) == b for a, b in zip(given, parameters, strict=True)]
        return result(*parameters) if all(fits) else None

    def register(generate: Any) -> None:
        typer = (lambda a: infer(a)) if len(parameters) == 1 else (lambda a, b: infer(a, b))
        type_callable(function)(lambda _context: typer)
        lower_builtin(function, *parameters)(
            lambda _context, builder, _signature, arguments: generate(builder, *arguments)
        )

    return register


for _operator in (operator.xor, operator.ixor):
    _define(_operator, _WIDE, _WIDE, _WIDE)(ir.IRBuilder.xor)
for _operator in (operator.or_, operator.ior):
    _define(_operator, _WIDE, _WIDE, _WIDE)(ir.IRBuilder.or_)
_define(operator.and_, _WIDE, _WIDE, _WIDE)(ir.IRBuilder.and_)


@_define(bool, types.boolean, _WIDE)
def _is_not_zero(builder: Any, word: Any) -> Any:
    return builder.icmp_unsigned("!=", word, _BITS(0))


@_define(words.wide, _WIDE, types.int64, types.int64)
def _wide(builder: Any, lane: Any, position: Any) -> Any:
    return builder.bitcast(builder.insert_element(_LANES(None), lane, position), _BITS)


@_define(words.lane_of, types.int64, _WIDE, types.int64)
def _lane_of(builder: Any, word: Any, position: Any) -> Any:
    return builder.extract_element(builder.bitcast(word, _LANES), position)


@_define(words.shifted, _WIDE, _WIDE, types.int64)
def _shifted(builder: Any, word: Any, distance: Any) -> Any:
    return builder.shl(word, builder.zext(distance, _BITS))


@_define(words.length, types.int64, _WIDE)
def _length(builder: Any, word: Any) -> Any:
    zeros = builder.ctlz(word, cgutils.false_bit)
    return builder.sub(_LANE(WIDTH), builder.trunc(zeros, _LANE))


@_define(words.weight, types.int64, _WIDE)
def _weight(builder: Any, word: Any) -> Any:
    return builder.trunc(builder.ctpop(word), _LANE)


def _on_the_stack(item: Any, size: int) -> Any:
    def generate(builder: Any, count: Any) -> Any:
        memory = builder.alloca(item, count)
        cgutils.memset(builder, memory, builder.mul(count, _LANE(size)), 0)
        return memory

    return generate


_ARRAY = types.int64[::1]
_INTEGERS = types.CPointer(types.int64)
_define(words.integers, _INTEGERS, types.int64)(_on_the_stack(_LANE, LANE // 8))
_define(words.wide_words, types.CPointer(_WIDE), types.int64)(_on_the_stack(_BITS, WIDTH // 8))


@_define(words.borrowed, _INTEGERS, _ARRAY)
def _borrowed(builder: Any, array: Any) -> Any:
    return builder.extract_value(array, default_manager[_ARRAY].get_field_position("data"))
