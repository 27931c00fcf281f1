"""A student's faulty policy is named, with the cause, by every command that runs it."""
import re
import shlex
import shutil

import pytest

from tests.support import altered
from tests.support.guest import clockhand

STRING = "1 2 3 4 5 1 2"
SOURCE = """
#include "policy.h"

static struct page *volatile nowhere;
static struct page stray;

static struct page *choose(struct resident_set *set)
{
    while (set->settings->tau == 4)
        set_advance_hand(set);
    if (set->settings->tau == 3)
        return nowhere->next;
    return set->settings->tau == 2 ? &stray : nowhere;
}

POLICY("Mine", .summary = "a mistake that --tau picks", .choose = choose, .heeds = HEEDS_TAU);
"""


@pytest.fixture(scope="module")
def tree(tmp_path_factory):
    folder = tmp_path_factory.mktemp("student")
    altered.copy_tree(folder)
    (folder / "mm/policy/mine.c").write_text(SOURCE)
    return folder


def complaint(tree, status, *words):
    done = clockhand(*words, command=tree / "clockhand")
    assert done.returncode == status, done.stderr
    return done.stderr.decode()


def test_each_mistake_is_named(tree):
    """One test, so that the tree is built once."""
    for tau, cause in enumerate(["chose a victim that is NULL", "chose a victim that is not a res",
                                 "crashed: it used a NULL", "is stuck"], 1):
        said = complaint(tree, 125, "sim", "--policy", "fifo,mine", "--tau", tau, STRING)
        assert f"the policy Mine {cause}" in said and "mm/policy/mine.c" in said
    for tau in (1, 3, 4):
        said = complaint(tree, 125, "sim", "--kernel", "--policy", "mine", "--tau", tau, STRING)
        assert "the policy Mine" in said and "mm/policy/mine.c" in said and "fifo" not in said
    assert " choose+0x" in said

    manual = (tree / "docs/policies.md").read_text().split("## Adding a policy")[1]
    example = re.search(r"```c\n(.*?)```", manual, re.S)[1]
    mine = tree / "mm/policy/clean_first.c"
    mine.write_text(example)
    for line in re.findall(r"(?m)^\./clockhand (.*)", manual):
        done = clockhand(*shlex.split(line), command=tree / "clockhand")
        assert done.returncode == 0 and b"clean-first" in done.stdout, done.stderr
    mine.write_text(example.replace("return set_queue_head(set);", ""))
    assert "non-void function" in complaint(tree, 125, "run", "true")
    for header in ("arch/trap.h", "../../arch/trap.h"):
        mine.write_text(f'#include "{header}"\n{example}')
        said = complaint(tree, 125, "sim", STRING)
        assert "clean_first.c: error: a policy may include only" in said
    mine.unlink()

    shutil.copy(tree / "mm/policy/mine.c", tree / "mm/policy/copy.c")
    for words in (["sim", STRING], ["run", "true"]):
        said = complaint(tree, 2, *words)
        assert "both define the policy Mine" in said and "copy.c" in said and "mine.c" in said

    (tree / "mm/policy/copy.c").write_text("not C")
    assert complaint(tree, 125, "sim", STRING).endswith("the first error above says where\n")
