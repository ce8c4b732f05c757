"""tket adapter."""
