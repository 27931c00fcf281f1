"""The vm commands, held against each other, the kernel's own counts and QEMU's MMU."""
import re

import pytest
from tests.support.debugger import debug, functions, value
from tests.support.guest import ROOT
from tools.clockhand.gdb import paging

COMMANDS = ("ps", "pages", "ring", "frames", "swap", "translate", "print", "watch", "break",
            "check", "program", "process")


def rows(said, pattern):
    return re.findall(pattern, said, re.MULTILINE)


@pytest.mark.parametrize("options", [{}, {"soft_bits": True, "alloc": "global", "policy": "clock"}],
                         ids=["default", "global"])
def test_the_tables_agree(options):
    said = debug("thrash 30 5", "break cycle_visit", "continue", "vm ps", "vm pages", "vm ring",
                 "vm frames", "vm swap", "print frames.total - frames.free",
                 "print swap.total - swap.free", "print current->d_space->set->hand->frame",
                 frames=16, **options)
    in_frames = dict(rows(said["vm pages"], r"^  (D 0x\w+) .* \d+  in frame (\d+)"))
    in_slots = dict(rows(said["vm pages"], r"^  (D 0x\w+) .*  in slot (\d+)"))
    heap = {f"D 0x{0x10002000 + 4096 * page:08x}" for page in range(30)}
    assert in_slots and heap <= in_frames.keys() | in_slots.keys()
    (resident,) = rows(said["vm ps"], r"^\* +2 +runnable +\d+ +(\d+) .* thrash 30 5$")
    assert int(resident) == len(in_frames)

    mine = r"^(\d+) .*pid 2 \(thrash\) (D 0x\w+)"
    assert {page: frame for frame, page in rows(said["vm frames"], mine)} == in_frames
    assert {page: slot for slot, page in rows(said["vm swap"], mine)}.items() >= in_slots.items()
    for pool in ("frames", "swap"):
        in_use = value(said[f"print {pool}.total - {pool}.free"])
        assert len(rows(said[f"vm {pool}"], r"^\d+  ")) == int(in_use)
    assert set(rows(said["vm ring"], r"(D 0x\w+) +(\d+) ")) >= set(in_frames.items())
    assert rows(said["vm ring"], r"^hand -> .*0x\w+ +(\d+)") == [
        value(said["print current->d_space->set->hand->frame"])]


def test_translate_walks_as_the_mmu_does():
    said = debug("thrash 30 5", "break cycle_visit", "continue", "vm translate 0x5ffffff0",
                 "monitor gva2gpa 0xbffffff0", "vm translate cycle->pages", "vm translate main",
                 "vm translate 0x30000000", "vm translate &frames", "print/x (unsigned)&frames",
                 frames=16, policy="fifo")
    stack = said["vm translate 0x5ffffff0"]
    assert "0xbffffff0  directory index 767, table index 1023, byte 0xff0" in stack
    assert "present=1 writable=1 user=1 accessed=1 dirty=1" in stack
    assert int(rows(stack, r"^physical +(0x\w{8})")[0], 16) == int(
        said["monitor gva2gpa 0xbffffff0"].split()[1], 16)
    swapped = said["vm translate cycle->pages"]
    entry = int(rows(swapped, r"^table entry +(0x\w{8})  present=0")[0], 16)
    assert f"in slot {entry >> 12}; an access will fault" in swapped and "swapped=1" in swapped
    assert "in the I-space of pid 2 (thrash)" in said["vm translate main"]
    assert "not mapped" in said["vm translate 0x30000000"]
    kernel = int(value(said["print/x (unsigned)&frames"]), 16)
    assert f"0x{kernel - 0xC0000000:08x}" in said["vm translate &frames"]


@pytest.mark.parametrize("options", [{}, {"optimized": True}], ids=["plain", "optimized"])
def test_breaks_heed_their_process_and_page(options):
    said = debug("thrash 40 200", "vm break fault pid 3 page 0x10004008", "continue", "delete",
                 "vm break suspend", "continue", "where 1", "vm check", "delete",
                 "vm break evict page 0x10005000", "continue", "backtrace 1", "vm check",
                 copies=3, frames=64, **options)
    fault, suspension, eviction = said.all("continue")
    assert "fault: pid 3 (thrash) writes D 0x10004000, which is all zeros" in fault
    assert re.search(r"suspend: pid \d \(thrash\), .* of 64 frames", suspension)
    assert re.search(r"evict: pid \d \(thrash\) loses D 0x10005000, ", eviction)
    assert functions(said["backtrace 1"]) == ["evict_page"]
    assert said.all("vm check") == ["All rules hold.\n"] * 2


def test_ps_gives_the_claims_and_the_reason_for_a_suspension():
    said = debug("thrash 40 200", "break load_control_stop", "continue", "vm ps",
                 "print claimed_pages", copies=2, frames=64)
    claims = dict(rows(said["vm ps"], r"^[* ] +(\d+) +\w+(?: +\d+){4} +(\d+) +\d+ +thrash"))
    ((pid, claim, all_claims),) = rows(
        said["vm ps"], r"^Suspended pid (\d): its claim of (\d+) .* all came to (\d+)\.$")
    assert int(all_claims) > 64 > int(claim) > 30 and claims.pop(pid) == "0"
    (total,) = rows(said["vm ps"], r"^The claims come to (\d+) of 64 frames")
    assert 0 < int(*claims.values()) <= int(total) <= int(value(said["print claimed_pages"]))


@pytest.mark.parametrize("options", [{}, {"optimized": True}], ids=["plain", "optimized"])
def test_addresses_and_entries_are_printed_in_hexadecimal(options):
    shown = {"address": "0x70003000", "/d address": str(0x70003000), "(user_t)4096": "0x00001000",
             "(const physical_t)0": "0x00000000", "(pte_t)0": "0x00000000", "(uint32_t)17": "17",
             "(pte_t)0x5025": "0x00005025 <present user accessed>",
             "(pte_t)0x7800": "0x00007800 <swapped>"}
    said = debug("thrash 20 3", "vm break fault page 0x10003000", "continue", "backtrace full",
                 *(f"print {expression}" for expression in shown), **options)
    assert re.search(r"fault_handle \(.*address=(address@entry=)?0x70003000", said["continue"])
    assert {expression: value(said[f"print {expression}"]) for expression in shown} == shown


def test_check_names_the_rule_the_process_and_the_page():
    stack_entry = "((unsigned *)(0xc0000000 + (current->d_space->directory[767] & ~0xfff)))[1023]"
    said = debug("thrash 20 5", "vm check", "break cycle_visit", "continue", "info registers",
                 "vm check", "info registers", f"set var {stack_entry} ^= 0x1000", "vm check",
                 f"set var {stack_entry} ^= 0x1000", "set var frames.table[200].users++",
                 "vm check", "set var frames.table[200].users--", "continue")
    early, sound, wrong_frame, wrong_count = said.all("vm check")
    assert "has not started" in early and sound == "All rules hold.\n"
    assert len(set(said.all("info registers"))) == 1
    assert wrong_frame == ("Broken rule: a PTE and its mapping name the same frame; "
                           "pid 2 (thrash), page D 0x5ffff000.\n")
    assert "a frame is counted by exactly its users; frame or slot 200" in wrong_count
    assert "data intact" in said.text and said.status == 0


def test_reading_a_page_does_not_bring_it_in():
    said = debug("thrash 30 5", "break cycle_visit", "continue", "vm pages",
                 "print cycle->pages[1].words[9] - cycle->pages[0].words[9]", "vm pages", frames=16)
    before, after = said.all("vm pages")
    assert re.search(r"D 0x10002000 .* in slot", before) and before == after
    assert "$1 = 4096" in said.text


def test_each_command_has_help_and_refuses_nonsense():
    wrong = {"vm pages 77": "No process with pid 77", "vm ring": "No program is running",
             "vm break sometimes": "Usage: vm break", "vm break suspend page 1": "no one page",
             "vm translate": "Give a variable", "vm print nothing": 'No symbol "nothing"',
             "vm watch 0x10000000": "No program is running", "vm swap 1": "takes no argument",
             "vm dance": "There is no `vm dance`"}
    said = debug("true", *(f"help vm {name}" for name in COMMANDS), *wrong, "continue", "vm ps")
    for name in COMMANDS:
        assert f"Usage: vm {name}" in said[f"help vm {name}"]
    for command, complaint in wrong.items():
        assert complaint in said[command]
    assert said["vm ps"] == "The run is over.\n"


def test_the_constants_are_the_kernels():
    headers = (ROOT / "arch/paging.h").read_text() + (ROOT / "mm/tables/page_table.h").read_text()
    defined = {name: int(number, 0) for name, number in rows(headers, r"^#define (\w+) +(\w+)U")}
    ours = {name: number for name, number in vars(paging).items()
            if name.isupper() and isinstance(number, int)}
    assert ours.keys() - defined.keys() == {"PAGE_SIZE", "TABLE_SPAN"}
    assert all(defined.get(name, number) == number for name, number in ours.items())


def test_the_first_fault_of_a_program_has_a_backtrace_into_that_program():
    said = debug("thrash 300", "vm break fault", "continue", "backtrace", "continue")
    first, second = said.all("continue")
    assert "fault: a system call of pid 2 (thrash) writes D" in first
    assert "fault: pid 2 (thrash) fetches I" in second
    assert functions(said["backtrace"])[-2:] == ["<system call>", "_start"]
