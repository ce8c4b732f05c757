"""The pass of both adapters: it rewrites the classical parts of a circuit as Clifford+T.

An adapter turns the host's circuit into `operations`, with the help of `hosts`. Then `rewrite`:

1. follows the `values` of the qubits, to see which are clean and which work is done twice;
2. builds the `calls` of functions and permutations, alone or as compute and uncompute pairs;
3. gathers the other gates into `networks`, and lifts them to functions where that pays;
4. takes the cheapest of each network's `plans`, which emit its `toffolis` and merge `rotations`;
5. `checks` every circuit, and starts again without whatever the host's `prices` beat.
"""
