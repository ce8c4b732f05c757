"""A controlled function is a function of more inputs."""

from collections.abc import Sequence
from functools import lru_cache

from exact_t.logic.function import BooleanFunction
from exact_t.logic.xag import Xag
from exact_t.reversible.operations import Operation, Query, control_qubits

_MOST_TABLE_INPUTS = 16


def without_controls(operations: Sequence[Operation]) -> tuple[Operation, ...]:
    """Make each query's controls its first inputs.

    Where a control fails the outputs may be in any state, so every contract with outputs is `xor`.
    """
    return tuple(
        [_folded(op) if isinstance(op, Query) and op.controls else op for op in operations]
    )


def _folded(query: Query) -> Query:
    function = _gated(query.function, tuple([value for _, value in query.controls]))
    inputs = control_qubits(query.controls) + query.inputs
    return Query(function, "phase" if query.contract == "phase" else "xor", inputs, query.outputs)


@lru_cache(maxsize=64)
def _gated(f: BooleanFunction, values: tuple[int, ...]) -> BooleanFunction:
    k = len(values)
    if f.table is not None and k + f.n_in <= _MOST_TABLE_INPUTS:
        rows: list[int | None] = [0] * (1 << k + f.n_in)
        wanted = sum(value << i for i, value in enumerate(values))
        rows[wanted :: 1 << k] = [*f.table, *[None] * ((1 << f.n_in) - len(f.table))]
        return BooleanFunction(k + f.n_in, f.n_out, tuple(rows), f.name)
    xag = Xag(k + f.n_in)
    gate = xag.and_all([x ^ value ^ 1 for x, value in zip(xag.inputs, values, strict=False)])
    xag.outputs = [xag.and_(gate, output) for output in xag.append(f.xag, xag.inputs[k:])]
    return BooleanFunction.from_xag(xag, f.name)
