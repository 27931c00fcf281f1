"""A kernel with a student's mistake says what is wrong, and a correct one raises no alarm."""
import re

import pytest

from tests.support import altered
from tests.support.guest import ROOT, TEST_PROGRAMS, run_all, run_clean
from tools.clockhand.machine import backtrace, monitor, session, settings
from tools.clockhand.machine.job import Job

# One kernel has all the mistakes, and --scan picks one. Each goes at the top of a function.
MISTAKES = {
    "flush": ("mm/tables/page_table.h", "pte_set", "*pte = value; return;"),
    "enable": ("mm/tables/mapping.c", "mapping_enable", "return;"),
    "writable": ("mm/tables/mapping.c", "mapping_is_copy_on_write", "return true;"),
    "parent": ("mm/tables/mapping.c", "mapping_restrict", "return;"),
    "loop": ("mm/tables/region.c", "region_find", "for (;;) cpu_cycles();"),
    "wait": ("mm/paging/page_in.c", "page_in_finish", "return;"),
}
FIRST_NUMBER = 100


@pytest.fixture(scope="module")
def broken(tmp_path_factory):
    folder = tmp_path_factory.mktemp("broken")
    altered.copy_tree(folder, altered.KERNEL_PARTS)
    for number, (file, function, mistake) in enumerate(MISTAKES.values(), FIRST_NUMBER):
        text, count = re.subn(rf"(?m)^\w.*\b{function}\([^;{{]*\n{{", lambda found: (
            f"{found[0]} if (settings.replacement.scan == {number}) {{ {mistake} }}"),
            (folder / file).read_text())
        assert count == 1, function
        (folder / file).write_text(re.sub(r"\A(.*?)\n\n", r'\1\n#include "mm/base/settings.h"\n',
                                          text, flags=re.S))
    kernel = altered.build_kernel(folder)

    def run(name, status=125, timeout=120, **options):
        chosen = settings.complete(scan=FIRST_NUMBER + list(MISTAKES).index(name), **options)
        result = session.run(Job(chosen, "stress 1 200", kernel=kernel, timeout=timeout))
        assert (result.status, result.checks, result.output) == (status, 0, b"")
        return "\n".join(result.messages)
    return run


@pytest.mark.parametrize("check", [False, True])
def test_a_missing_flush_is_a_broken_rule(broken, check):
    assert "a PTE that is changed leaves the TLB; pid 1 (sh" in broken("flush", check=check)


def test_a_parent_left_writable_is_a_broken_rule(broken):
    assert re.search(r"broken rule: fork takes PTE_WRITABLE from the parent too; pid 1 \(sh.*"
                     r"D-space page 0x", broken("parent"))


@pytest.mark.parametrize("name, bit", [("enable", "PTE_PRESENT"), ("writable", "PTE_WRITABLE")])
def test_an_endless_fault_names_the_process_the_address_and_the_pte(broken, name, bit):
    assert re.search(r"pid 1 faults again and again on a write to D-space 0x5\w{7}: .*"
                     rf"the PTE holds 0x\w{{8}}, which lacks {bit}", broken(name))


def test_a_backtrace_has_the_files_and_lines_of_the_calls(broken):
    file, line = re.search(r" page_fault\S* at (\S+):(\d+)", broken("enable")).groups()
    assert "stuck_note_fault(" in (ROOT / file).read_text().splitlines()[int(line) - 1]


def test_a_time_out_shows_where_the_kernel_was(broken):
    assert re.search(r"the kernel was here:.* region_find\S* at mm/tables/region.c:\d+.*"
                     r"at kernel/\S+:\d+", broken("loop", 124, timeout=5), re.S)


def test_a_time_out_in_a_program_says_so():
    (line,) = backtrace.describe(monitor.Whereabouts(0x400123, []))
    assert line.endswith("a program was running, at I-space 0x00400123")


def test_waiting_for_ever_is_reported(broken):
    assert re.search(r"pid 1 .* waits for a page.*\n.*every process waits", broken("wait"))


def test_a_check_that_passes_says_so():
    result = run_clean("stress 1 1500", frames=24, check=True)
    assert result["output"] == "stress: seed 1 has run to its end, data intact\n"
    assert result["checks_passed"] == result["faults"] // 100 + 1
    assert f"The check passed: all rules held at {result['checks_passed']} " in result["stderr"]
    assert "check passed" not in run_clean("true")["stderr"]


def test_faulting_at_one_address_on_purpose_is_no_alarm():
    assert run_clean("refault", add=TEST_PROGRAMS / "refault")["faults"] > 600


def test_a_crowd_that_loses_its_pages_at_once_is_no_alarm():
    for result in run_all("cow 8 8 & bigtext 1", copies=30, frames=16, policy="mru", disk_ms="0,10",
                          load_control="off"):
        assert result["status"] == 0, result["stderr"]


STUBBORN = """#include <signal.h>
#include <sys/mman.h>
static char *page;
static volatile int tries;
static void handler(int number) { if (++tries == 200) mprotect(page, 1, PROT_READ | PROT_WRITE); }
int main(void) {
    page = mmap(0, 1, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    sigaction(SIGSEGV, &(struct sigaction){.sa_handler = handler}, 0);
    page[0] = page[1] + 1;
    return tries;
}
"""


def test_a_signal_handler_that_returns_to_the_same_access_is_no_alarm(tmp_path):
    (tmp_path / "stubborn.c").write_text(STUBBORN)
    run_clean("stubborn", 200, add=tmp_path / "stubborn.c")
