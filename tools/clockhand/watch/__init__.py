"""Ways to watch a run: --explain, --trace, --record and --report. All read the kernel's events.

This file has only the options, so that a run that nobody watches imports nothing more.
"""
import argparse
import re
from pathlib import Path
from typing import Sequence

from ..base.errors import UsageError
from ..machine import session
from ..machine.job import Job, Result
from ..machine.settings import flag_of
from .ranges import fault_range

FILE_OPTIONS = ("trace", "record", "report")
OPTIONS = ("explain", "explain_pid", "explain_faults", *FILE_OPTIONS, "report_faults")


def _pid(text: str) -> int:
    if not re.fullmatch(r"0*[1-9][0-9]{0,9}", text):
        raise argparse.ArgumentTypeError(f"{text!r} is no pid; the first command has pid 2")
    return int(text)


def add_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("watching one run").add_argument
    add("--explain", action="store_true", help="narrate each fault on standard error")
    add("--explain-pid", type=_pid, metavar="PID", help="narrate only those of that process")
    add("--explain-faults", type=fault_range, metavar="A-B",
        help="narrate only those; all faults are numbered, from 1")
    add("--report", type=Path, metavar="FILE", help="write charts and the animated clock, as HTML")
    add("--report-faults", type=fault_range, metavar="A-B",
        help="the faults that its clock steps through (default: all that fit)")
    add("--trace", type=Path, metavar="FILE",
        help="write every event, as a trace for Perfetto; FILE.gz is compressed")
    add("--record", type=Path, metavar="FILE", help="save the page references, for `clockhand sim`")


def _named(given: argparse.Namespace) -> list[str]:
    return [flag_of(key) for key in OPTIONS if getattr(given, key)]


def check(given: argparse.Namespace, jobs: Sequence[Job]) -> None:
    """Refuses, before anything runs, what could not be done."""
    if not _named(given):
        return
    from ..base import files

    if len(jobs) > 1:
        raise UsageError(f"{_named(given)[0]} follows one run, and these lists make {len(jobs):,}; "
                         "give each option one value")
    if given.report_faults and not given.report:
        raise UsageError("--report-faults needs --report FILE")
    taken = {path.resolve(): "--add" for path in given.add}
    for key in FILE_OPTIONS:
        if path := getattr(given, key):
            files.check_writable(f"--{key}", path)
            if (other := taken.setdefault(path.resolve(), f"--{key}")) != f"--{key}":
                raise UsageError(f"--{key} {path}: {other} names that file too; choose another")


def run(job: Job, console: session.Console, given: argparse.Namespace) -> Result:
    """As session.run, and watched in the ways that were GIVEN."""
    if not _named(given):
        return session.run(job, console)
    from . import watched_run

    return watched_run.run(job, console, given)
