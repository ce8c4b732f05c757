"""What a run of a pass did, and what it left alone."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Entry:
    """One oracle, pair or network. A T count is None where the host has no Clifford+T form."""

    label: str
    qubits: tuple[int, ...]
    t_before: int | None
    t_after: int | None
    n_ancillas: int = 0
    method: str = ""  # How it was rewritten,
    reason: str = ""  # or why it was left alone.

    @property
    def rewritten(self) -> bool:
        """Whether it now is Clifford+T."""
        return not self.reason


@dataclass
class Report:
    """The entries of one run, in order. The body of a branch or a loop counts once."""

    entries: list[Entry] = field(default_factory=list)
    n_ancillas: int = 0

    @property
    def rewritten(self) -> list[Entry]:
        """The entries that were rewritten."""
        return [entry for entry in self.entries if entry.rewritten]

    @property
    def left_alone(self) -> list[Entry]:
        """The entries that were not, each with its reason."""
        return [entry for entry in self.entries if not entry.rewritten]

    @property
    def t_before(self) -> int | None:
        """The host's T count for what was rewritten, if it has one for all of it."""
        counts = [entry.t_before for entry in self.rewritten]
        return None if None in counts else sum(count or 0 for count in counts)

    @property
    def t_after(self) -> int:
        """Our T count for what was rewritten."""
        return sum(entry.t_after or 0 for entry in self.rewritten)

    def __str__(self) -> str:
        """Return a table, with one row for entries that differ only in their qubits."""
        if not self.entries:
            return "no oracle found"
        repeats: dict[tuple[str, ...], int] = {}
        for entry in self.entries:
            outcome = entry.method if entry.rewritten else f"left alone: {entry.reason}"
            figures = (len(entry.qubits), entry.t_before, entry.t_after, entry.n_ancillas)
            row = (entry.label, *map(_figure, figures), outcome)
            repeats[row] = repeats.get(row, 0) + 1
        totals = map(_figure, (self.t_before, self.t_after, self.n_ancillas))
        return _table(
            [
                ("oracle", "times", "qubits", "T before", "T after", "ancillas", "how"),
                *[(label, str(times), *rest) for (label, *rest), times in repeats.items()],
                ("all rewritten", str(len(self.rewritten)), "", *totals, ""),
            ]
        )


def _figure(count: int | None) -> str:
    return "-" if count is None else f"{count:,}"


def _table(rows: list[tuple[str, ...]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = []
    for label, *figures, outcome in rows:
        cells = [figure.rjust(width) for figure, width in zip(figures, widths[1:], strict=False)]
        lines.append("  ".join([label.ljust(widths[0]), *cells, outcome]).rstrip())
    return "\n".join(lines)
