"""The wheel, built from the sdist, outside the checkout and where nothing can be written."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
DATA_SUFFIXES = {".json", ".cu", ".typed"}


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    (wheel,) = folder.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "site")
    # A file in place of each cache folder stops even root from writing there.
    for package in {path.parent for path in (folder / "site").rglob("*.py")}:
        (package / "__pycache__").touch()
    return folder / "site"


def run(site, code, without=()):
    hidden = f"import sys; sys.modules.update(dict.fromkeys({list(without)}))\n"
    nowhere = str(site / "exact_t/__pycache__/home")
    env = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA")}
    env |= {"PYTHONPATH": str(site), "XDG_CACHE_HOME": nowhere}
    command = [sys.executable, "-c", hidden + code]
    result = subprocess.run(command, cwd=site.parent, env=env, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    return result.stdout.strip()


def test_the_wheel_holds_all_data_and_nothing_else(installed):
    packages = [ROOT / "core/exact_t", ROOT / "exact_t_qiskit", ROOT / "exact_t_tket"]
    data = [
        path.relative_to(package.parent)
        for package in packages
        for path in package.rglob("*")
        if path.suffix in DATA_SUFFIXES
    ]
    assert {"library.json", "gray_walk.cu", "py.typed"} <= {path.name for path in data}
    assert all((installed / path).is_file() for path in data)
    top = {path.name for path in installed.iterdir() if path.suffix != ".dist-info"}
    assert top == {package.name for package in packages}


def test_the_main_job_runs_with_no_host_and_no_cache(installed):
    code = """
import exact_t
from exact_t.mapper import area_flow
area_flow.MOST_GATES_INTERPRETED = 0
oracle = exact_t.synthesize(exact_t.functions.adder(10), resynthesis=False)
print(exact_t.__file__, oracle.t_count, exact_t.synthesize(exact_t.functions.gf_mult(4)).t_count)
"""
    expected = f"{installed / 'exact_t/__init__.py'} 71 39"
    assert run(installed, code, without=["qiskit", "pytket"]) == expected


@pytest.mark.parametrize(
    ("present", "missing", "extra"),
    [("exact_t_qiskit", "pytket", "tket"), ("exact_t_tket", "qiskit", "qiskit")],
)
def test_one_host_is_enough_and_the_other_names_its_extra(installed, present, missing, extra):
    code = f"""
from {present} import *
try:
    import exact_t_{extra}
except ImportError as error:
    print(error)
"""
    assert f"exact-t[{extra}]" in run(installed, code, without=[missing])
