"""Qiskit's Clifford+T pipeline, with our pass in front."""

from typing import Any

from qiskit.transpiler import (
    CouplingMap,
    PassManager,
    StagedPassManager,
    generate_preset_clifford_t_pass_manager,
)

from exact_t_qiskit.synthesis_pass import ExactTSynthesis

_OUR_OPTIONS = ("measure", "effort", "max_ancillas", "seed", "verify", "clean_qubits", "library")


def clifford_t_pass_manager(optimization_level: int = 2, **options: Any) -> StagedPassManager:
    """Return `generate_preset_clifford_t_pass_manager`, with `ExactTSynthesis` in `pre_init`.

    The options are those of either. The width of a `target` or a `coupling_map` bounds the
    ancillas, and an `initial_layout` leaves room for none. `qubits_initially_zero` is false
    unless given, since the circuit may be a subroutine. After a run, the report is in
    `property_set["exact_t_report"]`.

    >>> from qiskit.circuit.library import ModularAdderGate
    >>> from qiskit import QuantumCircuit
    >>> circuit = QuantumCircuit(8)
    >>> _ = circuit.append(ModularAdderGate(4), range(8))
    >>> counts = clifford_t_pass_manager(measure=True).run(circuit).count_ops()
    >>> counts["t"] + counts["tdg"] <= 12
    True
    """
    ours = {name: options.pop(name) for name in _OUR_OPTIONS if name in options}
    if options.setdefault("qubits_initially_zero", False):
        ours["clean_qubits"] = "all"
    if options.get("initial_layout") is not None:
        ours["max_ancillas"] = 0
    pipeline = generate_preset_clifford_t_pass_manager(optimization_level, **options)
    device = options.get("target")
    if device is None and (device := options.get("coupling_map")) is not None:
        device = device if isinstance(device, CouplingMap) else CouplingMap(device)
    pipeline.pre_init = PassManager([ExactTSynthesis(target=device, **ours)])
    return pipeline
