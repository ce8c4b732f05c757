"""Better XAGs for the same function."""
