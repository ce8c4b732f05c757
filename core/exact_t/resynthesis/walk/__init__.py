"""The kernels of resubstitution, which run as plain Python or compiled."""
