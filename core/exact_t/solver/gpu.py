"""Launching the CUDA kernel of Algorithm 1 through CuPy."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from exact_t.errors import ExactTError

SOURCE = Path(__file__).with_name("gray_walk.cu")
THREADS = 256
MAX_BLOCKS = 1024
MIN_STRETCH = 64  # Steps for each thread, which repay finding its first word.


def require_gpu() -> Any:
    """Return the CuPy module, or say why there is no GPU to use."""
    try:
        import cupy
    except ImportError as error:
        raise ExactTError("device 'gpu' needs CuPy: pip install 'exact-t[gpu]'") from error
    try:
        cause = None if cupy.cuda.runtime.getDeviceCount() else "none is installed"
    except RuntimeError as error:
        cause = _first_line(error)
    if cause is not None:
        raise ExactTError(f"device 'gpu' needs a CUDA device ({cause}): use device 'cpu'")
    return cupy


def gpu_walk(start: int, directions: Sequence[int]) -> int:
    """Return the least key of the walk."""
    import numpy as np

    cupy = require_gpu()
    total = 1 << len(directions)
    stretch = max(MIN_STRETCH, -(-total // (THREADS * MAX_BLOCKS)))
    blocks = -(-total // (THREADS * stretch))
    try:
        rows = cupy.asarray(np.array(directions, np.uint64))
        least = cupy.asarray(np.array([2**64 - 1], np.uint64))
        arguments = (np.uint64(start), rows, np.uint64(len(directions)), np.uint64(stretch), least)
        kernel = cupy.RawKernel(SOURCE.read_text(encoding="utf-8"), "gray_walk")
        kernel((blocks,), (THREADS,), arguments)
        return int(least[0])
    except (RuntimeError, OSError, MemoryError) as error:
        raise ExactTError(f"the CUDA kernel did not run: {_first_line(error)}") from error


def _first_line(error: Exception) -> str:
    return str(error).strip().partition("\n")[0]
