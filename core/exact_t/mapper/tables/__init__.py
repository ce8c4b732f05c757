"""Tables by a split address: about one T for each output and row of the split."""
