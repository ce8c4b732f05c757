"""What a traced function writes for `if`, and for `table[x]`."""

from collections.abc import Mapping, Sequence
from typing import Any

from exact_t.errors import ExactTError
from exact_t.logic.function import MAX_TABLE_INPUTS, BooleanFunction
from exact_t.logic.limits import MAX_GATES, quoted, require_within
from exact_t.logic.tracing import steps
from exact_t.logic.tracing.values import Traced, traced


def select(condition: Any, if_true: Any, if_false: Any) -> Any:
    """Return `if_true if condition else if_false`, also for a traced condition, and on tuples.

    >>> select(3 < 5, 3, 5)
    3
    """
    if not isinstance(condition, Traced):
        return if_true if condition else if_false
    bit = condition if condition.is_bool else condition != 0
    lengths = {
        len(side) if isinstance(side, tuple | list) else None for side in (if_true, if_false)
    }
    if len(lengths) > 1:
        raise ExactTError("select takes two values, or two tuples of one length")
    if None not in lengths:
        return tuple(select(bit, *pair) for pair in zip(if_true, if_false, strict=True))
    a, b = traced(if_true), traced(if_false)
    step = steps.choice(bit.step, a.step, b.step)
    return Traced(step, a.is_bool and b.is_bool, max(a.size, b.size))


def lookup(table: Sequence[Any] | Mapping[int, Any] | BooleanFunction, index: Any) -> Any:
    """Return `table[index]`, also for a traced index. A function is a table of its values.

    The table needs a row for every value in the range of a traced index.

    >>> lookup([3, 0, 2, 1], 2)
    2
    """
    if isinstance(table, BooleanFunction):
        return (
            _apply(table, index)
            if isinstance(index, Traced)
            else BooleanFunction.__call__(table, index)
        )
    if not isinstance(index, Traced):
        return _row(table, index)
    address = steps.whole(index.step)
    require_within("bits in the index of a table", address.width, MAX_TABLE_INPUTS)
    rows = [_row(table, address.low)] * (1 << address.width)
    for i in range(address.low, address.high + 1):
        rows[i] = _row(table, i)  # a negative i lands at its two's complement
    if any(isinstance(row, Traced | tuple | list) for row in rows):
        for position in range(address.width):
            bit = Traced(address)[position]
            rows = [select(bit, odd, even) for even, odd in zip(rows[::2], rows[1::2], strict=True)]
        return rows[0]
    return _look_up_constants([traced(row) for row in rows], address)


def _row(table: Any, index: int) -> Any:
    try:
        return table[index]
    except LookupError:
        cause = f"the index may be {index}, and the table has no such row"
        raise ExactTError(f"{cause}: add rows, or reduce the index with % or &") from None
    except TypeError:
        raise ExactTError(f"cannot look up {quoted(index)} in {quoted(table)}") from None


def _look_up_constants(rows: list[Traced], address: steps.Step) -> Traced:
    numbers = [row.step.low for row in rows]
    step = steps.make("lookup", (address,), numbers, *numbers)
    require_within("bits in a table that is looked up", len(rows) * step.width, 2 * MAX_GATES)
    return Traced(step, all(row.is_bool for row in rows))


def _apply(function: BooleanFunction, index: Traced) -> Traced:
    address = steps.not_negative(index.step, f"the input of {function.name}")
    if address.width > function.n_in:
        cause = (
            f"{function.name} takes {function.n_in} bits, but its input may have {address.width}"
        )
        raise ExactTError(f"{cause}: wrap it with UInt[{function.n_in}](x)")
    if function.table is None:
        step = steps.call(function.xag, [address], [function.n_in])
    else:
        step = _look_up_constants([traced(row or 0) for row in function.table], address).step
    return Traced(step, size=function.n_out)
