"""`clockhand demo`: lists the lessons, or runs one."""
import shlex
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import Optional

from ..base import cleanup, tree
from ..base.errors import UsageError
from ..show import plot
from . import arguments
from .lessons import LESSONS, TOUR, Lesson

WIDTH = 88

EXAMPLES = """\
  clockhand demo                           list the lessons
  clockhand demo cliff --plot cliff.png    run one, and draw it
"""


def parser() -> arguments.Parser:
    made = arguments.Parser("demo", "[LESSON]", "A ready experiment of a few seconds, with a few "
                            "lines on what to notice.", EXAMPLES)
    made.add_argument("lesson", nargs="?", metavar="LESSON", help="with none, they are listed")
    made.add_argument("--tour", action="store_true", help=f"run {' and '.join(TOUR)}")
    made.add_argument("--plot", type=Path, metavar="FILE", help="also draw the last experiment")
    return made


def _name() -> str:
    """How the user can call this command again."""
    return "./clockhand" if Path.cwd() == tree.ROOT else "clockhand"


def _list() -> None:
    width = max(map(len, LESSONS))
    print(f"Lessons; run one with `{_name()} demo NAME`:\n")
    for name, lesson in LESSONS.items():
        print(f"  {name:{width}}  {lesson.title}")


def _carry_out(command: str) -> int:
    print(f"\n$ {_name()} {command}", flush=True)
    # In a process of its own, exactly as if it had been typed.
    line = [sys.executable, str(tree.ROOT / "clockhand"), *shlex.split(command)]
    return cleanup.status_of(line, stdin=subprocess.DEVNULL, stderr=subprocess.STDOUT)


def _teach(lesson: Lesson, picture: Optional[Path]) -> int:
    heading = lesson.title[0].upper() + lesson.title[1:]
    print(f"{heading}\n{'=' * len(heading)}\n{textwrap.fill(lesson.setting, WIDTH)}")
    commands = list(lesson.commands)
    if picture:
        verb, rest = commands[-1].split(" ", 1)
        commands[-1] = f"{verb} --plot {shlex.quote(str(picture))} {rest}"
    for command in commands:
        if status := _carry_out(command):
            return status
    print("\n" + textwrap.fill("Notice: " + lesson.notice, WIDTH))
    if picture:
        print(f"The plot is in {picture}.")
    print(f"Vary it: {_name()} {lesson.vary}\n")
    return 0


def main(words: list[str]) -> int:
    given = parser().parse_args(words)
    names = [given.lesson] if given.lesson else list(TOUR) if given.tour else []
    if given.plot and not names:
        raise UsageError("--plot needs a lesson to draw, as in `demo cliff --plot cliff.png`")
    if given.lesson and given.tour:
        raise UsageError("--tour has its own lessons; give it or a lesson, not both")
    if not names:
        _list()
        return 0
    if names[0] not in LESSONS:
        raise UsageError(f"no lesson {given.lesson!r}; there are {', '.join(LESSONS)}")
    if given.plot:
        plot.check_target("--plot", given.plot)
        if LESSONS[names[-1]].commands[-1].startswith("translate"):
            raise UsageError(f"--plot: the lesson {names[-1]} has nothing to draw")
    for name in names:
        if status := _teach(LESSONS[name], given.plot if name == names[-1] else None):
            return status
    if given.tour:
        print(f"More lessons: {_name()} demo")
    return 0
