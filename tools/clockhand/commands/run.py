"""`clockhand run`: boot, run a command line, report."""
import argparse
import contextlib
import io
import json
import re
import shlex
import sys
from pathlib import Path
from typing import Sequence

from .. import watch
from ..base.errors import EXIT_NOT_FOUND
from ..machine import session
from ..machine.job import Job, Result
from ..machine.standard_input import StandardInput, keys_passed_through
from ..show import summary
from . import arguments

DESCRIPTION = """\
Boots the kernel, runs the command line and reports. With none, it gives a shell; try `help` there.
A list (--policy fifo,lru or --frames 64,128 or --copies 1-6) runs every combination."""

EXAMPLES = """\
  clockhand run 'thrash 300 100'                       300 pages in 256 frames
  clockhand run --frames 64,128 --policy fifo,wsclock 'hotcold 40 100 100'
  clockhand run --copies 4 --load-control on,off 'thrash 150 200'
  clockhand run --add mine.c mine                      your own program
"""


def parser() -> arguments.Parser:
    made = arguments.Parser("run", "[OPTIONS] ['COMMAND LINE']", DESCRIPTION, EXAMPLES)
    arguments.add_job_options(made)
    made.add_argument("--json", action="store_true",
                      help="one JSON object per run, and nothing else on standard output")
    made.add_argument("--plot", type=Path, metavar="FILE",
                      help="draw CPU use and faults against a list's values: PNG, SVG or PDF")
    watch.add_options(made)
    return made


def _varied(given: argparse.Namespace) -> list[str]:
    return [key for key, values in arguments.given_lists(given).items() if len(values) > 1]


def _run_one(job: Job, given: argparse.Namespace) -> Result:
    console = session.Console.of_the_user(keep_output=given.json and not job.terminal)
    if job.terminal:
        print("Ctrl-] ends the machine at any time.", file=sys.stderr)
        if given.json:
            console.output = sys.stderr.buffer
    with keys_passed_through() if job.terminal else contextlib.nullcontext():
        result = watch.run(job, console, given)
    print(summary.describe(result), file=sys.stderr)
    return result


def _run_many(jobs: Sequence[Job], given: argparse.Namespace) -> list[Result]:
    from . import compare

    varied = _varied(given)
    shared_input, errors = StandardInput(keep=True), [io.BytesIO() for _ in jobs]
    consoles = [session.Console(errors=each, input=shared_input) for each in errors]
    results = compare.run_all(jobs, consoles)
    for result, said in zip(results, errors):
        for line in [*said.getvalue().decode(errors="replace").splitlines(), result.problem]:
            if line:
                print(f"{result.label(varied)}: {line}", file=sys.stderr)
    print(compare.table(results, varied), file=sys.stderr if given.json else sys.stdout)
    return results


def _hint(line: str) -> str:
    """What someone may have meant, whose LINE names no program."""
    first = next(iter(line.split()), "")
    if first.endswith(".c"):
        return (f"to compile and run {first}: clockhand run --add {shlex.quote(first)} "
                f"{shlex.quote(Path(first).stem)}")
    if re.fullmatch(r"\d[\d\s,rwRW]*", line.strip()):
        return f"a reference string is for sim: clockhand sim {shlex.quote(line)}"
    return ""


def main(words: list[str]) -> int:
    given = arguments.parse(parser(), words)
    if given.plot:
        from ..show import plot, run_plot

        plot.check_target("--plot", given.plot)
    with arguments.jobs_for(given) as jobs:
        watch.check(given, jobs)
        results = [_run_one(jobs[0], given)] if len(jobs) == 1 else _run_many(jobs, given)
    if results[0].status == EXIT_NOT_FOUND and (hint := _hint(results[0].job.command or "")):
        print(f"clockhand: {hint}", file=sys.stderr)
    if given.json:
        for result in results:
            print(json.dumps(result.as_json()))
    if given.plot:
        run_plot.save(results, _varied(given), given.plot)
    return next((result.status for result in results if result.status), 0)
