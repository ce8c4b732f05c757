"""Qiskit adapter."""
