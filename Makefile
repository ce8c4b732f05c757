PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: demo test lint fuzz bench

demo: $(VENV)/.hosts
	$(BIN)/python examples/demo.py

test: lint
	$(BIN)/python -m pytest -n auto

lint: $(VENV)/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

fuzz: $(VENV)/.hosts
	$(BIN)/python benchmarks/fuzz.py --cases 100000

# DATA holds the public benchmark sets: docs/benchmarks.md says where each comes from.
bench: $(VENV)/.bench
	@test -n "$(DATA)" || { echo "make bench needs DATA=DIR: see docs/benchmarks.md" >&2; exit 2; }
	$(BIN)/python -m benchmarks --data $(DATA) --out build/benchmarks

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.hosts: EXTRAS = qiskit,tket
$(VENV)/.test: EXTRAS = test
$(VENV)/.bench: EXTRAS = bench
$(VENV)/.hosts $(VENV)/.test $(VENV)/.bench: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$(EXTRAS)]"
	touch $@
