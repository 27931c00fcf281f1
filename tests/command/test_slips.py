"""A beginner's slips are refused with their cure, and never quietly read as something else."""
import re
import shlex

import pytest

from tests.support import guest
from tests.support.simulator import FAST, output, refusal


@pytest.mark.parametrize("line, cure", [
    ("sim --frames 3, 4 '1 2 3'", "--frames 3, ends with a comma"),
    ("sim --policy fifo, lru '1 2 3'", "--policy fifo, ends with a comma"),
    ("translate --holes 100, 500 212", "--holes 100, ends with a comma"),
    ("sim --frames 3 4 '1 2 3'", "'4' stands apart from the string '1 2 3'"),
    ("sim --frames 3 4 1,2,3", "as in --frames 3,4"),
    ("sim --policy Optimal '1 2 3'", "did you mean opt?"),
    ("sim --policy second_chance '1 2 3'", "did you mean second-chance?"),
    ("translate --page-size 256 0010110100111010", "write 0b0010110100111010"),
    ("translate --segments 219+600,2300+14 0,430", "write 0:430"),
    ("translate --segments 219+600,2300+14 '(1, 10)'", "write 1:10")])
def test_a_slip_is_refused_with_its_cure(line, cure):
    assert cure in refusal(*shlex.split(line), program=FAST)


def test_empty_cells():
    assert "line 3: cannot read ',2': in the pid column, this row is empty" in refusal(
        "sim", "-", input="pid,page\n1,1\n,2\n", program=FAST)
    assert "every row needs" in refusal("sim", "-", input="pid,page\n1,1\nx,1\n", program=FAST)
    assert "the empty ones are reads" in output("sim", "-", input="page,access\n1,W\n2,\n",
                                                program=FAST)


def test_a_comparison_says_which_policies_ignore_frames():
    said = output("sim", "--policy", "lru,pff,ws-window", "1 2 3 4", program=FAST)
    assert re.findall(r"(\S+) ignores --frames", said) == ["pff", "ws-window"]


@pytest.mark.parametrize("words, status, hint", [
    (["mine.c"], 127, "clockhand run --add mine.c mine"),
    (["1 2 3 4"], 127, "clockhand sim '1 2 3 4'"),
    (["--policy", "wsclok", "true"], 2, "did you mean wsclock?")])
def test_run_hints_at_what_was_meant(words, status, hint):
    done = guest.clockhand("run", *words)
    assert done.returncode == status and hint in done.stderr.decode()
