"""Toffoli networks and in-place functions, for both adapters."""
