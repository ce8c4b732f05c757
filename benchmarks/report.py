"""Markdown tables, and the five costs that every family reports."""

import argparse
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from exact_t.circuit.costs import Footprint, t_depth
from exact_t.circuit.gates import Circuit

COST_HEADINGS = ["T", "qubits", "CNOTs", "T-depth", "volume"]


class Costs(NamedTuple):
    """The costs of a circuit, in the order of `COST_HEADINGS`."""

    t_count: int
    qubits: int
    cnots: int
    t_depth: int
    volume: int

    @staticmethod
    def of(circuit: Circuit) -> "Costs":
        """Count them from the gates."""
        volume = Footprint.of(circuit.n_qubits, circuit.t_count, circuit.measurements).volume
        cnots = circuit.count("cx", "cz")
        return Costs(circuit.t_count, circuit.n_qubits, cnots, t_depth(circuit), volume)


def print_table(title: str, headings: list[str], rows: Iterable[Iterable[object]]) -> None:
    """Print each row as soon as it is known."""
    print(f"\n### {title}\n\n| {' | '.join(headings)} |\n|---|{'--:|' * (len(headings) - 1)}")
    for row in rows:
        print("|", " | ".join(map(_cell, row)), "|", flush=True)


def argument_parser(description: str | None) -> argparse.ArgumentParser:
    """Return the arguments that the benchmarks share."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--data", type=Path, required=True, metavar="DIR", help="the public inputs")
    return parser


def _cell(value: object) -> str:
    if isinstance(value, int | float):
        return f"{value:,}" if isinstance(value, int) else f"{value:,.2f}"
    return "" if value is None else str(value)
