"""Compilation of hot loops. numba is imported only when a loop is first compiled."""

import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

_KERNELS: set[Callable[..., Any]] = set()


def jit(function: Function) -> Function:
    """Compile with numba, without the GIL, and cache the result wherever that is possible.

    A module that uses this as a decorator imports numba, so it must itself be imported late.
    """
    import numba

    try:
        return cast(Function, numba.njit(cache=True, nogil=True)(function))
    except RuntimeError:  # No folder to cache in can be written.
        return cast(Function, numba.njit(nogil=True)(function))


def kernel(function: Function) -> Function:
    """Mark a function that runs as plain Python on small inputs, and `compiled` on large ones."""
    _KERNELS.add(function)
    return function


def compiled(function: Function) -> Function:
    """Return the compiled twin of a kernel. The kernels that it calls are compiled with it."""
    return cast(Function, _entry_point(function))


@cache
def _entry_point(function: FunctionType) -> Callable[..., Any]:
    return jit(_twin(function))


@cache
def _callee(function: FunctionType) -> Callable[..., Any]:
    """Compile for other kernels alone, which is quicker: it needs no wrapper for Python."""
    from numba.extending import register_jitable

    return cast(Callable[..., Any], register_jitable(no_cfunc_wrapper=True)(_twin(function)))


def _twin(function: FunctionType) -> FunctionType:
    namespace = dict(function.__globals__)
    digest = _file_digest(function.__code__.co_filename)
    for name in function.__code__.co_names:
        callee = namespace.get(name)
        if isinstance(callee, FunctionType) and callee in _KERNELS:
            namespace[name] = _callee(callee)
            digest = zlib.crc32(namespace[name].__qualname__.encode(), digest)
    twin = FunctionType(function.__code__, namespace, function.__name__, function.__defaults__)
    # numba names its cache after this, and by itself would miss a change to a callee's file.
    twin.__qualname__ += f"_{digest:08x}"
    return twin


@cache
def _file_digest(filename: str) -> int:
    path = Path(filename)
    return zlib.crc32(path.read_bytes()) if path.is_file() else 0
