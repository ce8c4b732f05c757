"""XAGs from truth tables."""
