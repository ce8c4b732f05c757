import ctypes
import shutil
import subprocess
import sys
from importlib import metadata
from pathlib import Path
from random import Random
from types import SimpleNamespace

import numpy as np
import pytest

from exact_t.errors import ExactTError
from exact_t.solver import gpu
from exact_t.solver.gray_walk import threaded_walk
from exact_t.solver.minimize import minimize_t


def fake_cupy(count_devices, **members):
    runtime = SimpleNamespace(getDeviceCount=count_devices)
    return SimpleNamespace(cuda=SimpleNamespace(runtime=runtime), **members)


@pytest.fixture(scope="module")
def shim(tmp_path_factory):
    if shutil.which("g++") is None:
        pytest.skip("g++ is not installed")
    built = tmp_path_factory.mktemp("shim") / "shim.so"
    source = Path(__file__).with_name("cuda_shim.cpp")
    flags = ["-std=c++20", "-O1", "-shared", "-fPIC", "-pthread", f"-I{gpu.SOURCE.parent}"]
    subprocess.run(["g++", *flags, source, "-o", built], check=True)
    return ctypes.CDLL(str(built))


@pytest.fixture
def launches(shim, monkeypatch):
    """Stand in for CuPy, so that the real launching code runs the real source on the CPU."""
    grids = []

    def launch(grid, block, arguments):
        grids.append(grid)
        values = [a.ctypes.data if isinstance(a, np.ndarray) else a for a in arguments]
        shim.launch(*(ctypes.c_uint64(int(value)) for value in (*grid, *block, *values)))

    cupy = fake_cupy(lambda: 1, asarray=np.asarray, RawKernel=lambda source, name: launch)
    monkeypatch.setitem(sys.modules, "cupy", cupy)
    monkeypatch.setattr(gpu, "MAX_BLOCKS", 3)
    return grids


def assert_walks_agree():
    rng = Random(0)
    for count in (0, 1, 5, 7, 15, 16, 22):
        start, *directions = (rng.getrandbits(64) for _ in range(count + 1))
        assert gpu.gpu_walk(start, directions) == threaded_walk(start, directions)
    parities = rng.sample(range(1, 64), 30)
    assert minimize_t(parities, 6, device="gpu") == minimize_t(parities, 6)


def test_the_kernel_played_on_the_cpu_picks_the_word_that_numba_picks(launches):
    assert_walks_agree()
    assert len(launches) == 8
    assert set(launches) == {(1,), (2,), (3,)}


def test_the_kernel_on_a_real_device_picks_the_word_that_numba_picks():
    try:
        gpu.require_gpu()
    except ExactTError as error:
        pytest.skip(f"the kernel was not run on a GPU: {error}")
    assert_walks_agree()


def test_nvrtc_compiles_the_kernel():
    try:
        files = metadata.files("nvidia-cuda-nvrtc")
    except metadata.PackageNotFoundError:
        pytest.skip("nvidia-cuda-nvrtc is not installed")
    _builtins, nvrtc = (
        ctypes.CDLL(str(next(f for f in files if f.name.startswith(name)).locate()))
        for name in ("libnvrtc-builtins.so", "libnvrtc.so")
    )
    program, size = ctypes.c_void_p(), ctypes.c_size_t()
    source = gpu.SOURCE.read_bytes()
    assert nvrtc.nvrtcCreateProgram(ctypes.byref(program), source, b"walk.cu", 0, None, None) == 0
    assert nvrtc.nvrtcCompileProgram(program, 1, (ctypes.c_char_p * 1)(b"-arch=sm_80")) == 0
    nvrtc.nvrtcGetPTXSize(program, ctypes.byref(size))
    ptx = ctypes.create_string_buffer(size.value)
    nvrtc.nvrtcGetPTX(program, ptx)
    nvrtc.nvrtcDestroyProgram(ctypes.byref(program))
    assert b".entry gray_walk(" in ptx.value


def no_driver():
    raise RuntimeError("cudaErrorInsufficientDriver: no driver\nmore")


@pytest.mark.parametrize(
    ("cupy", "message"),
    [
        (None, r"needs CuPy: pip install 'exact-t\[gpu\]'"),
        (fake_cupy(lambda: 0), "needs a CUDA device"),
        (fake_cupy(no_driver), r"needs a CUDA device \(cudaErrorInsufficientDriver: no driver\)"),
    ],
)
def test_asking_for_a_gpu_where_there_is_none_says_so(cupy, message, monkeypatch):
    monkeypatch.setitem(sys.modules, "cupy", cupy)
    with pytest.raises(ExactTError, match=message):
        minimize_t([1], 1, device="gpu")
