from itertools import product

import numpy as np

from exact_t import gf2
from exact_t.circuit.gates import Circuit
from exact_t.mapper.parities import add_signs
from tests.verify.ground_truth import branches


def test_the_sign_of_any_two_parities_is_exact():
    for a, b in product(range(32), repeat=2):
        circuit = Circuit(4)
        add_signs(circuit, [(a, b)])
        signs = [(-1) ** (gf2.dot(a, x << 1 | 1) & gf2.dot(b, x << 1 | 1)) for x in range(16)]
        assert np.allclose(branches(circuit, np.eye(16))[0], np.diag(signs))
