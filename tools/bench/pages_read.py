"""The part of `make bench` that counts the pages read by the same programs on both systems.

docs/performance.md gives the method. read-on-linux is the half that runs inside Linux.
"""
import hashlib
import lzma
import sys
import tempfile
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Optional, Sequence

from tools.clockhand.commands import arguments, run
from tools.clockhand.machine import session

from .common import ROOT, RUN_LINUX, VMBENCH, output_of, print_table
from .real_programs import fetch_busybox, make_text

AMPLE_FRAMES = 8192
TIME_LIMIT = 1200
LINUX_MODULES = ("crc16", "crc32c_generic", "mbcache", "jbd2", "ext4")
COUNT_WORDS = "{ for (i = 1; i <= NF; i++) n[$i]++ } END { for (word in n) print word, n[word] }\n"


@dataclass(frozen=True)
class Plan:
    commands: dict[str, str]
    shares: Sequence[Fraction]  # Memory is each of these parts of the pages that a program uses.
    text_bytes: Optional[int] = None  # The text is cut to this length.


FULL = Plan({"`sort`": "busybox sort words",
             "`gzip`": "busybox gzip -c words",
             "`bzip2`": "busybox bzip2 -c words",
             "`awk`": "busybox awk -f count.awk words",
             "`xz -d`": "busybox xz -dc words.xz",
             "a loop": "vmbench quiet swap 2048 5",
             "hot pages and a scan": "vmbench quiet hotcold 512 2048 5",
             "Zipf": "vmbench quiet zipf 2048 50",
             "moving phases": "vmbench quiet phases 2048 512 100"},
            shares=(Fraction(1, 2), Fraction(3, 4)))

# With all the memory that they need, the systems should nearly agree. That checks the counting.
TINY = Plan({"`gzip`": "busybox gzip -c words", "a loop": "vmbench quiet swap 256 2"},
            shares=(Fraction(3, 4), Fraction(2)), text_bytes=8192)


@dataclass(frozen=True)
class Outcome:
    pages_read: int
    digest: str  # of the output


@dataclass(frozen=True)
class Line:
    name: str
    command: str
    pages_used: int
    frames: int
    digest: str  # of the output with ample memory


def write_inputs(folder: Path, plan: Plan) -> list[Path]:
    text = make_text().encode()[:plan.text_bytes]
    contents = {"words": text, "words.xz": lzma.compress(text, check=lzma.CHECK_CRC32),
                "count.awk": COUNT_WORDS.encode()}
    for name, content in contents.items():
        (folder / name).write_bytes(content)
    return [folder / name for name in contents]


def added(files: Sequence[Path]) -> list[str]:
    return [word for file in files for word in ("--add", str(file))]


def on_clockhand(command: str, frames: int, files: Sequence[Path]) -> tuple[Outcome, int]:
    """Also returns the most pages that the program held, if none was evicted.

    This calls the launcher directly, because --json cannot carry the bytes that gzip writes.
    """
    given = arguments.parse(run.parser(), ["--disk-ms", "0", "--frames", str(frames),
                                           "--timeout", str(TIME_LIMIT), *added(files), command])
    with arguments.jobs_for(given) as (job,):
        result = session.run(job, session.Console(errors=sys.stderr.buffer))
    if result.status != 0:
        raise SystemExit(f"{command}: status {result.status} on Clockhand, in {frames} frames. "
                         f"{result.problem}")
    (program,) = result.processes
    pages_read = sum(int(program[key]) for key in ("swap_ins", "text_loads", "file_loads"))
    return (Outcome(pages_read, hashlib.sha256(result.output).hexdigest()),
            int(program["peak_resident"]) + int(program["text_loads"]))


def on_linux(lines: Sequence[Line], files: Sequence[Path], folder: Path) -> list[list[Outcome]]:
    """Each line's outcome without MGLRU and with it. One boot serves them all."""
    runs = [f"{mglru} {line.frames} {line.command}" for line in lines for mglru in "ny"]
    (folder / "runs").write_text("".join(f"{each}\n" for each in runs))
    answers = output_of(RUN_LINUX, "--icount", 3, "--frames", AMPLE_FRAMES, "--timeout", TIME_LIMIT,
                        *added([*files, VMBENCH, folder / "runs"]),
                        *(word for name in LINUX_MODULES for word in ("--module", name)),
                        ROOT / "tools/bench/read-on-linux").splitlines()
    outcomes = []
    for each, answer in zip(runs, answers, strict=True):
        status, pages_read, digest = answer.split()
        if status != "0":
            raise SystemExit(f"status {status} on Linux, from this line of its runs: {each}")
        outcomes.append(Outcome(int(pages_read), digest))
    return [outcomes[first:first + 2] for first in range(0, len(outcomes), 2)]


def size_lines(plan: Plan, files: Sequence[Path]) -> list[Line]:
    lines = []
    for name, command in plan.commands.items():
        outcome, used = on_clockhand(command, AMPLE_FRAMES, files)
        lines += [Line(name, command, used, int(used * share), outcome.digest)
                  for share in plan.shares]
    return lines


def row_of(line: Line, ours: Outcome, theirs: Sequence[Outcome]) -> list[str]:
    for system, outcome in zip(("Clockhand", "Linux", "Linux with MGLRU"), (ours, *theirs)):
        if outcome.digest != line.digest:
            raise SystemExit(f"{line.command}: the output on {system}, in {line.frames} frames, "
                             "differs from that on Clockhand with ample memory")
    counts = [line.pages_used, line.frames, *(each.pages_read for each in (*theirs, ours))]
    return [line.name, *(f"{count:,}" for count in counts),
            f"{ours.pages_read / min(each.pages_read for each in theirs):.2f}"]


def compare(plan: Plan) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        files = [fetch_busybox(), *write_inputs(folder, plan)]
        lines = size_lines(plan, files)
        rows = [row_of(line, on_clockhand(line.command, line.frames, files)[0], theirs)
                for line, theirs in zip(lines, on_linux(lines, files, folder))]
    print_table(["pages read by", "pages used", "frames", "Linux", "with MGLRU", "Clockhand",
                 "over the better Linux"], rows)
