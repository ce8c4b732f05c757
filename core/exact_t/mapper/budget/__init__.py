"""Circuits on few qubits: in place, by pebbling, by borrowing, and by conditioning."""
