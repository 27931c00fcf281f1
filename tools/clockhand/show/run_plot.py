"""`run --plot`: what the settings of a list did to CPU use and to faults."""
import sys
from pathlib import Path
from typing import Callable, Sequence

from ..machine.job import Result
from . import plot

MEASURES: dict[str, tuple[str, Callable[[Result], float]]] = {
    "CPU use": ("% of the time in programs", lambda result: result.cpu_percent),
    "Page faults": ("faults", lambda result: result.total("faults")),
}
AXIS_NAMES = {"copies": "copies running at once"}


def _chart(results: Sequence[Result], varied: Sequence[str], title: str) -> plot.Chart:
    """Lines along the numeric setting with the most values, or bars if there is none."""
    unit, measure = MEASURES[title]
    heading = f"{title}: {(results[0].job.command or 'the shell')[:50]}"
    values = {key: {result.job.settings[key] for result in results} for key in varied}
    numeric = [key for key in varied if all(isinstance(each, (int, float)) for each in values[key])]
    if not numeric:
        return plot.Chart(heading, unit, "", bars={
            result.label(varied or ["policy"]): measure(result) for result in results})
    along = max(numeric, key=lambda key: len(values[key]))
    lines: dict[str, list[tuple[float, float]]] = {}
    for result in results:
        name = result.label([key for key in varied if key != along] or ["policy"])
        lines.setdefault(name, []).append((float(result.job.settings[along] or 0), measure(result)))
    return plot.Chart(
        heading, AXIS_NAMES.get(along, along.replace("_", " ")), unit,
        [plot.Line(name, sorted(points)) for name, points in lines.items()],
        y_is_log=title != "CPU use" and plot.spans_decades(list(map(measure, results))))


def save(results: Sequence[Result], varied: Sequence[str], path: Path) -> None:
    ended = [result for result in results if result.totals]
    if ended:
        plot.save([_chart(ended, varied, title) for title in MEASURES], path)
    else:
        print(f"clockhand: no run came to its end, so {path} was not drawn", file=sys.stderr)
