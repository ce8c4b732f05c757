"""Clifford+T gate lists, their costs, and OpenQASM."""
