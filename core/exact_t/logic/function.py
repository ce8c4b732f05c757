"""The function that an oracle computes."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from numbers import Integral

from exact_t.errors import ExactTError
from exact_t.logic import truth_tables
from exact_t.logic.xag import Xag
from exact_t.options import require_count

MAX_TABLE_INPUTS = 20
MAX_TABLE_OUTPUTS = 4096
_LONGEST_NAME = 60


class BooleanFunction:
    """A function from `n_in` bits to `n_out` bits. Bit 0 is the least significant.

    Make one with `from_table`, `from_expression`, `exact_t.read`, `exact_t.classical_function`
    or `exact_t.functions`. Two functions are equal if they were built alike.

    >>> f = BooleanFunction.from_table([3, 0, 2, 1])
    >>> f.n_in, f.n_out, f(0b10)
    (2, 2, 2)
    """

    def __init__(
        self,
        n_in: int,
        n_out: int,
        definition: Xag | tuple[int | None, ...],
        name: str = "f",
        input_names: Sequence[str] | None = None,
        output_names: Sequence[str] | None = None,
    ) -> None:
        self.n_in = n_in
        self.n_out = n_out
        self.name = name
        self.input_names = tuple(input_names or (f"x{i}" for i in range(n_in)))
        self.output_names = tuple(output_names or (f"y{i}" for i in range(n_out)))
        self._definition = definition

    @staticmethod
    def from_table(
        table: Iterable[int | None], n_in: int | None = None, n_out: int | None = None
    ) -> "BooleanFunction":
        """Make the function whose value on x is row x of the table.

        A row that is None, or past the end, is an address that never occurs. `n_in` and `n_out`
        default to what the rows need.
        """
        if isinstance(table, str | Mapping | set) or not isinstance(table, Iterable):
            raise ExactTError(f"a table is a sequence of rows, not a {type(table).__name__}")
        rows = tuple(_checked_row(address, row) for address, row in enumerate(table))
        if not rows:
            raise ExactTError("the table has no rows")
        n_in = require_count("n_in", max(1, (len(rows) - 1).bit_length()) if n_in is None else n_in)
        if n_in > MAX_TABLE_INPUTS:
            raise ExactTError(f"a table has at most {MAX_TABLE_INPUTS} inputs, not {n_in}")
        if len(rows) > 1 << n_in:
            raise ExactTError(f"the table has {len(rows)} rows, but n_in={n_in} gives {1 << n_in}")
        widest = max(range(len(rows)), key=lambda address: rows[address] or 0)
        width = (rows[widest] or 0).bit_length()
        n_out = require_count("n_out", max(1, width) if n_out is None else n_out, least=1)
        if n_out > MAX_TABLE_OUTPUTS:
            raise ExactTError(f"a table has at most {MAX_TABLE_OUTPUTS} outputs, not {n_out}")
        if width > n_out:
            raise ExactTError(f"row {widest} needs {width} bits, but n_out is {n_out}")
        return BooleanFunction(n_in, n_out, rows)

    @staticmethod
    def from_expression(
        expression: str | Sequence[str], variables: Sequence[str] | None = None
    ) -> "BooleanFunction":
        """Make a function with one output for each expression.

        The inputs are `variables`, by default in order of first appearance.
        """
        from exact_t.logic.expressions import parse_expressions

        xag, names = parse_expressions(expression, variables)
        is_short = isinstance(expression, str) and len(expression) <= _LONGEST_NAME
        name = " ".join(str(expression).split()) if is_short else "f"
        return BooleanFunction.from_xag(xag, name, names)

    @staticmethod
    def from_xag(
        xag: Xag,
        name: str = "f",
        input_names: Sequence[str] | None = None,
        output_names: Sequence[str] | None = None,
    ) -> "BooleanFunction":
        """Wrap an XAG, which must not change afterwards."""
        return BooleanFunction(xag.n_in, len(xag.outputs), xag, name, input_names, output_names)

    @property
    def table(self) -> tuple[int | None, ...] | None:
        """The rows, if the function was given as a table."""
        return None if isinstance(self._definition, Xag) else self._definition

    @cached_property
    def xag(self) -> Xag:
        """An XAG that computes the function, and 0 on addresses that never occur."""
        if isinstance(self._definition, Xag):
            return self._definition
        return truth_tables.davio_xag(self.truth_tables(), self.n_in)

    def truth_tables(self) -> list[int]:
        """Return the truth table of each output, with 0 on addresses that never occur."""
        if self.n_in > MAX_TABLE_INPUTS:
            raise ExactTError(f"{self.n_in} inputs are too many for a truth table")
        if self.table is None:
            return truth_tables.xag_tables(self.xag)
        rows = [row or 0 for row in self.table]
        return [truth_tables.pack([row >> i & 1 for row in rows]) for i in range(self.n_out)]

    @cached_property
    def care(self) -> int | None:
        """The truth table of the addresses that occur, or None if all do."""
        if self.table is None:
            return None
        care = truth_tables.pack([row is not None for row in self.table])
        return None if care == truth_tables.all_ones(self.n_in) else care

    def __call__(self, x: int) -> int | None:
        """Return the packed outputs for the packed inputs; None if they never occur."""
        if not isinstance(x, Integral) or x < 0 or int(x) >> self.n_in:
            raise ExactTError(f"the input must be a whole number of {self.n_in} bits, not {x!r}")
        if self.table is None:
            return self.xag.evaluate(int(x))
        return self.table[x] if x < len(self.table) else None

    @cached_property
    def _key(self) -> Hashable:
        if self.table is not None:
            return self.n_in, self.n_out, self.table
        xag = self.xag
        return self.n_in, tuple(xag.left), tuple(xag.right), bytes(xag.is_and), tuple(xag.outputs)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, BooleanFunction) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def __repr__(self) -> str:
        return f"<BooleanFunction {self.name!r}: {self.n_in} in, {self.n_out} out>"


def _checked_row(address: int, row: object) -> int | None:
    if row is None:
        return None
    if hasattr(row, "item") and getattr(row, "ndim", None) == 0:  # a numpy scalar
        row = row.item()
    if not isinstance(row, int) or row < 0:
        raise ExactTError(f"row {address} must be a whole number of at least 0, not {row!r}")
    return int(row)
