"""Data flows one way: function → XAG → blocks → circuit → check."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
BASE = {"compiled", "errors", "gf2", "machine_words", "options", "progress", "storage"}
DATA = {"logic", "circuit"}

MAY_IMPORT = {
    **{part: set() for part in BASE | DATA | {"solver"}},
    "functions": {"logic"},
    "formats": DATA,
    "verify": DATA | {"formats"},
    "mapper": DATA | {"solver"},
    "resynthesis": DATA | {"solver", "mapper"},
    "strategies": DATA | {"mapper", "resynthesis"},
    "synthesis": DATA | {"solver", "mapper", "strategies", "verify"},
    "reversible": DATA | {"resynthesis", "solver", "synthesis", "verify"},
    "commands": DATA | {"formats", "solver", "resynthesis", "synthesis", "verify"},
    "cli": {"commands"},
    "__main__": {"cli"},
}


def imports(path):
    for source in path.rglob("*.py") if path.is_dir() else [path.with_suffix(".py")]:
        for node in ast.walk(ast.parse(source.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name.split(".") for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{source} has a relative import"
                yield from ([*node.module.split("."), alias.name] for alias in node.names)


def parts_imported(path):
    return {name[1] for name in imports(path) if name[0] == "exact_t" and len(name) > 1}


def test_every_part_of_the_core_has_a_rule():
    parts = {path.stem for path in (ROOT / "core/exact_t").iterdir()}
    assert parts - {"__init__", "__pycache__", "py"} == MAY_IMPORT.keys()


@pytest.mark.parametrize("part", sorted(MAY_IMPORT))
def test_the_core_imports_in_one_direction_and_no_host(part):
    path = ROOT / "core/exact_t" / part
    assert parts_imported(path) <= MAY_IMPORT[part] | BASE | {part}
    hosts = {"qiskit", "pytket", "exact_t_qiskit", "exact_t_tket"}
    assert not hosts & {name[0] for name in imports(path)}


@pytest.mark.parametrize(("adapter", "other"), [("qiskit", "pytket"), ("tket", "qiskit")])
def test_an_adapter_only_translates(adapter, other):
    path = ROOT / f"exact_t_{adapter}"
    assert not parts_imported(path) & {"solver", "mapper", "resynthesis", "strategies"}
    assert other not in {name[0] for name in imports(path)}
