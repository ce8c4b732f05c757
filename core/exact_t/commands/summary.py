"""What `synth` and `estimate` print."""

import json
import sys
from collections.abc import Mapping
from typing import Any

from exact_t.circuit.nested import shown_count
from exact_t.circuit.oracle import Oracle
from exact_t.logic.function import BooleanFunction

FORMAT_VERSION = 1


def summary(f: BooleanFunction, oracle: Oracle, measure: bool) -> dict[str, Any]:
    """Return the contract and the costs of a checked oracle."""
    return {
        "version": FORMAT_VERSION,
        "name": f.name,
        "inputs": f.n_in,
        "outputs": f.n_out,
        "oracle": oracle.contract,
        "measure": measure,
        **oracle.costs(),
        "nested": oracle.is_nested,
        "verified": oracle.verified is not None,
        "verdict": oracle.verified,
    }


def render(figures: Mapping[str, Any], as_json: bool) -> str:
    """Return a summary as one JSON object, or as a few lines for people."""
    if as_json:
        return _json_text(figures)
    lines = [
        "{name!r}: {inputs} in, {outputs} out, {kind} {oracle} oracle",
        "  T gates       {t_count} (depth {t_depth})",
        "  qubits        {qubits} ({ancillas} of them ancillas)",
        "  CNOTs         {cnots} ({czs} of them CZs)",
        "  measurements  {measurements}",
        "  check         {verdict}",
    ]
    if "volume" in figures:
        lines += [
            "  volume        {volume} ({tiles} tiles x {steps} steps)",
            "  code distance {code_distance} (p = {error_rate:g}, budget {failure_budget:g})",
        ]
    shown = {key: shown_count(v) if type(v) is int else v for key, v in figures.items()}
    return "\n".join(lines).format(kind="measured" if figures["measure"] else "unitary", **shown)


def _json_text(figures: Mapping[str, Any]) -> str:
    """The counts of a nested circuit can have more digits than Python writes by default."""
    most_digits = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        return json.dumps(figures)
    finally:
        sys.set_int_max_str_digits(most_digits)
