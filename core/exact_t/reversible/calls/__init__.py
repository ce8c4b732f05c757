"""The functions and permutations that a circuit calls, built alone or as pairs."""
