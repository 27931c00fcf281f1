"""Each lesson runs, and shows what it says."""
import re
import shlex

import pytest

from tests.support.guest import clockhand
from tools.clockhand.commands import run
from tools.clockhand.commands.arguments import parse
from tools.clockhand.commands.lessons import LESSONS


def column(text, head, table=0):
    """The figures under HEAD, which is a table's column by its right edge."""
    lines = text.splitlines()
    start = [number for number, line in enumerate(lines)
             if re.search(rf"(^|  ){re.escape(head)}(  |$)", line)][table]
    edge = re.search(rf"(^|  ){re.escape(head)}(?=  |$)", lines[start]).end()
    figures = []
    for line in lines[start + 1:]:
        if not line.strip():
            break
        if set(line) != {"-"}:
            figures.append(float(line[:edge].split()[-1].replace(",", "")))
    return figures


def totals(text, name):
    """The figure before NAME in each run's summary."""
    return [int(each) for each in re.findall(rf"^-- .*?(\d+) {name}", text, re.M)]


def falls(figures, times):
    return figures[0] > times * figures[-1]


def takes_and_gives_back(text):
    """In vmstat's lines, 100 frames go where the faults come, and are free again at the end."""
    rows = [line.split() for line in text.splitlines() if re.fullmatch(r"( +\d+){12}", line)]
    free, faults = ([int(row[place]) for row in rows] for place in (2, 4))
    burst = faults.index(max(faults))
    return burst > 0 and free[burst - 1] - free[burst] in range(98, 103) and free[-1] >= free[0] - 2


CLAIMS = {
    "thrashing": lambda text: falls(column(text, "CPU %"), 50),
    "cliff": lambda text: [use > 70 for use in column(text, "CPU %")]
    == [True] * 3 + [False] * 2 + [True] * 5,
    "load-control": lambda text: text.count(" suspended ") >= 2
    and falls(column(text, "elapsed ms", 1)[::-1], 20),
    "frames": lambda text: column(text, "faults")[1] > 1.5 * column(text, "faults")[6],
    "local-global": lambda text: column(text, "swap-ins")[0] == 0 < column(text, "swap-ins", 1)[0],
    "pff": lambda text: falls(column(text, "elapsed ms", 1), 20) and takes_and_gives_back(text),
    "prepaging": lambda text: falls(column(text, "requests")[::-1], 4),
    "locality": lambda text: falls(column(text, "faults")[::-1], 20),
    "belady": lambda text: "Belady" in text and "kernel" in text,
    "other-cpu": lambda text: column(text, "most passed")[0] == 32 < column(text, "most passed")[1]
    and column(text, "CPU stopped")[4] > 100 and max(column(text, "most passed")[6:]) == 32,
    "shared-text": lambda text: len(set(column(text, "text loads"))) == 1,
    "shared-library": lambda text: falls(totals(text, "text loads"), 2.5)
    and len(set(re.findall(r"library at (\w+)", text))) == 3,
    "mapped-file": lambda text: totals(text, "file loads")[1:]
    == [totals(text, "file loads")[0] + 39] * 3 and falls(totals(text, r"used\)")[:1:-1], 1.7),
    "id-split": lambda text: column(text, "status") == [0, 139, 139, 139, 0],
    "cow": lambda text: re.findall(r"(\d+) copies on write", text) == ["13", "103"],
    "user-paging": lambda text: re.findall(r"handled (\d+)", text) == ["600", "200"]
    and column(text, "swap-outs")[0] == 0 and falls(column(text, "elapsed ms")[::-1], 20),
    "tlb": lambda text: falls(column(text, "TLB misses"), 100),
    "table-size": lambda text: len(set(column(text, "faults"))) == 1 and "4 MiB" in text,
    "page-size": lambda text: column(text, "faults")[0] > 3 * column(text, "faults")[4]
    < column(text, "faults")[-1] and re.search(r"(?m)^16K .* 4\.3 MiB", text),
    "fragmentation": lambda text: text.count("426 waits") == 1,
}


def test_demo_lists_the_lessons():
    assert re.findall(r"^  (\S+)", clockhand("demo").stdout.decode(), re.M) == list(CLAIMS)
    done = clockhand("demo", "nonesuch")
    assert done.returncode == 2 and b"cliff" in done.stderr


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_shows_what_it_says(name, tmp_path):
    done = clockhand("demo", name, cwd=tmp_path)
    text = done.stdout.decode()
    assert done.returncode == 0 and "Notice:" in text
    assert CLAIMS[name](text), text
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", LESSONS)
def test_the_command_to_vary_it_is_a_valid_one(name, tmp_path):
    verb, *words = shlex.split(LESSONS[name].vary)
    if verb == "run":
        assert parse(run.parser(), words).command
    else:
        assert clockhand(verb, *words, cwd=tmp_path).returncode == 0


@pytest.mark.parametrize("words, complaint", [(["--plot", "plot.png"], b"needs a lesson"),
                                              (["cow", "--tour"], b"not both")])
def test_no_option_is_silently_ignored(tmp_path, words, complaint):
    done = clockhand("demo", *words, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, b"") and complaint in done.stderr
