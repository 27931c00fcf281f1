"""Carries out one check in a tree that has been built, and words its failure."""
import json
import shlex
import sys
from pathlib import Path
from typing import NamedTuple

from ..base.errors import EXIT_TIMEOUT
from . import bounded
from .definition import Check

SECONDS_TO_EXPLAIN = 15  # After its own time-out, `run` still has to say where the kernel was.
# A busy host must not cost marks. A check that ran out of time with less than this gets more.
FAIR_PART_OF_A_CPU = 0.25
MORE_TIME_IF_STARVED = 5
MOST_LINES_QUOTED = 14
LONGEST_LINE = 300


class Mark(NamedTuple):
    """The names are those of Gradescope's results file."""
    name: str
    score: int
    max_score: int
    output: str = ""


def printable(line: str) -> str:
    text = "".join(each if each.isprintable() else " " for each in line[:LONGEST_LINE])
    return text + "..." * (len(line) > LONGEST_LINE)


def quoted(text: str) -> list[str]:
    """The first lines of TEXT, without the summary of a run."""
    lines = [line for line in text.splitlines() if line.strip() and not line.startswith("-- ")]
    return [f"| {printable(line)}" for line in lines[:MOST_LINES_QUOTED]]


def _results_in(outcome: bounded.Outcome) -> list[dict[str, object]]:
    try:
        objects = [json.loads(line) for line in outcome.output.splitlines()]
    except ValueError:
        objects = []
    return [{"status": outcome.status, "messages": outcome.errors, **each}
            for each in objects or [{}] if isinstance(each, dict)] or [{}]


def _complaint(check: Check, outcome: bounded.Outcome, seconds: float) -> str:
    if outcome.problem:
        return f"It {outcome.problem}, and was stopped."
    if outcome.status == EXIT_TIMEOUT:
        return f"It was still running after {seconds:g} s, and was stopped."
    for result in _results_in(outcome):
        for expected in check.expectations:
            if not expected.holds_for(found := result.get(expected.key)):
                shown = "it did not" if expected.key == "messages" else (
                    f"it was {printable(json.dumps(found))}")
                cause = f": {printable(str(result['error']))}" if "error" in result else ""
                return f"Expected {expected}, but {shown}{cause}."
    return ""


def _run(check: Check, folder: Path, seconds: float) -> bounded.Outcome:
    verb, *rest = check.words
    limit = ["--timeout", f"{seconds:g}"] if verb == "run" else []
    return bounded.run([sys.executable, "clockhand", verb, "--json", *limit, *rest], folder,
                       seconds + SECONDS_TO_EXPLAIN * bool(limit))


def carry_out(check: Check, folder: Path, seconds: float) -> Mark:
    outcome = _run(check, folder, seconds)
    was_starved = outcome.cpu_seconds < seconds * FAIR_PART_OF_A_CPU
    if was_starved and (outcome.status == EXIT_TIMEOUT or "still running" in outcome.problem):
        seconds *= MORE_TIME_IF_STARVED
        outcome = _run(check, folder, seconds)
    complaint = _complaint(check, outcome, seconds)
    if not complaint:
        return Mark(check.name, check.points, check.points)
    unwritten = [line for line in outcome.errors.splitlines() if "is not written yet" in line]
    lines = (quoted(unwritten[0]) if unwritten
             else [complaint, *quoted(outcome.errors), check.advice])
    return Mark(check.name, 0, check.points,
                "\n".join([*lines, f"To see it: ./clockhand {shlex.join(check.words)}"]))
