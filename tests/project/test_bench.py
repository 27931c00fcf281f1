"""The scripts of `make bench`, at a tiny size."""
import subprocess
import sys

import pytest

from tests.support.guest import ROOT, TIME_LIMIT
from tools.bench import against_linux, pages_read


def bench(*words):
    return subprocess.run([sys.executable, "-m", "tools.bench.against_linux", *words], cwd=ROOT,
                          capture_output=True, text=True, timeout=TIME_LIMIT)


def rows_of(table):
    cells = [line.strip("| ").split(" | ") for line in table.strip().splitlines()[2:]]
    return [[name, *(float(cell.replace(",", "")) for cell in rest)] for name, *rest in cells]


def test_pages_are_counted_alike_on_both_systems():
    done = bench("--tiny", "pages")
    assert done.returncode == 0, done.stderr
    gzip, ample_gzip, loop, ample_loop = rows_of(done.stdout)

    # With ample memory only the program's file is read, once, and nothing is read ahead.
    for _, _, _, linux, mglru, ours, _ in (ample_gzip, ample_loop):
        assert 0 < ours <= linux == mglru <= ours + 10
    assert all(short > ample for short, ample in zip(gzip[3:5], ample_gzip[3:5]))

    # Each of three passes over 256 pages reads at least those that do not fit, and at most all.
    _, used, frames, *counts, ratio = loop
    assert 256 < used < 270 and frames == used * 3 // 4
    assert all(3 * (256 - frames) <= count <= 3 * 256 + 30 for count in counts)
    assert ratio == pytest.approx(counts[2] / min(counts[:2]), abs=0.006)


@pytest.mark.parametrize("wrong, system",
                         [(0, "Clockhand"), (1, "Linux"), (2, "Linux with MGLRU")])
def test_a_different_output_stops_the_comparison(wrong, system):
    ours, *theirs = [pages_read.Outcome(5, "other" if each == wrong else "right")
                     for each in range(3)]
    with pytest.raises(SystemExit, match=f"the output on {system}, in 4 frames, differs"):
        pages_read.row_of(pages_read.Line("sort", "sort", 8, 4, "right"), ours, theirs)


def test_each_cost_stands_in_its_own_row(monkeypatch, capsys):
    """Linux's four boots would take too long, so it answers with each operation's number."""
    monkeypatch.setattr(against_linux, "REPEATS", 1)
    monkeypatch.setattr(against_linux, "IN_MEMORY", {"call": "syscall"})
    monkeypatch.setattr(against_linux, "SWAPPING", {"swap": "swap 1100 1"})
    monkeypatch.setattr(against_linux, "THRASHING", {"thrash": "thrash 2 8 1"})
    numbers = {"syscall": 1, "swap 1100 1": 2, "thrash 2 8 1": 3}
    monkeypatch.setattr(against_linux, "on_linux",
                        lambda work, *_: "".join(f"name {numbers[each]}\n" for each in work))
    against_linux.show_costs()
    rows = rows_of(capsys.readouterr().out)
    assert [row[:2] for row in rows] == [["call", 1], ["swap", 2], ["thrash", 3]]
    assert 0 < rows[0][2] < min(rows[1][2], rows[2][2])


def test_an_unknown_part_is_refused():
    done = bench("page")
    assert done.returncode == 2 and "there is no part 'page'; the parts are pages," in done.stderr


def test_a_run_that_did_other_work_is_not_taken_for_the_fastest():
    assert against_linux.least_cost([150_000, 1_589, 290_000, 140_000, 300_000]) == 140_000
