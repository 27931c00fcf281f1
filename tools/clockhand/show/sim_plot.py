"""Chooses the charts for `sim --plot`, from the runs that the simulator's --plot-data holds."""
from pathlib import Path
from typing import Any, Optional

from . import plot
from .plot import Chart, Line

Run = dict[str, Any]

FIGURES = {
    "faults": "page faults",
    "fragmentation_bytes": "internal fragmentation (bytes)",
    "table_bytes": "page-table size (bytes)",
    "disk_ms": "disk time (ms)",
    "tlb_misses": "TLB misses",
    "conflict_misses": "conflict misses",
    "remote_accesses": "remote accesses",
}
LABELS = {
    **FIGURES,
    "page_size": "page size (bytes)",
    "memory": "memory (bytes)",
    "cache": "cache size (bytes)",
    "tlb": "TLB entries",
    "tau": "τ (references)",
}
MOST_BARS = 40
SHORT_LENGTH = 1000


def _label(key: str) -> str:
    return LABELS.get(key, key.replace("_", " "))


def _varying(runs: list[Run]) -> list[str]:
    """The options in which RUNS differ, less those that follow from another."""
    values: dict[str, set[Any]] = {}
    for run in runs:
        for key, value in run["options"].items():
            values.setdefault(key, set()).add(value)
    return [key for key in values
            if len(values[key]) > 1 and not (key == "frames" and "memory" in values)]


def _name(run: Run, keys: list[str]) -> str:
    options = run["options"]
    return " ".join([options["policy"], *(f"{key.replace('_', '-')}={options[key]}" for key in keys
                                          if key != "policy" and key in options)])


def _choose_axis(runs: list[Run], varying: list[str]) -> Optional[str]:
    numbers = [key for key in varying
               if not any(isinstance(run["options"].get(key), str) for run in runs)]
    return next((key for key in ("page_size", "tlb", "frames", *numbers) if key in numbers), None)


def _against(runs: list[Run], figure: str, axis: str, varying: list[str]) -> Chart:
    def position(run: Run) -> Optional[float]:
        place: Optional[float] = run["options"].get(axis)
        return run.get("mean_resident") if axis == "frames" and place is None else place

    positions = [x for run in runs if (x := position(run)) is not None]
    lines: dict[str, list[tuple[float, float]]] = {}
    for run in runs:
        x = position(run)
        # A run that the axis does not bear on is a level line.
        lines.setdefault(_name(run, [key for key in varying if key != axis]), []).extend(
            (at, run[figure]) for at in ([min(positions), max(positions)] if x is None else [x]))
    anomalies = [(run["options"]["frames"], run["faults"]) for run in runs
                 if run.get("belady_anomaly") and (figure, axis) == ("faults", "frames")]
    is_bytes = "(bytes)" in _label(axis)
    return Chart(f"{runs[0]['references']:,} references", _label(axis), _label(figure),
                 [Line(name, sorted(points), is_yardstick=name == "opt")
                  for name, points in lines.items()],
                 rings=Line("Belady's anomaly", anomalies),
                 x_is_log=is_bytes or (plot.spans_decades(positions) and len(set(positions)) < 60),
                 y_is_log=plot.spans_decades([run[figure] for run in runs]),
                 x_is_bytes=is_bytes, y_is_bytes=figure.endswith("_bytes"))


def _bars(runs: list[Run], figure: str, varying: list[str]) -> Chart:
    title = f"{runs[0]['references']:,} references"
    if len(runs) > MOST_BARS:
        title += f"; the first {MOST_BARS} of {len(runs)} runs"
    return Chart(title, _label(figure), "", x_is_bytes=figure.endswith("_bytes"),
                 bars={_name(run, varying): run[figure] for run in runs[:MOST_BARS]})


def _working_set(runs: list[Run], varying: list[str]) -> list[Chart]:
    curve, end = runs[0]["working_set"], runs[0]["references"]
    windows = [Line("mean over all t", [(point["k"], point["mean"]) for point in curve]),
               Line(f"at t = {end:,}", [(point["k"], point["at_end"]) for point in curve])]
    sizes = [Line(_name(run, sorted({*varying, "tau"})),
                  [(run["size_stride"] * i, size) for i, size in enumerate(run["sizes"], 1)],
                  is_stepped=True) for run in runs]
    return [Chart("The working set against its window", "k (references)", "w(k, t) (pages)",
                  windows, x_is_log=end > SHORT_LENGTH, y_is_log=end > SHORT_LENGTH),
            Chart("The resident set over time", "t (references)", "pages", sizes)]


def charts(runs: list[Run]) -> list[Chart]:
    varying = _varying(runs)
    axis = _choose_axis(runs, varying)
    growing = [run for run in runs if "sizes" in run]
    drawn = _working_set(growing, varying) if growing else []
    if len(runs) == 1 and drawn:
        return drawn
    figures = [figure for figure in FIGURES if all(figure in run for run in runs)]
    changing = [figure for figure in figures if len({run[figure] for run in runs}) > 1]
    return drawn + [_against(runs, figure, axis, varying) if axis else _bars(runs, figure, varying)
                    for figure in (figures if axis == "page_size" else changing or figures)]


def draw(runs: list[Run], path: Path) -> None:
    plot.save(charts(runs), path)
