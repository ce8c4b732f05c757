"""The fewest T gates for one block. It knows nothing of networks."""
