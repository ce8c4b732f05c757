"""What both adapters need beside the pass: its options, nested gates, matrices and cubes."""
