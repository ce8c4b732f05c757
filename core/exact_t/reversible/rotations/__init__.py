"""Fewer T gates in a Clifford+T circuit, seen as π/4 rotations about Paulis."""
