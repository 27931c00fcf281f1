"""Running the simulator from tests. It is the build with ASan and UBSan, unless FAST is asked."""
import csv
import functools
import json
import random
import subprocess
from typing import NamedTuple

from tools.clockhand.base.tree import BUILD, ROOT, SIMULATOR, rebuild

CHECKED = BUILD / "clockhand-sim-checked"
FAST = SIMULATOR

LECTURE = "2 3 2 1 5 2 4 5 3 2 5 2"


@functools.cache
def built(program):
    rebuild(program)
    return program


def call(*arguments, input=b"", program=CHECKED, **how):
    """The finished process, with its output as text. INPUT is text or bytes."""
    done = subprocess.run([built(program), *map(str, arguments)], capture_output=True, timeout=120,
                          input=input.encode() if isinstance(input, str) else input, **how)
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    return done


def output(*arguments, **how):
    done = call(*arguments, **how)
    assert done.returncode == 0, done.stderr
    return done.stdout


def objects(*arguments, **how):
    return [json.loads(line) for line in output(*arguments, **how).splitlines()]


def refusal(*arguments, **how):
    done = call(*arguments, **how)
    assert (done.returncode, done.stdout) == (2, ""), done.stderr
    return done.stderr


def runs(options, *operands, **how):
    return objects("sim", "--json", *options.split(), *operands, **how)


def run(options, *operands, **how):
    only, = runs(options, *operands, **how)
    return only


def policies():
    return objects("policies")


def letters(loaded):
    """`loaded` as cases.tsv writes it."""
    return "".join("." if frame is None else chr(ord("a") + frame) for frame in loaded)


class Case(NamedTuple):
    """A row of cases.tsv. Where it has no answer or no frames, a field is None."""

    policy: str
    frames: str
    options: str
    references: str
    faults: str
    writes: str
    loaded: str
    source: str  # of the faults: published in university lectures, or computed from the rules

    def command_line(self):
        frames = f"--frames {self.frames}" if self.frames else ""
        return f"--policy {self.policy} {frames} {self.options or ''}"


with open(ROOT / "tests/sim/cases.tsv") as table:
    CASES = [Case(**{key: None if value == "-" else value for key, value in row.items()})
             for row in csv.DictReader(table, delimiter="\t")]


def random_string(seed, length=120, pages=9, ticks=0.08):
    """References with writes, ticks and some locality."""
    draw = random.Random(seed)
    words = []
    for _ in range(length):
        page = draw.randrange(pages if draw.random() < 0.6 else max(pages // 3, 1))
        words.append(f"{page}{'w' if draw.random() < 0.3 else ''}")
        if draw.random() < ticks:
            words.append("|")
    return " ".join(words)
