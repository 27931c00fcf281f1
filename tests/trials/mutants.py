"""`make mutants`: puts each classic mistake into a copy of the kernel, and sees a test fail."""
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.support import altered

TAKE_BITS = "set_pte(mapping, (value & ~(referenced_bit | modified_bit)) | PTE_REFERENCED);"


def untold_tlb(condition):
    """pte_set tells the TLB only of an entry that was present."""
    return ("mm/tables/mapping.c", TAKE_BITS,
            f"if ({condition}) {{ *mapping->pte &= ~PTE_PRESENT; }} {TAKE_BITS}")


def no_paging_for_calls(condition):
    return ("kernel/trap.c", "if (address < KERNEL_BASE)",
            "const struct region *region = region_find(current->d_space, address);"
            "const pte_t *pte = pte_find(current->d_space->directory, address);"
            "(void)pte, (void)region;"
            f"if (address < KERNEL_BASE && (trap_is_from_user(frame) || !({condition})))")


def believed(check):
    return ("test_elf_headers_are_not_believed",
            ("kernel/process/elf.c", check, f"(false && {check})"))


# The test of test_mistakes.py that must fail, then the edits: a file, its text, and a replacement.
MUTANTS = {
    "stale TLB after clearing R": (
        "test_a_use_after_the_bits_were_cleared_is_seen", untold_tlb("!(value & modified_bit)")),
    "stale TLB after clearing M": (
        "test_a_write_after_the_bits_were_cleared_is_kept", untold_tlb("value & modified_bit")),
    "stale TLB after write-protecting": (
        "test_a_write_protected_page_leaves_the_tlb",
        ("mm/tables/mapping.c",
         "mapping_take_bits(mapping);\n    set_pte(mapping, *mapping->pte &",
         "*mapping->pte = (*mapping->pte &")),
    "M read from the wrong page": (
        "test_each_page_has_its_own_modified_bit",
        ("mm/tables/mapping.c", "if (value & modified_bit)",
         "if (mapping->pte[1] & modified_bit)")),
    "M cleared after the copy": (
        "test_a_write_during_a_write_to_swap_is_kept",
        ("mm/store/frame_io.c", "frame->dirty = false;",
         "__builtin_memcpy(slot_bytes(frame->slot), frame_bytes(frame), PAGE_SIZE);"),
        ("mm/store/disk.c", "cpu_copy_page(slot_bytes(frame->slot), frame_bytes(frame));",
         "frame->dirty = false;")),
    "the kernel writes through a copy-on-write page": (
        "test_the_kernel_does_not_write_through_a_shared_page",
        ("boot/entry.asm", "equ 0x80010000", "equ 0x80000000")),
    "a second fork makes a page read-only for good": (
        "test_a_page_is_writable_after_two_forks",
        ("mm/fork.c", "if (!mapping_share(",
         "if (region->kind == REGION_ZEROS && region_pages(region) == 1 && !(*pte & PTE_WRITABLE))"
         "{ ((struct region *)region)->access = ACCESS_READ; } if (!mapping_share(")),
    "a system call cannot grow the stack": (
        "test_a_system_call_may_be_first_to_touch_a_page[stack]", no_paging_for_calls("!region")),
    "a system call cannot touch a zero page": (
        "test_a_system_call_may_be_first_to_touch_a_page[zeros]",
        no_paging_for_calls("region && region->kind == REGION_ZEROS && !(pte && *pte)")),
    "a system call cannot touch a swapped page": (
        "test_a_system_call_may_be_first_to_touch_a_page[swapped]",
        no_paging_for_calls("pte && (*pte & PTE_SWAPPED)")),
    "two faults load a shared page twice": (
        "test_two_faults_load_a_shared_page_once",
        ("mm/paging/page_in.c", "struct frame *found = frame_still_holding(*pte);",
         "struct frame *found = frame_still_holding(*pte);"
         "if (found && frame_is_being_read(found) && frames.free)"
         "found = swap.slots[slot].frame = NULL;")),
    "a second fault ignores the in-transit mark": (
        "test_two_faults_load_a_page_of_text_once",
        ("mm/fault.c", "if (pte_mapping(pte)->state == MAPPING_IN_TRANSIT)", "if (false)")),
    "swap slots computed from the address": (
        "test_two_processes_swap_out_the_same_address",
        ("mm/paging/clean.c", "slot_allocate(neighbouring_slot(mapping));",
         "mapping->number % swap.total + 1; swap.free -= !swap.slots[slot].users++;"
         "(void)neighbouring_slot;")),
    "ELF sizes believed": believed("header->file_size > header->memory_size"),
    "ELF offsets believed": believed(
        "(uint64_t)header->offset + header->file_size > file.whole_size"),
    "ELF overlaps believed": believed("other->start < segment.end"),
    "ELF ranges believed": believed("end > ceiling"),
    "empty ELF segments not skipped": (
        "test_an_empty_segment_is_skipped",
        ("kernel/process/elf.c", "each->memory_size == 0", "false")),
}


def run_test(folder, test):
    """Pytest's status: 0 if it passed, 1 if it failed."""
    altered.build_kernel(folder)
    return subprocess.run([sys.executable, "-m", "pytest", "-q",
                           f"tests/kernel/test_mistakes.py::{test}"],
                          cwd=folder, capture_output=True).returncode


def is_caught(folder, test, *edits):
    originals = {folder / name: (folder / name).read_text() for name, _, _ in edits}
    for name, old, new in edits:
        (folder / name).write_text((folder / name).read_text().replace(old, new))
    caught = run_test(folder, test) == 1
    for path, text in originals.items():
        path.write_text(text)
    return caught


def main(words):
    """With WORDS, only the mutants whose names hold one."""
    survivors = 0
    with tempfile.TemporaryDirectory() as folder:
        altered.copy_tree(Path(folder))
        for name, mutant in MUTANTS.items():
            if not words or any(word in name for word in words):
                caught = is_caught(Path(folder), *mutant)
                survivors += not caught
                print(f"{name}: {'caught by' if caught else 'SURVIVES'} {mutant[0]}", flush=True)
    return survivors > 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
