"""The two kinds of plot that the benchmarks draw."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure


def bar_plot(
    groups: Mapping[str, Mapping[str, float]], label: str, path: Path, stacked: bool = False
) -> None:
    """Draw one bar for each series of each group."""
    axes = _axes()
    series = list(next(iter(groups.values())))
    width, bottoms = 0.7 if stacked else 0.8 / len(series), [0.0] * len(groups)
    for k, name in enumerate(series):
        heights = [group[name] for group in groups.values()]
        shift = 0 if stacked else (k - (len(series) - 1) / 2) * width
        axes.bar([i + shift for i in range(len(groups))], heights, width, bottoms, label=name)
        bottoms = [a + b * stacked for a, b in zip(bottoms, heights, strict=True)]
    axes.set_xticks(range(len(groups)), list(groups), fontsize=8)
    _save(axes, label, path)


def line_plot(
    xs: Sequence[int], lines: Mapping[str, Sequence[float]], x_label: str, label: str, path: Path
) -> None:
    """Draw lines over powers of two."""
    axes = _axes()
    for name, ys in lines.items():
        axes.semilogx(xs, ys, marker="o", label=name, base=2)
    axes.set_xticks(xs, [str(x) for x in xs])
    axes.set_xlabel(x_label)
    _save(axes, label, path)


def _axes() -> Axes:
    return Figure(figsize=(8, 3), layout="constrained").subplots()


def _save(axes: Axes, label: str, path: Path) -> None:
    axes.set_ylabel(label)
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), fontsize=8, frameon=False)
    axes.figure.savefig(path, dpi=100, metadata={"Software": None})
