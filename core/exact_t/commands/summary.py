"""What `synth` and `estimate` print."""

import json
from collections.abc import Mapping
from typing import Any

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
        "verified": oracle.verified is not None,
        "verdict": oracle.verified,
    }


def render(figures: Mapping[str, Any], as_json: bool) -> str:
    """Return a summary as one JSON object, or as a few lines for people."""
    if as_json:
        return json.dumps(figures)
    lines = [
        "{name!r}: {inputs:,} in, {outputs:,} out, {kind} {oracle} oracle",
        "  T gates       {t_count:,} (depth {t_depth:,})",
        "  qubits        {qubits:,} ({ancillas:,} of them ancillas)",
        "  CNOTs         {cnots:,} ({czs:,} of them CZs)",
        "  measurements  {measurements:,}",
        "  check         {verdict}",
    ]
    if "volume" in figures:
        lines += [
            "  volume        {volume:,} ({tiles:,} tiles x {steps:,} steps)",
            "  code distance {code_distance} (p = {error_rate:g}, budget {failure_budget:g})",
        ]
    return "\n".join(lines).format(kind="measured" if figures["measure"] else "unitary", **figures)
