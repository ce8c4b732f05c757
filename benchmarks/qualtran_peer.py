"""Qualtran's own counts for tables and field multipliers. All of its circuits measure."""

from functools import partial
from typing import Any

import numpy as np
from qualtran import QGF
from qualtran.bloqs.data_loading.qroam_clean import QROAMClean
from qualtran.bloqs.data_loading.qrom import QROM
from qualtran.bloqs.data_loading.select_swap_qrom import SelectSwapQROM
from qualtran.bloqs.gf_arithmetic import GF2MulViaKaratsuba
from qualtran.resource_counting import QECGatesCost, QubitCount, get_cost_value

from exact_t import BooleanFunction


def lookups(f: BooleanFunction) -> dict[str, tuple[int, int]]:
    """Return the T gates and qubits of QROM, of the best SelectSwap, and of the best QROAM."""
    data, sizes = np.array([row or 0 for row in f.table or ()]), (f.n_out,)

    def best(kind: Any, **options: Any) -> Any:
        build = partial(kind.build_from_data, data, target_bitsizes=sizes, **options)
        bloqs = [build(log_block_sizes=k) for k in range(1, f.n_in)]
        return min(bloqs, key=_t_count)

    return {
        "qrom": _costs(QROM.build_from_data(data, target_bitsizes=sizes)),
        "select_swap": _costs(best(SelectSwapQROM, use_dirty_ancilla=False)),
        "qroam_with_garbage": _costs(best(QROAMClean)),
    }


def karatsuba(n: int) -> tuple[int, int]:
    """Return the T gates and qubits of its multiplier in GF(2^n)."""
    return _costs(GF2MulViaKaratsuba(QGF(2, n)))


def _t_count(bloq: Any) -> int:
    return int(get_cost_value(bloq, QECGatesCost()).total_t_count(ts_per_cswap=4))


def _costs(bloq: Any) -> tuple[int, int]:
    return _t_count(bloq), int(get_cost_value(bloq, QubitCount()))
