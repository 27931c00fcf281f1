"""The grader. `make lab-trials` has every lab's starter and mistakes, which take too long here."""
import csv
import io
import json
import sys

import pytest

from tests.support.guest import clockhand
from tests.trials import labs as trials
from tools.clockhand.labs import bounded, definition, grading, submission

COW = definition.named("cow")


@pytest.mark.parametrize("name", trials.MISTAKES)
def test_the_kernel_scores_all(name):
    grade = json.loads(clockhand("lab", "grade", name, "--json").stdout)
    assert [test for test in grade["tests"] if test["score"] < test["max_score"]] == []
    assert grade["score"] == 100
    assert set(grade["tests"][0]) == {"name", "score", "max_score", "output"}


def test_a_folder_of_submissions_becomes_a_table(tmp_path):
    *edit, words = trials.MISTAKES["cow"]["shared memory is copied"]
    trials.hand_in({**trials.altered(COW, trials.solution(COW), *edit),
                    "labs/cow/lab.ini": "", "Makefile": "$(error read)"}, tmp_path / "a, mistaken")
    trials.hand_in({"fork.c": "not C"}, tmp_path / "b")
    (tmp_path / "=empty()").mkdir()
    (tmp_path / "c.zip").touch()
    done = clockhand("lab", "grade", "cow", tmp_path, "--csv")
    empty, mistaken, broken = csv.DictReader(io.StringIO(done.stdout.decode()))
    assert done.returncode == 0 and b"c.zip is not graded" in done.stderr
    assert (empty["submission"], empty["score"]) == ("'=empty()", "0")
    assert "not handed in" in empty["reason"]
    assert 0 < int(mistaken["score"]) < 100 and mistaken["shared memory stays shared"] == "0"
    assert words in mistaken["reason"] and "To see it: ./clockhand run" in mistaken["reason"]
    assert broken["score"] == "0" and "does not build" in broken["reason"]


def test_empty_functions_hangs_and_floods_each_get_a_reason(tmp_path):
    lab = definition.named("load-control")
    ((name, starter),) = next(trials.trials(lab))[1].items()
    text = trials.cutting.with_body(
        '#include "kernel/base/host.h"\n' + starter, "load_control_run",
        'while (options.seed > 1) if (options.seed == 3) log_line("%200s", "");\nNOT_WRITTEN();\n')
    checks = [lab.checks[0]._replace(words=["run", "--seed", seed, "sleep 1"]) for seed in "123"]
    with grading.grader(lab._replace(checks=checks), seconds=5) as grader:
        grade = grader.grade(trials.hand_in({name: text}, tmp_path))
    empty, hanging, flooding = (mark.output for mark in grade.marks)
    assert grade.score == 0 and "load_control_run is not written yet" in empty
    assert "still running after" in hanging and f"load_control_run at {name}:" in hanging
    assert "flooded" in flooding and len(flooding) < 10_000


def test_a_command_that_never_ends_is_stopped(tmp_path):
    outcome = bounded.run([sys.executable, "-c", "while True: pass"], tmp_path, 0.3)
    assert (outcome.status, outcome.problem) == (None, "was still running after 0.3 s")


def test_files_are_found_in_an_upload_but_never_outside_it(tmp_path):
    folder = trials.hand_in({"upload/mm/fork.c": "nested", "mapping.c": "flat"}, tmp_path / "in")
    (tmp_path / "private").write_text("private")
    (folder / "fault.c").symlink_to(tmp_path / "private")
    files, notes = submission.take(COW, folder)
    assert {name: file.contents for name, file in files.items()} == {
        "mm/fork.c": b"nested", "mm/tables/mapping.c": b"flat"}
    assert len(notes) == 1 and "not a plain file inside" in notes[0]
