"""Checks of emitted gates. Nothing here shares logic with synthesis."""
