"""Allocations fail, the disk fails, swap fills, and processes die at awkward moments."""
import re

import pytest

from tests.support import elf_files
from tests.support.guest import TEST_PROGRAMS, assert_clean, process, run, run_all, run_clean

SIGBUS, SIGKILL = 135, 137
PAGING = {"add": TEST_PROGRAMS / "paging", "swap": "4M", "check_every": 20}
ALLOCATIONS = 106  # more than `paging allocate` makes, from boot to end


@pytest.mark.parametrize("first", range(1, ALLOCATIONS, 15))
def test_each_allocation_fails_in_turn(first):
    results = run_all("paging allocate", **{**PAGING, "check_every": 1},
                      fail_allocation=f"{first}-{first + 14}")
    for result in results:
        if result["status"] == 2:
            assert re.search("no memory for (the shell|this line)", result["stderr"])
        else:  # all well; mmap refused; fork or exec refused; killed at a fault
            assert result["status"] in (0, 3, 126, SIGKILL), result
            assert_clean(result, result["status"])


def test_those_were_all_the_allocations():
    never, last = run_all("paging allocate", **PAGING, fail_allocation=f"1000000,{ALLOCATIONS}")
    assert last["processes"] == never["processes"] and len(assert_clean(last)["processes"]) == 2


def statuses_as_allocations_fail(line, numbers, **options):
    """The first of NUMBERS must come before the program has started, and the last after its end."""
    results = run_all(line, swap="1M", check=True, **options,
                      fail_allocation=",".join(map(str, numbers)))
    statuses = [assert_clean(result, result["status"])["status"] for result in results]
    assert statuses[-1] == 0, statuses
    return statuses


def test_allocations_fail_for_locks_advice_and_mapped_code():
    statuses = statuses_as_allocations_fail("mapping", range(40, 150, 3),
                                            add=TEST_PROGRAMS / "mapping")
    assert statuses[0] != 3 and {0, 3, SIGKILL} <= set(statuses) <= {0, 3, 126, SIGKILL}, statuses


def test_allocations_fail_for_a_program_with_a_loader(tmp_path):
    """The program's own code is never run. Its loader exits with 0."""
    elf_files.write_all(tmp_path, {"dynamic": elf_files.with_loader(b"/loader"),
                                   "loader": elf_files.loader()})
    statuses = statuses_as_allocations_fail("dynamic", range(26, 62, 2), root=tmp_path)
    assert statuses.count(126) > 5 and set(statuses) <= {0, 2, 126, SIGKILL}, statuses


def test_allocations_fail_in_the_midst_of_paging():
    for result in run_all("stress 3 1200", frames=16, cluster=4, swap="2M", check=True,
                          fail_allocation="300,411,522,633,744"):
        assert result["status"] in (0, SIGKILL)
        assert_clean(result, result["status"])


def test_a_failed_write_keeps_the_page():
    for result in run_all("stress 2 1500 & thrash 40 5", frames=24, swap="2M", check=True,
                          fail_writes=2, disk_ms="0,1", cluster="1,4"):
        assert_clean(result)
    sound, failing = run_all("scan 60 2", frames=24, fail_writes="1000000,2")
    assert assert_clean(failing)["swap_outs"] > 1.5 * sound["swap_outs"]


def test_a_failed_read_kills_only_who_needed_the_page():
    result = run_clean("float 300 & sleep 0.1; scan 200 50", SIGBUS, frames=64, check=True,
                       alloc="fixed", quota=20, disk_ms=0.1, fail_reads=300)
    assert process(result, "float")["status"] == 0
    assert re.findall(r"\((\w+)\): .*the disk could not read", result["stderr"]) == ["scan"]


@pytest.mark.parametrize("cluster", [1, 8])
def test_failed_reads_give_nobody_wrong_bytes(cluster):
    result = run("stress 1 3000 & stress 2 3000 & stress 3 3000", frames=48, swap="8M", check=True,
                 cluster=cluster, fail_reads=100)
    assert_clean(result, result["status"])
    assert SIGBUS in {each["status"] for each in result["processes"]} <= {0, SIGBUS, SIGKILL}


def test_swap_can_be_filled_to_the_last_slot():
    for result in run_all("paging fill-swap", **{**PAGING, "swap": "1M"}, frames=16, cluster="1,8",
                          fail_writes=5):
        assert int(assert_clean(result)["output"]) > 200


def test_a_page_stays_while_the_disk_holds_the_last_slots():
    """The quota makes it write early, and the disk is so slow that the program outruns it."""
    assert run_clean("paging outrun", **{**PAGING, "swap": "1M"}, frames=340, alloc="fixed",
                     quota=20, tau=2, tick=1, icount=7, disk_ms=10_000)["output"] == "ran out"


def test_a_stack_cannot_grow_when_swap_is_full():
    result = run_clean("paging grow-stack", SIGKILL, **{**PAGING, "swap": "1M"})
    assert "the stack cannot grow" in result["stderr"]


@pytest.mark.parametrize("options", [{}, {"cluster": 4, "fail_writes": 3}, {"policy": "mru"}])
def test_death_in_mid_fault_mid_write_and_while_suspended(options):
    result = run_clean("paging killed", **{**PAGING, "swap": "16M", "check_every": 200}, frames=32,
                       disk_ms=0.3, tau=2, tick=1, **options)
    paging, suspended = "1", "3"
    assert {paging, suspended} <= set(result["output"].split())
