"""exact-t in tket: a compilation pass, and a box for any Boolean function."""

from exact_t.reversible.hosts.installation import require_host

require_host("pytket", "tket")

from exact_t_tket.oracle_boxes import oracle_box  # noqa: E402
from exact_t_tket.synthesis_pass import ExactTPass  # noqa: E402

__all__ = ["ExactTPass", "oracle_box"]
