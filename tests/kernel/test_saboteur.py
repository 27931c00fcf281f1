"""A policy's faults are caught where they happen, and every invariant can be found broken."""
import re

import pytest

from tests.support import altered
from tests.support.guest import ROOT
from tools.clockhand.machine import session, settings
from tools.clockhand.machine.job import Job

SOURCE = (ROOT / "tests/kernel/saboteur.c").read_text()
NAMES = re.findall(r"(?m)^    X\((\w+),", SOURCE)

RULES = {
    "mapping": "a resident page has a mapping of its own",
    "pte_frame": "a PTE and its mapping name the same frame",
    "unreadable": "a present page is readable in its region",
    "transit": "nothing in transit is mapped",
    "read_only": "a writable page is writable in its region",
    "shared_writable": "no page shared by fork is writable",
    "shared_slot": "shared memory keeps its slot",
    "outside": "every page lies in a region",
    "junk_pte": "a PTE that is not resident holds a slot or nothing",
    "resident": "a space counts its resident pages",
    "working_set": "a space counts its working set",
    "set_size": "a set counts its pages",
    "ring": "a ring and its queue hold each page once",
    "ring_member": "a ring holds resident pages of its own set",
    "region_order": "regions are in order, apart, and inside their space",
    "unpromised": "writable memory has been promised swap",
    "frame_users": "a frame is counted by exactly its users",
    "slot_frame": "a frame and its slot remember each other",
    "lost_write": "a clean frame equals its copy in swap",
    "pool": "a frame in the pool is free",
    "free_frames": "a frame without users is in the pool, or leaving",
    "slot_users": "a slot is counted by exactly its users",
    "free_slots": "swap counts its free slots",
    "promises": "swap counts what it has promised",
    "unlocked": "a page is locked if its region is",
    "locked_count": "the pages of locked regions are counted",
    "past_the_end": "no page lies past its file's end",
    "archive": "no page of the archive is written",
}


@pytest.fixture(scope="module")
def last_words(tmp_path_factory):
    folder = tmp_path_factory.mktemp("saboteur")
    altered.copy_tree(folder, altered.KERNEL_PARTS)
    (folder / "mm/policy/fifo.c").write_text(SOURCE)
    # Unlike a true policy, this one reaches into the kernel, so the check against that is left out.
    kernel = altered.build_kernel(folder, "--old-file=build/policy-headers-checked")

    def after(name):
        chosen = settings.complete(policy="fifo", frames=32, swap="1M", disk_ms=0, tick=1000,
                                   icount=6, scan=NAMES.index(name) + 1)
        result = session.run(Job(chosen, "scan 60 5", kernel=kernel))
        assert (result.status, result.problem) == (125, "the kernel panicked")
        return "\n".join(result.messages)
    return after


@pytest.mark.parametrize("name, problem", [
    ("null", "is NULL"), ("wild", "is not a resident page"),
    ("inside_the_kernel", "is not a resident page"), ("evicted", "is not a resident page"),
    ("foreign", "belongs to another set"), ("pinned", "is pinned")])
def test_a_wrong_victim_names_the_policy(last_words, name, problem):
    assert f"the policy fifo chose a victim that {problem}" in last_words(name)


@pytest.mark.parametrize("name, report, function", [
    ("fault", "page fault in the kernel", "fault_handle"),
    ("divide", "division by zero", "fault_handle"),
    ("recurse", "the kernel stack overflowed", "recurse"),
    ("spin", "does not return", "choose"), ("circle", "does not return", "choose")])
def test_a_policy_that_crashes_or_hangs_is_named_with_a_backtrace(last_words, name, report,
                                                                  function):
    words = last_words(name)
    assert report in words and "\nin the policy fifo (mm/policy/fifo.c)" in words
    assert "\nwhile running pid 2 (scan 60 5)\n" in words
    assert re.search(rf"\n  0xc0[0-9a-f]{{6}} {function}[.\w]*\+0x", words), words


@pytest.mark.parametrize("name", RULES)
def test_each_rule_can_be_found_broken(last_words, name):
    place = r"(pid 2 \(scan 60 5\), D-space page 0x|frame or slot )"
    assert re.search(f"broken rule: {RULES[name]}; {place}", last_words(name))


def test_those_are_all_the_rules():
    source = re.sub("#include.*", "", (ROOT / "mm/check.c").read_text())
    assert set(re.findall(r'"(.+)"', source)) == set(RULES.values())
