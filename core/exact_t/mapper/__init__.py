"""From an XAG to blocks, and from blocks to gates."""
