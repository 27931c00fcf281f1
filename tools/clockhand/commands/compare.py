"""Runs several jobs on all cores, and sets their results side by side."""
import contextlib
import os
import sys
from concurrent.futures import ThreadPoolExecutor, as_completed
from typing import Any, ContextManager, Iterable, Sequence, TypeVar, cast

from ..base import cleanup
from ..machine import session
from ..machine.job import Job, Result
from ..machine.machine import Machine
from ..show import summary

Item = TypeVar("Item")

COLUMNS = {"elapsed_ms": "elapsed ms", "faults": "faults", "swap_ins": "swap-ins",
           "swap_outs": "swap-outs"}
# Each of these has a head, and is shown only if the count named beside that is not always 0.
FURTHER_COLUMNS = {
    "suspensions": ("suspensions", "suspensions"), "soft_faults": ("soft faults", "soft_faults"),
    "disk_requests": ("requests", "read_ahead"), "read_unused": ("read unused", "read_unused"),
}
BAR_WIDTH = 20


def _with_progress_bar(items: Iterable[Item], count: int) -> ContextManager[Iterable[Item]]:
    if not sys.stderr.isatty():
        return contextlib.nullcontext(items)
    try:
        from tqdm import tqdm
    except ImportError:
        return contextlib.nullcontext(items)
    return cleanup.held(lambda: tqdm(items, total=count, unit="run", leave=False),
                        lambda bar: cast(Any, bar).close())


def run_all(jobs: Sequence[Job], consoles: Sequence[session.Console]) -> list[Result]:
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count()
    with ThreadPoolExecutor(cores) as pool:
        try:
            futures = [pool.submit(session.run, *each) for each in zip(jobs, consoles)]
            with _with_progress_bar(as_completed(futures), len(futures)) as ended:
                for future in ended:
                    future.result()
        except BaseException:
            Machine.kill_all()
            pool.shutdown(cancel_futures=True)
            raise
    return [future.result() for future in futures]


def _columns(ended: Sequence[Result]) -> dict[str, str]:
    columns = dict(COLUMNS)
    for key, (head, telltale) in FURTHER_COLUMNS.items():
        if any(result.total(telltale) for result in ended):
            columns[key] = head
    # Where nothing is swapped, what differs is how much memory it took.
    if not any(result.total("swap_outs") for result in ended):
        columns.update(text_loads="text loads", peak_frames="peak frames")
    return columns


def table(results: Sequence[Result], varied: Sequence[str]) -> str:
    """A row for each run, led by the settings that were VARIED."""
    columns = _columns([result for result in results if result.totals])
    failed = any(result.status for result in results)
    rows = []
    for result in results:
        figures: list[object] = [*"-" * (len(columns) + 1), ""]
        if result.totals:
            figures = [*(result.totals[key] for key in columns), result.cpu_percent,
                       "#" * round(result.cpu_percent / 100 * BAR_WIDTH)]
        rows.append([*(result.job.settings[key] for key in varied), *[result.status] * failed,
                     *figures])
    heads = [*(key.replace("_", "-") for key in varied), *["status"] * failed, *columns.values(),
             "CPU %", ""]
    return "\n".join(summary.table(heads, rows))
