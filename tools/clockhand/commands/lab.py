"""`clockhand lab`: lists the labs, writes a student's tree, or scores one."""
import argparse
import csv
import json
import shlex
import sys
import textwrap
from pathlib import Path

from ..base import tree
from ..base.errors import UsageError
from ..base.values import decimal
from ..labs import checking, definition, grading, starting
from ..labs.definition import Lab
from . import arguments

USAGE = "[start NAME DIR | grade NAME [DIR]] [OPTIONS]"

DESCRIPTION = """\
A lab is this kernel with a few functions left for a student to write. With no arguments, the labs
are listed. `start` writes a student's tree, and `grade` scores DIR, or else this tree."""

EXAMPLES = """\
  clockhand lab start cow my-cow                 then read my-cow/README.md
  clockhand lab grade cow my-cow                 as `make grade` there does
  clockhand lab grade cow handed-in --csv        a row for each folder in handed-in
"""


def parser() -> arguments.Parser:
    made = arguments.Parser("lab", USAGE, DESCRIPTION, EXAMPLES)
    made.add_argument("words", nargs="*", help=argparse.SUPPRESS)
    made.add_argument("--json", action="store_true",
                      help="an object for each lab; or the grade, as Gradescope's results file")
    made.add_argument("--csv", action="store_true",
                      help="grade each folder in DIR as one student's, and print a table")
    made.add_argument("--timeout", metavar="S", help="wall-clock limit for each check "
                      f"(default: {grading.SECONDS_FOR_A_CHECK})")
    return made


def _list(as_json: bool) -> None:
    labs = definition.all_labs()
    for lab in labs:
        if as_json:
            print(json.dumps({"name": lab.name, "number": lab.number, "title": lab.title,
                              "hours": lab.hours, "handout": lab.handout,
                              "files": list(lab.functions), "functions": lab.functions}))
        else:
            print(f"{lab.number}  {lab.name:14}{lab.hours} h  {lab.title}")
    if not as_json:
        print("\nStart one with `clockhand lab start NAME DIR`.")


def _show(grade: grading.Grade) -> None:
    """A reason that several checks share is shown once."""
    shown = set()
    for mark in grade.marks:
        passed = mark.score == mark.max_score
        print(f"{'ok  ' if passed else 'FAIL'} {mark.score:2}/{mark.max_score:<2}  {mark.name}")
        reason = mark.output.rpartition("\nTo see it")[0] or mark.output
        if reason and reason not in shown:
            shown.add(reason)
            print(textwrap.indent(mark.output, " " * 12))
    print(*grade.notes, f"Score: {grade.score}/{grade.max_score}", sep="\n")


def _as_text(cell: str) -> str:
    """A spreadsheet would take some beginnings for a formula."""
    cell = "".join(each if each.isprintable() else " " for each in cell)
    return "'" + cell if cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def _grade_each(lab: Lab, grader: grading.Grader, folder: Path) -> None:
    entries = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    if (folder / "clockhand").is_file() or not any(path.is_dir() for path in entries):
        raise UsageError(f"--csv: {folder} must hold one folder for each student")
    grader.build_the_starter()
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(["submission", "score", "max_score", *(each.name for each in lab.checks),
                    "reason"])
    for entry in entries:
        if not entry.is_dir():
            print(f"clockhand: {checking.printable(entry.name)} is not graded, because it is not "
                  "a folder; unpack it", file=sys.stderr)
            continue
        grade = grader.grade(entry)
        reasons = [*[mark.output for mark in grade.marks if mark.output][:1], *grade.notes]
        table.writerow([_as_text(entry.name), grade.score, grade.max_score,
                        *(mark.score for mark in grade.marks), _as_text(" ".join(reasons))])
        sys.stdout.flush()


def _grade(lab: Lab, folder: Path, given: argparse.Namespace) -> None:
    if not folder.is_dir():
        raise UsageError(f"there is no folder {folder}")
    try:
        seconds = decimal(1, 3600)(given.timeout or str(grading.SECONDS_FOR_A_CHECK))
    except ValueError as error:
        raise UsageError(f"--timeout {given.timeout}: {error}") from None
    with grading.grader(lab, float(seconds or 0)) as grader:
        if given.csv:
            _grade_each(lab, grader, folder)
        elif given.json:
            print(json.dumps(grader.grade(folder).as_json()))
        else:
            _show(grader.grade(folder))


def main(words: list[str]) -> int:
    given = parser().parse_intermixed_args(words)
    if given.csv and (given.json or len(given.words) != 3):
        raise UsageError("--csv goes with `lab grade NAME DIR`, and not with --json")
    match given.words:
        case [] if not given.timeout:
            _list(given.json)
        case ["start", name, folder] if not (given.json or given.csv or given.timeout):
            lab = definition.named(name)
            starting.start(lab, Path(folder))
            print(f"Lab {lab.number}: {lab.title}. Read {Path(folder, lab.handout)}, and then:\n"
                  f"  cd {shlex.quote(folder)} && make grade")
        case ["grade", name]:
            _grade(definition.named(name), tree.ROOT, given)
        case ["grade", name, folder]:
            _grade(definition.named(name), Path(folder), given)
        case _:
            raise UsageError("it is `lab [--json]`, `lab start NAME DIR` or `lab grade NAME [DIR]`"
                             "; see clockhand lab --help")
    return 0
