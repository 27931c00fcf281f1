"""Charts in one style. matplotlib is slow to import, so that waits until one is drawn."""
import importlib.util
import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Optional, Sequence

from ..base import files
from ..base.errors import UsageError

FORMATS = (".png", ".svg", ".pdf")

# Okabe and Ito's palette, which readers with any colour blindness can tell apart. Markers and
# dashes differ too, for print in grey.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
MARKERS = "os^Dv"
DASHES = ("-", "-.", ":")
MOST_MARKERS = 40
MOST_IN_LEGEND = 24


@dataclass
class Line:
    label: str
    points: Sequence[tuple[float, float]]
    is_yardstick: bool = False  # black and dashed
    is_stepped: bool = False  # a value holds until the next point


@dataclass
class Chart:
    """Lines, or else a bar for each name. An axis of bytes is marked 4K, 1M and so on."""

    title: str
    x_label: str
    y_label: str
    lines: Sequence[Line] = ()
    bars: dict[str, float] = field(default_factory=dict)
    rings: Optional[Line] = None  # points to call attention to
    x_is_log: bool = False
    y_is_log: bool = False
    x_is_bytes: bool = False
    y_is_bytes: bool = False


def check_target(option: str, path: Path) -> None:
    """Refuses, before any work is done, a plot that could not be saved at PATH."""
    if path.suffix.lower() not in FORMATS:
        raise UsageError(f"{option} {path}: the name must end with one of {', '.join(FORMATS)}")
    files.check_writable(option, path)
    if not importlib.util.find_spec("matplotlib"):
        raise UsageError(f"{option} needs matplotlib: install the package python3-matplotlib")


def spans_decades(values: Sequence[float]) -> bool:
    """Whether VALUES are better read on a logarithmic axis."""
    return 0 < min(values) <= max(values) / 30


def _rounded_size(size: float) -> str:
    power = min(int(math.log2(size)) // 10, 6) if size >= 1 else 0
    return f"{size / 1024 ** power:.4g}{' KMGTPE'[power].strip()}"


def _number_text(value: float, is_bytes: bool) -> str:
    if is_bytes:
        return _rounded_size(value)
    return f"{value:,.0f}" if value >= 1000 else f"{value:.4g}"


def _plain(words: str) -> str:
    """Keeps matplotlib from reading a user's dollars as mathematics."""
    return words.replace("$", r"\$")


def _draw_lines(axes: Any, chart: Chart) -> None:
    for number, line in enumerate(chart.lines):
        has_markers = len(line.points) <= MOST_MARKERS and not line.is_stepped
        dashes = DASHES[number // len(COLOURS) % len(DASHES)]
        axes.plot(*zip(*line.points), label=_plain(line.label),
                  color="black" if line.is_yardstick else COLOURS[number % len(COLOURS)],
                  linestyle="--" if line.is_yardstick else dashes,
                  marker=MARKERS[number % len(MARKERS)] if has_markers else "", markersize=5,
                  markerfacecolor="none", drawstyle="steps-post" if line.is_stepped else "default")
    if chart.rings and chart.rings.points:
        axes.scatter(*zip(*chart.rings.points), label=_plain(chart.rings.label), s=220,
                     facecolors="none", edgecolors="black")
    if len(chart.lines) <= MOST_IN_LEGEND:
        axes.legend(frameon=False, fontsize="small", ncol=1 + len(chart.lines) // 9)


def _mark(axis: Any, is_log: bool, is_bytes: bool, are_whole: bool) -> None:
    from matplotlib import ticker

    if is_bytes and not is_log:
        step = max(axis.get_view_interval()[1] / 4, 1)
        axis.set_major_locator(ticker.MultipleLocator(2 ** int(math.log2(step))))
    elif not is_log:
        axis.set_major_locator(ticker.MaxNLocator("auto", integer=are_whole, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(lambda value, _: _number_text(value, is_bytes))
    axis.set_minor_formatter(ticker.NullFormatter())


def _draw(axes: Any, chart: Chart) -> None:
    axes.set(title=_plain(chart.title), xlabel=_plain(chart.x_label), ylabel=_plain(chart.y_label))
    axes.spines[["top", "right"]].set_visible(False)
    if chart.bars:
        bars = axes.barh([_plain(name) for name in chart.bars], chart.bars.values(),
                         color=COLOURS[0])
        labels = [_number_text(value, chart.x_is_bytes) for value in chart.bars.values()]
        axes.bar_label(bars, labels, padding=3)
        axes.invert_yaxis()
        axes.set_xticks([])
        axes.margins(x=0.15)
        return
    _draw_lines(axes, chart)
    axes.grid(alpha=0.25)
    if chart.x_is_log:
        axes.set_xscale("log", base=2)
    if chart.y_is_log:
        axes.set_yscale("log", base=2 if chart.y_is_bytes else 10)
    else:
        axes.set_ylim(bottom=0, top=1.04 * axes.get_ylim()[1])
    points = [point for line in chart.lines for point in line.points]
    _mark(axes.xaxis, chart.x_is_log, chart.x_is_bytes, all(x % 1 == 0 for x, _ in points))
    _mark(axes.yaxis, chart.y_is_log, chart.y_is_bytes, all(y % 1 == 0 for _, y in points))


def save(charts: Sequence[Chart], path: Path) -> None:
    """Draws CHARTS, two to a row, into PATH, whose ending gives the format."""
    from matplotlib.figure import Figure

    columns = min(len(charts), 2)
    rows = math.ceil(len(charts) / columns)
    figure = Figure(figsize=(6.4 * columns, 4.2 * rows), dpi=120, constrained_layout=True)
    for number, chart in enumerate(charts, 1):
        _draw(figure.add_subplot(rows, columns, number), chart)
    with files.replacing(path) as draft:
        figure.savefig(draft)
