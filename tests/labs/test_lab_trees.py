"""What a student is given: it has the handout's names, and no solution."""
import json
import os
import re
import subprocess
import tarfile

import pytest

from tests.support.guest import ROOT, clockhand
from tests.trials import labs as trials
from tools.clockhand.labs import cutting, definition, source

LABS = definition.all_labs()
each_lab = pytest.mark.parametrize("lab", LABS, ids=lambda lab: lab.name)


def squeezed(text):
    return re.sub(r"\s+", "", text)


def test_the_labs_are_listed_in_order():
    listed = [json.loads(line) for line in clockhand("lab", "--json").stdout.splitlines()]
    assert [each["name"] for each in listed] == list(trials.MISTAKES)
    assert all(sum(check.points for check in lab.checks) == 100 for lab in LABS)


def test_cutting_removes_the_helpers_that_only_the_solution_used():
    def function(name, body):
        return f"/* About {name}. */\nstatic int {name}(int a,\n  int b)\n{{\n    {body}\n}}\n\n"

    text = "#include <x.h>\n\n" + "".join([
        function("deep", "secret;"), function("helper", "deep();"), function("tool", "kept;"),
        function("both", "kept;"), function("task", "if (helper()) {\n    }\n    tool(both());"),
        function("other", "both();")])
    result = cutting.cut(text, ["task"], ["tool"])
    assert list(cutting.functions_in(result)) == ["tool", "both", "task", "other"]
    assert not re.search("secret|helper|deep", result) and "About task" in result


@each_lab
def test_no_three_lines_of_the_solution_are_left_anywhere(lab):
    whole, starter = source.whole(), source.starter(lab)
    left = squeezed("".join(file.contents.decode(errors="replace") for file in starter.values()))
    for name, functions in lab.functions.items():
        before, after = (cutting.functions_in(each[name].contents.decode())
                         for each in (whole, starter))
        assert [after[each]["body"] for each in functions] == [cutting.EMPTY_BODY] * len(functions)
        for function in {*functions, *(before.keys() - after.keys())}:
            lines = [squeezed(line) for line in before[function]["body"].splitlines() if line]
            runs = ["".join(lines[start:start + 3]) for start in range(max(len(lines) - 2, 1))]
            assert [run for run in runs if run.count(";") >= min(len(lines), 2) and len(run) > 80
                    and run in left] == []
            assert "".join(lines) not in left


@each_lab
def test_the_handout_names_what_exists_and_all_that_is_to_be_written(lab):
    starter, handout = source.starter(lab), (ROOT / lab.handout).read_text()
    code = "".join(file.contents.decode() for name, file in starter.items()
                   if re.fullmatch(r"(arch|kernel|labs|lib|mm|user)/.*\.[ch]", name))
    quoted = " ".join(re.findall(r"`([^`]+)`", re.sub(r"(?s)```.*?```", "", handout)))
    assert set(re.findall(r"\b[A-Za-z]+_\w+", quoted)) - set(re.findall(r"\w+", code)) == set()
    assert set(re.findall(r"\w+/[\w/]+\.[ch]\b", quoted)) <= starter.keys()
    assert {*lab.functions, *sum(lab.functions.values(), [])} <= set(quoted.split())
    assert "```mermaid" in handout and all((ROOT / name).exists() for name in lab.without)


@each_lab
def test_each_typical_mistake_can_still_be_made(lab):
    assert len({str(texts) for _, texts, _, _ in trials.trials(lab)}) >= 5


@each_lab
def test_the_emptied_files_compile(lab, tmp_path):
    source.write(source.starter(lab), tmp_path)
    objects = [f"build/kernel/{name}.o" for name in lab.functions if name.endswith(".c")]
    subprocess.run(["make", "-s", "CI=true", *objects], cwd=tmp_path, check=True, timeout=300)


def test_a_tree_has_one_commit_and_carries_only_the_starter(tmp_path):
    tree = tmp_path / "week 3/cow"
    done = clockhand("lab", "start", "cow", tree, env={**os.environ, "GIT_DIR": "/nowhere"})
    assert done.returncode == 0, done.stderr
    said = subprocess.run("git log --all --oneline; git status --short", shell=True, cwd=tree,
                          capture_output=True, text=True).stdout
    assert re.fullmatch(r"\w+ Start the lab cow\n", said)
    assert not (tree / "tests").exists() and not (tree / "build").exists()
    with tarfile.open(tree / source.SNAPSHOT) as archive:
        assert all(archive.extractfile(each).read() == (tree / each.name).read_bytes()
                   for each in archive)
    assert b"this tree has cow" in clockhand("lab", "grade", "swap",
                                             command=tree / "clockhand").stderr


@pytest.mark.parametrize("words, complaint", [
    ("start cow .", "exists already"), ("start cows new", "no lab 'cows'; this tree has walk,"),
    ("start cow", "lab start NAME DIR"), ("grade cow missing", "there is no folder missing"),
    ("grade cow . --csv", "one folder for each student"), ("grade cow --timeout x", "--timeout x"),
    ("grade cow . --csv --json", "not with --json")])
def test_a_wrong_command_changes_nothing(words, complaint, tmp_path):
    (tmp_path / "homework.c").touch()
    done = clockhand("lab", *words.split(), cwd=tmp_path)
    assert done.returncode == 2 and complaint in done.stderr.decode()
    assert [path.name for path in tmp_path.iterdir()] == ["homework.c"]
