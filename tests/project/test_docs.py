"""The manual against the product: its commands run, and what it names exists."""
import importlib.util
import os
import re
import shlex
import subprocess
from xml.etree import ElementTree

import pytest

from tests.support.guest import CLOCKHAND, ROOT, TIME_LIMIT, clockhand
from tools.clockhand.commands import run
from tools.clockhand.commands.lessons import LESSONS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
HANDOUTS = sorted((ROOT / "labs").glob("*/README.md"))
SOURCE = "\n".join(path.read_text() for folder in ("arch", "kernel", "lib", "mm")
                   for path in (ROOT / folder).rglob("*.[ch]"))

# These pages' commands need a setting of their own, and have their own tests.
TESTED_ELSEWHERE = {"gdb.md", "installing.md", "booting.md"}
NOT_IN_A_CHECKOUT = {"lib/clockhand/", "mm/policy/clean_first.c"}


def blocks_of(page):
    """Its blocks of ./clockhand commands. Lessons have their own test, and a shell needs keys."""
    for block in re.findall(r"```sh\n(.*?)```", page.read_text(), re.S):
        lines = [line for line in block.splitlines()
                 if not re.match(r"make |\./clockhand (debug|demo \w|run *(#|$))", line)]
        if any("./clockhand" in line for line in lines):
            yield "\n".join(lines)


def course_commands():
    rows = [line.split(" | ") for line in (ROOT / "docs/course.md").read_text().splitlines()]
    return [command for row in rows if len(row) == 3 for command in re.findall("`(.*?)`", row[2])]


SCRIPTS = {page.name: "\n".join(blocks_of(page)) for page in PAGES
           if page.name not in TESTED_ELSEWHERE and any(blocks_of(page))}
SCRIPTS["course-table"] = "\n".join(f"./clockhand {command}" for command in course_commands()
                                    if not command.startswith("demo"))


@pytest.mark.parametrize("name", SCRIPTS)
def test_the_commands_shown_run(name, tmp_path):
    for entry in ("tests", "tools", "user"):
        (tmp_path / entry).symlink_to(ROOT / entry)
    script = SCRIPTS[name].replace("./clockhand", shlex.quote(str(CLOCKHAND)))
    done = subprocess.run(["bash", "-e", "-c", script], cwd=tmp_path, stdin=subprocess.DEVNULL,
                          capture_output=True, timeout=TIME_LIMIT)
    assert done.returncode == 0, done.stderr.decode()[-2000:]


def test_the_course_table_has_every_lesson():
    assert {command.split()[1] for command in course_commands()
            if command.startswith("demo")} == set(LESSONS)


def anchors_of(page):
    """The names that GitHub gives to the page's headings."""
    prose = re.sub(r"```.*?```", "", page.read_text(), flags=re.S)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"(?m)^#+ (.*)", prose)}


@pytest.mark.parametrize("page", PAGES + HANDOUTS, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_and_paths_lead_somewhere(page):
    text = page.read_text()
    for link in re.findall(r"\]\((?!http)([^)]+)", text):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.exists() and (not anchor or anchor in anchors_of(target)), link
    folders = "arch|boot|docs|kernel|labs|lib|mm|tests|tools|user"
    for path in re.findall(rf"`((?:{folders})/[a-z0-9_/.-]*)`", text):
        assert (ROOT / path).exists() or path in NOT_IN_A_CHECKOUT, path


def test_the_scripts_shown_can_be_run():
    text = "\n".join(page.read_text() for page in PAGES)
    scripts = set(re.findall(r"(?m)(?:^|`)((?:tools|tests)/[\w/.-]+) [\w-]", text))
    modules = set(re.findall(r"python3 -m ((?:tools|tests)[\w.]+)", text))
    assert scripts and "tests.trials.soak" in modules
    assert [module for module in modules if not importlib.util.find_spec(module)] == []
    assert [script for script in scripts if not os.access(ROOT / script, os.X_OK)] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_the_life_of_a_fault_names_real_functions():
    names = re.findall(r"`([a-z]+(?:_[a-z]+)*)`", (ROOT / "docs/page-fault.md").read_text())
    assert len(names) > 15
    assert {name for name in names if not re.search(rf"\b{name}\)?\(", SOURCE)} <= {
        "iret"}


@pytest.mark.parametrize("name", ["tour.md", "address-spaces.md", "glossary.md", "recipes.md"])
def test_the_guides_to_the_source_use_its_names(name):
    text = (ROOT / "docs" / name).read_text()
    names = set(re.findall(r"`(?:struct )?(\w+_\w+|(?<=struct )\w+)`", text))
    assert names and {name for name in names if name not in SOURCE} == set()


def test_every_picture_is_shown_and_has_a_title():
    text = "\n".join(page.read_text() for page in PAGES)
    pictures = list((ROOT / "docs/pictures").glob("*.svg"))
    assert pictures
    for picture in pictures:
        assert f"pictures/{picture.name})" in text
        assert ElementTree.parse(picture).findtext("{*}title"), picture.name


def narration_of(page):
    text = (ROOT / "docs" / page).read_text()
    _, *words = shlex.split(re.search(r"(?m)^\./clockhand run .*--explain-faults.*", text)[0])
    return text, clockhand(*words).stderr.decode()


def test_the_life_of_a_fault_shows_the_fault_that_it_follows():
    _, told = narration_of("page-fault.md")
    assert re.search("reads D-space.*it is in swap.*this is the oldest.*the disk reads", told, re.S)


def test_the_readmes_narrated_faults_show_the_hand_moving():
    line = re.search(r"(?m)^\./clockhand run .*--explain-faults.*", PAGES[0].read_text())[0]
    told = clockhand(*shlex.split(line, comments=True)[1:]).stderr.decode()
    assert len(re.findall(r"hand +passes .*\n.*R is cleared", told)) >= 2, told


def test_the_sample_narration_is_what_its_command_prints():
    text, told = narration_of("watching.md")
    sample = re.search(r"```\n(fault .*?)```", text, re.S)[1]
    assert re.search(r"\w+".join(map(re.escape, sample.split("…"))), told), told


def test_the_reference_has_every_option_of_run():
    manual = (ROOT / "docs/command.md").read_text() + (ROOT / "docs/watching.md").read_text()
    flags = set(re.findall(r"^  (--[a-z-]+)", run.parser().format_help(), re.M))
    assert len(flags) > 30 and {flag for flag in flags if f"`{flag}" not in manual} == set()
