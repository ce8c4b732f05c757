"""Readers for the files that describe a function."""

from exact_t.formats.suffixes import read

__all__ = ["read"]
