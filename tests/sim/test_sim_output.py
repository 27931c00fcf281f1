"""Tables, comparisons, --steps, plots, options and limits."""
import csv
import json
import os
import pty
import shutil
import subprocess
import time

import pytest

from tests.support.guest import clockhand
from tests.support.simulator import (FAST, LECTURE, built, call, output, random_string, refusal,
                                     run, runs)
from tools.clockhand.show import sim_plot

BELADY = "0 1 2 3 0 1 4 0 1 2 3 4"


def sim(options, *operands, **how):
    return output("sim", *options.split(), *operands, **how)


def test_lecture_table():
    printed = sim("--policy clock --frames 3", LECTURE)
    assert "--load-r 1" in printed
    assert printed.endswith("""
page      2    3    2    1    5    2    4    5    3    2    5    2
-------------------------------------------------------------------
a        >2*  >2*  >2*  >2*   5*   5*  >5*  >5*   3*   3*  >3*  >3*
b         .    3*   3*   3*  >3    2*   2*   2*  >2   >2*   2    2*
c         .    .    .    1*   1   >1    4*   4*   4    4    5*   5*
-------------------------------------------------------------------
fault     F    F         F    F    F    F         F         F
evicted                       2    3    1         5         4

8 faults in 12 references (66.67%), 4 hits, 0 writes.
""")


@pytest.mark.parametrize("policy, row", [
    ("aging --age-bits 3 --age-start zeros", "a,1*=000,1=100,1=100"),
    ("wsclock", "a,>1*+@1,>1+@1,>1+@1"),
    ("lfu", "a,1=1,1=1"),
    ("ws-window --tau 1", "evicted,,1")])
def test_csv_shows_the_policys_state(policy, row):
    lines = sim(f"--csv --policy {policy}", "1w | 2").splitlines()
    assert row in lines
    assert len({len(cells) for cells in csv.reader(lines)}) == 1


def test_markdown_and_latex():
    assert "| a | \\>1\\* | \\>1\\* |\n" in sim("--markdown", "1 2")
    latex = sim("--format latex", "1 2")
    assert "\\begin{tabular}{l|cc}\npage & 1 & 2 \\\\\n\\hline\n" in latex
    assert "(100.00\\%)" in latex


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs TeX, which is optional")
@pytest.mark.parametrize("size", [10, 11, 12])
def test_latex_fits_the_page(size, tmp_path):
    string = random_string(1, 80, 30)
    tables = [sim(f"--latex {options}", operand) for options, operand in [
        ("--policy fifo", string), ("--policy clock", LECTURE), ("--policy wsclock", string),
        ("--policy aging --age-bits 32", string), ("--policy all --frames 1-4", string),
        ("--policy clock", "W M Q W(w) H K M W " * 6), ("--tlb 2,4 --table all", string),
        ("--policy wsclock,aging --tau 1,2 --tick 1,2 --scan 1,2 --fallback all --ties all "
         "--age-bits 1,2 --age-start all --load-r 0,1", "1 2")]]
    (tmp_path / "a.tex").write_text(f"\\documentclass[{size}pt]{{article}}\\begin{{document}}\n"
                                    f"{''.join(tables)}\\end{{document}}\n")
    log = subprocess.check_output(["pdflatex", "-interaction=nonstopmode", "a.tex"], cwd=tmp_path)
    assert b"Overfull \\hbox" not in log


def test_wide_latex_table_folds():
    assert sim("--latex", LECTURE).count("\\begin{tabular}") == 1
    heads = [line for line in sim("--latex --policy fifo", "1 2 3 4 " * 20).splitlines()
             if line.startswith("page &")]
    assert [head.count("&") for head in heads] == [21, 21, 21, 17]


def test_file_names_stay_text(tmp_path):
    (tmp_path / "a_$b|*<i>\\x").write_text("1 2")
    arguments = ["a_$b|*<i>\\x", "3 4"]
    assert r"a\_\$b\|\*\<i\>\\x" in sim("--markdown", *arguments, cwd=tmp_path)
    assert r"a\_\$b\textbar{}{*}\textless{}i\textgreater{}\textbackslash{}x" in sim(
        "--latex", *arguments, cwd=tmp_path)


def test_wide_table_folds():
    lines = sim("--policy wsclock", random_string(1, 200)).splitlines()
    assert max(map(len, lines)) <= 120
    assert sum(len(line.split()) - 1 for line in lines if line.startswith("time")) == 200


def test_comparison_has_opt_and_the_anomaly():
    printed = sim("--policy fifo,lru --frames 4,3", BELADY)
    rows = [line.split() for line in printed.splitlines()]
    assert ["frames", "fifo", "lru", "opt"] in rows
    assert ["3", "9", "10", "7"] in rows and ["4", "!10", "8", "6"] in rows
    assert printed.count("anomaly") == 1
    assert "fifo has 10 faults with 4 frames, but only 9 with 3" in printed


def test_comparison_as_csv():
    rows = csv.DictReader(sim("--csv --policy fifo,lru", LECTURE).splitlines())
    assert [(row["policy"], row["frames"], row["faults"], row["opt_faults"]) for row in rows] == [
        ("fifo", "3", "9", "6"), ("lru", "3", "7", "6")]


def test_yardstick_is_dropped_from_a_long_trace():
    assert "opt's faults" in sim("--policy fifo,lru", "example:rows")
    printed = sim("--policy fifo,lru", input="1 2 3 4\n" * 150000, program=FAST)
    assert "600000 references" in printed and "add opt to --policy" in printed


def test_json_has_only_the_runs_asked_for():
    results = runs("--policy fifo,wsclock --tau 1,2 --frames 10-30:20", "4 9 4 2")
    assert [(r["options"]["policy"], r["options"].get("tau"), r["options"]["frames"])
            for r in results] == [("fifo", None, 10), ("fifo", None, 30), ("wsclock", 1, 10),
                                  ("wsclock", 1, 30), ("wsclock", 2, 10), ("wsclock", 2, 30)]
    assert results[0]["options"] == {"policy": "fifo", "frames": 10}
    assert results[0]["loaded"] == [0, 1, None, 2]


def test_loaded_is_given_up_to_1000_references():
    assert len(run("", "1 2 " * 500)["loaded"]) == 1000
    assert "loaded" not in run("", "1 2 " * 500 + "3")


def test_cautions():
    assert "aging never clears R" in sim("--policy aging", "1 2")
    assert "No effect here: --tau." in sim("--policy fifo --tau 3", "1 2")


def steps(options, string, tmp_path):
    result = run(f"{options} --steps {tmp_path}/steps", string)
    lines = [json.loads(line) for line in (tmp_path / "steps").read_text().splitlines()]
    assert len(lines) == result["faults"]
    return lines


def test_steps_explain_a_fault(tmp_path):
    first, *_, last = steps("--policy wsclock --tau 1", "1w 2 3 | 2 2 4w", tmp_path)
    assert (first["victim"], first["passed"], first["before"]) == (None, [], [])
    assert (last["time"], last["page"], last["write"], last["frame"]) == (6, "4", True, 2)
    assert (last["victim"]["page"], last["reason"]) == ("3", "clean, and older than tau")
    assert [(page["page"], page["r"], page["m"], page["age"], page["cleared"],
             page["write_started"]) for page in last["passed"]] == [
        ("1", 0, 1, 3, False, True), ("2", 1, 0, 3, True, False)]
    assert [(page["page"], page["m"]) for page in last["ring"]] == [("1", 0), ("2", 0), ("4", 1)]


@pytest.mark.parametrize("policy", ["two-hand", "second-chance", "opt", "pff"])
def test_steps_of_other_policies(policy, tmp_path):
    assert all("ring" in line for line in steps(f"--policy {policy}", random_string(2), tmp_path))


def test_steps_leave_a_large_ring_out(tmp_path):
    assert not any("ring" in line for line in steps("--frames 65", "example:loop", tmp_path))


def test_steps_never_overwrite_the_input(tmp_path):
    (tmp_path / "trace").write_text("1 2")
    assert "overwrite" in refusal("sim", "--steps", tmp_path / "trace", tmp_path / "trace")
    assert (tmp_path / "trace").read_text() == "1 2"


def test_full_disk_is_reported():
    done = call("sim", "--steps", "/dev/full", "1 2")
    assert done.returncode == 125 and "No space left" in done.stderr


def plot_data(options, operand, tmp_path):
    sim(f"{options} --plot-data {tmp_path}/data", operand)
    return [json.loads(line) for line in (tmp_path / "data").read_text().splitlines()]


def test_working_set_curve_is_exact(tmp_path):
    pages = random_string(3, 5000, 150, ticks=0).replace("w", "").split()
    result, = plot_data("--policy ws-window --tau 50", " ".join(pages), tmp_path)

    def size(k, time):
        return len(set(pages[max(time - k, 0):time]))

    assert result["working_set"][-1]["k"] == len(pages)
    for point in result["working_set"]:
        assert point["at_end"] == size(point["k"], len(pages))
    for point in result["working_set"][:130:16]:
        assert point["mean"] == pytest.approx(
            sum(size(point["k"], time + 1) for time in range(len(pages))) / len(pages))
    stride = result["size_stride"]
    assert result["sizes"] == [size(50, time) for time in range(stride, len(pages) + 1, stride)]


def test_chart_of_faults_against_frames(tmp_path):
    chart, = sim_plot.charts(plot_data("--policy fifo", BELADY, tmp_path))
    assert {line.label: [y for _, y in line.points] for line in chart.lines} == {
        "fifo": [12, 12, 9, 10, 5], "opt": [12, 9, 7, 6, 5]}
    assert chart.rings.points == [(4, 10)]


@pytest.mark.parametrize("options, labels", [
    ("--policy ws-window", ["k (references)", "t (references)"]),
    ("--page-size 1K-8K --memory 64K", 4 * ["page size (bytes)"]),
    ("--tlb 8,128", ["TLB entries"]),
    ("--frames 256 --placement all", ["conflict misses"])])
def test_charts_suit_the_runs(options, labels, tmp_path):
    results = plot_data(options, "example:loop", tmp_path)
    assert [chart.x_label for chart in sim_plot.charts(results)] == labels
    sim_plot.draw(results, tmp_path / "plot.svg")
    assert labels[0] in (tmp_path / "plot.svg").read_text()


def test_through_the_launcher(tmp_path):
    done = clockhand("sim", "--plot", "f.png", "--frames", "1-5", "-", stdin=BELADY.encode(),
                     cwd=tmp_path)
    assert done.returncode == 0 and b"opt's faults" in done.stdout
    assert (tmp_path / "f.png").read_bytes().startswith(b"\x89PNG")
    assert clockhand("sim", "--plot=g.png", "4 x", cwd=tmp_path).returncode == 2
    assert b".png" in clockhand("sim", "--plot", "g.txt", "1 2", cwd=tmp_path).stderr
    assert os.listdir(tmp_path) == ["f.png"]
    assert json.loads(clockhand("translate", "--json", "4097").stdout)["page"] == 1


def test_progress_on_a_terminal():
    ours, theirs = pty.openpty()
    with subprocess.Popen([built(FAST), "sim"], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL,
                          stderr=theirs) as process:
        for _ in range(2):
            process.stdin.write(b"1 2 3 4\n" * 40000)
            time.sleep(0.3)
    os.close(theirs)
    assert b" references\x1b[K\r" in os.read(ours, 4096)
    os.close(ours)


@pytest.mark.parametrize("options, message", [
    ("--policy lur", "there is no 'lur'; choose from aged-clock"),
    ("--frames 0", "from 1 to 16777216"),
    ("--frames 16777217", "from 1 to 16777216"),
    ("--frames -3", "not a whole number"),
    ("--frames 7-1", "runs upwards"),
    ("--frames 1,,2", "not a whole number"),
    ("--frames 1-16777216", "at most 200000 values"),
    ("--policy all --frames 1-4000 --tau 1-4000", "more than 200000 runs"),
    ("--policy lru-matrix --frames 4097", "at most 4096 frames"),
    ("--frames --json", "needs a value"),
    ("--frame 3", "no option --frame"),
    ("--json=1", "takes no value"),
    ("--json --csv", "choose one format"),
    ("--age-bits 33", "from 1 to 32"),
    ("--frames 1,2 --steps /dev/null", "follows one run"),
    ("--memory 1M --frames 3", "give one of them"),
    ("--memory 1K", "holds 0 pages")])
def test_wrong_options(options, message):
    assert message in refusal("sim", *options.split(), "1 2 3", program=FAST)


def test_many_runs_of_a_long_trace():
    assert "at most 2000 runs" in refusal("sim", "--frames", "1-2001", "example:rows")
    assert len(runs("--policy lru --frames 1-20000", "example:rows", program=FAST)) == 20000


def test_help_lists_every_policy():
    assert "examples:" in sim("--help") and "  wsclock " in sim("-h")
