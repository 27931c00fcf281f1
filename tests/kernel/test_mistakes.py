"""Mistakes that other kernels shipped. `make mutants` shows that these tests notice each."""
import pytest

from tests.support import elf_files
from tests.support.elf_files import CODE, DATA, EXECUTABLE, WRITABLE, executable, segment
from tests.support.guest import ROOT, TEST_PROGRAMS, assert_clean, run_all, run_clean
from tests.trials.mutants import MUTANTS


def paging(kind, **options):
    """Without --check, so that it is the program that finds its bytes wrong."""
    for result in run_all(f"paging {kind}", add=TEST_PROGRAMS / "paging", swap="2M", timeout=60,
                          **{"frames": 24, **options}):
        assert assert_clean(result)["processes"], "the shell did not start it"


def test_a_write_protected_page_leaves_the_tlb():
    paging("protect")


def test_a_use_after_the_bits_were_cleared_is_seen():
    paging("reread", policy="lru", disk_ms=0)


def test_a_write_after_the_bits_were_cleared_is_kept():
    paging("rewrite", policy="second-chance,wsclock", tau=0, tick=1, disk_ms=0, cluster=4)


def test_a_write_during_a_write_to_swap_is_kept():
    paging("write-behind", policy="fifo", cluster=8)


def test_each_page_has_its_own_modified_bit():
    paging("alternate")


def test_the_kernel_does_not_write_through_a_shared_page():
    paging("kernel-write")


def test_a_page_is_writable_after_two_forks():
    paging("fork-twice")


@pytest.mark.parametrize("kind", ["stack", "zeros", "swapped"])
def test_a_system_call_may_be_first_to_touch_a_page(kind):
    paging(f"touch-{kind}")


def test_two_faults_load_a_shared_page_once():
    paging("same-page", load_control="off", frames="24,128")


def test_two_faults_load_a_page_of_text_once():
    alone, together = run_all("bigtext 20", copies="1,3", check_every=1, swap="1M")
    assert assert_clean(together)["text_loads"] <= assert_clean(alone)["text_loads"] + 1


def test_two_processes_swap_out_the_same_address():
    paging("same-address")


DAMAGED = {
    "too-many-headers": (executable(count=5000), "headers are damaged or cut off"),
    "past-the-file": (executable(more=[segment(DATA, 1 << 20, WRITABLE, 1 << 20)]), "cut off"),
    "wrapped-offset": (executable(more=[segment(DATA, 0x2000, WRITABLE, 0x2000, 0xfffff000)]),
                       "cut off"),
    "more-file-than-memory": (executable(more=[segment(DATA, 1, WRITABLE, 9)]), "damaged"),
    "in-the-kernel": (executable(more=[segment(0x60100000, 9, WRITABLE)]), "outside"),
    "wrapped-address": (executable(more=[segment(DATA, 0xf0001000, WRITABLE)]), "outside"),
    "overlapping": (executable(more=[segment(CODE, 9, EXECUTABLE)]), "overlap"),
    "wild-entry": (executable(entry=DATA), "entry point"),
}


def test_elf_headers_are_not_believed(tmp_path):
    files = elf_files.write_all(tmp_path, {name: each[0] for name, each in DAMAGED.items()})
    lines = run_clean("; ".join(DAMAGED), 126, add=files)["stderr"].splitlines()
    for name, (_, reason) in DAMAGED.items():
        assert any(f"cannot run {name}: " in line and reason in line for line in lines), name


def test_an_empty_segment_is_skipped(tmp_path):
    files = elf_files.write_all(tmp_path, {"empty": executable(more=[segment(0, 0, WRITABLE)])})
    run_clean("empty", add=files)


def test_every_mutation_still_applies():
    for name, (test, *edits) in MUTANTS.items():
        assert test.split("[")[0] in globals(), name
        for file, old, _ in edits:
            assert (ROOT / file).read_text().count(old) == 1, name
