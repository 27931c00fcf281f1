"""Runs the simulator for `sim --report`, reading its steps from a pipe as it makes them."""
import argparse
import contextlib
import os
import shlex
from pathlib import Path
from typing import Optional

from ..base import cleanup, files, simulator
from ..base.errors import UsageError
from .output import Output
from .ranges import EVERY_FAULT, fault_range
from .sim_report import SimReport
from .sim_story import Json


def _check(arguments: list[str], path: Path) -> None:
    files.check_writable("--report", path)
    if "--kernel" in arguments:
        raise UsageError("--report does not go with --kernel; for a report from the kernel, use "
                         "`clockhand run --report`")
    for word in arguments:
        if word.partition("=")[0] in ("--steps", "--plot-data"):
            raise UsageError(f"--report needs {word.partition('=')[0]} for itself; run it twice")
        with contextlib.suppress(OSError, ValueError):
            if path.is_file() and path.samefile(word):
                raise UsageError(f"--report {path}: that is the trace to be read; choose another")


def _follow(line: list[str], report: SimReport) -> int:
    reading, writing = os.pipe()
    os.set_inheritable(writing, True)
    # A shell's <(...) hands the trace over as an open descriptor, so none is closed.
    with cleanup.process([*line[:2], "--steps", f"/dev/fd/{writing}", *line[2:]],
                         close_fds=False) as process:
        os.close(writing)
        with open(reading, "rb", 1 << 16) as steps:
            for step in steps:
                report.feed(step)
        return process.wait()


def run(arguments: list[str], path: Path, faults: Optional[str]) -> tuple[int, list[Json]]:
    """The simulator's status and, if that is 0, its --plot-data."""
    _check(arguments, path)
    try:
        report = SimReport(fault_range(faults) if faults else EVERY_FAULT)
    except argparse.ArgumentTypeError as error:
        raise UsageError(f"--report-faults: {error}") from None
    status, runs = simulator.with_plot_data([f"--report={path}", *arguments],
                                            lambda line: _follow(line, report))
    if runs:
        with Output.replacing(path) as output:
            report.write(output, shlex.join(["sim", *arguments]), runs[0])
    return status, runs
