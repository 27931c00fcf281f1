"""Runs several jobs on all cores, and sets their results side by side."""
import os
import sys
from concurrent.futures import ThreadPoolExecutor, as_completed
from typing import Callable, Iterable, Sequence, TypeVar

from launcher import session, summary
from launcher.job import Job, Result
from launcher.machine import Machine

Item = TypeVar("Item")

COLUMNS = {"elapsed_ms": "elapsed ms", "faults": "faults", "swap_ins": "swap-ins",
           "swap_outs": "swap-outs", "text_loads": "text loads", "suspensions": "suspensions"}


def _with_progress_bar(items: Iterable[Item], count: int) -> Iterable[Item]:
    if not sys.stderr.isatty():
        return items
    try:
        from tqdm import tqdm
    except ImportError:
        return items
    shown: Iterable[Item] = tqdm(items, total=count, unit="run", leave=False)
    return shown


def run_all(jobs: Sequence[Job],
            console: Callable[[], session.Console] = session.Console) -> list[Result]:
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count()
    with ThreadPoolExecutor(cores) as pool:
        try:
            futures = [pool.submit(session.run, job, console()) for job in jobs]
            for future in _with_progress_bar(as_completed(futures), len(futures)):
                future.result()
        except BaseException:
            Machine.kill_all()
            pool.shutdown(cancel_futures=True)
            raise
    return [future.result() for future in futures]


def table(results: Sequence[Result], varied: Sequence[str]) -> str:
    """A row for each run, led by the settings that were VARIED."""
    rows = []
    for result in results:
        figures: list[object] = ["-"] * (len(COLUMNS) + 1)
        if result.totals:
            figures = [result.cpu_percent, *(result.totals[key] for key in COLUMNS)]
        rows.append([*(result.job.settings[key] for key in varied), *figures, result.status])
    heads = [*(key.replace("_", "-") for key in varied), "CPU %", *COLUMNS.values(), "status"]
    return "\n".join(summary.table(heads, rows))
