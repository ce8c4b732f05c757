"""What is known of each qubit at each place in a circuit, also behind H gates."""
