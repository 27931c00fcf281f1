"""Mapped files, mapped code, locks and advice, through tests/glibc/mapped.c."""
import pytest

from tests.support.guest import process, run_clean
from tests.support.oracle import GLIBC_PROGRAMS

MAPPED = GLIBC_PROGRAMS / "mapped"


def run_part(part, **options):
    result = run_clean(f"mapped {part}", add=MAPPED, swap="8M", **options)
    assert result["output"].endswith("done\n")
    return result


@pytest.mark.parametrize("part", ["agree", "race", "code"])
@pytest.mark.parametrize("options", [
    {}, {"cluster": 8, "alloc": "global", "disk_ms": 1}, {"soft_bits": True, "fail_writes": 3}])
def test_reads_writes_and_mappings_agree_through_swap(part, options):
    assert run_part(part, frames=40, check_every=20, **options)["swap_ins"] > 0


@pytest.mark.parametrize("part", ["flags", "advice", "hints"])
def test_a_flag_is_honoured_or_refused(part):
    run_part(part, check_every=5)


@pytest.mark.parametrize("alloc", ["ws", "fixed", "global"])
def test_locked_pages_stay_and_leave_room_for_progress(alloc):
    run_part("cap", frames=64, alloc=alloc, check=True)


def test_a_process_that_has_locked_everything_never_waits_for_the_disk():
    assert run_part("all", frames=600, check=True)["swap_outs"] > 500


def test_a_call_on_a_page_past_the_end_of_its_file_fails_and_loses_nothing():
    run_part("past", check=True)


def test_processes_wait_for_each_other_on_semaphores_in_a_mapped_file():
    run_part("turns", frames=40, disk_ms=0.1, check=True)


def test_the_room_of_a_truncated_file_can_be_had_again_at_once():
    run_part("refill", check=True)


def test_msync_writes_each_dirty_page_once():
    assert run_part("sync")["swap_outs"] == 5


def test_two_programs_read_a_page_of_a_file_once():
    """A program's constants and unchanged data are private mappings of its file."""
    line = "mapped hints"
    alone = process(run_clean(line, add=MAPPED, frames=512), line)["file_loads"]
    both = run_clean(line, add=MAPPED, frames=512, copies=2)["processes"]
    assert alone < sum(each["file_loads"] for each in both) < 1.5 * alone
