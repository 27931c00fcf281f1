/* Tells a fault that can never end from one that is merely repeated, and describes it. */
#include "kernel/diagnose/stuck.h"

#include "kernel/base/host.h"
#include "kernel/schedule/process.h"
#include "lib/panic.h"
#include "mm/tables/mapping.h"

enum { REPEATS_IN_VAIN = 20, MOST_PROCESSES_LISTED = 10 };

linear_t stuck_last_address;

/* This is the last entry that the MMU reads for an access: the first that refuses, or the PTE. */
struct last_entry {
    pte_t value;
    bool is_pte;
    pte_t lacking; /* The access needs these bits, and the entry does not have them. */
};

/* The kernel's own walk may be what is broken, so this does not use it. */
static struct last_entry ask_as_the_mmu(linear_t address, enum access access)
{
    enum { BITS_FOR_A_LEVEL = 10 };
    pte_t needed = PTE_PRESENT | PTE_USER | (access == ACCESS_WRITE ? PTE_WRITABLE : 0);
    pte_t value = kernel_to_physical(current->d_space->directory);

    for (uint32_t shift = PAGE_SHIFT + BITS_FOR_A_LEVEL;; shift -= BITS_FOR_A_LEVEL) {
        const pte_t *level = physical_to_kernel(value & PTE_ADDRESS);

        value = level[(address >> shift) % TABLE_ENTRIES];
        if (shift == PAGE_SHIFT || (needed & ~value))
            return (struct last_entry){value, shift == PAGE_SHIFT, needed & ~value};
    }
}

static noreturn void report(linear_t address, enum access access, struct last_entry entry)
{
    const struct space *space = space_at(current->d_space, address);

    panic("pid %u faults again and again on a %s %c-space 0x%08x: the handler returns "
          "FAULT_HANDLED, but the %s holds 0x%08x, which lacks%s%s%s",
          current->pid, access == ACCESS_WRITE ? "write to" : "read of",
          space_is_text(space) ? 'I' : 'D', address - space_base(space),
          entry.is_pte ? "PTE" : "directory entry", entry.value,
          entry.lacking & PTE_PRESENT ? " PTE_PRESENT" : "",
          entry.lacking & PTE_WRITABLE ? " PTE_WRITABLE" : "",
          entry.lacking & PTE_USER ? " PTE_USER" : "");
}

/*
 * A correct handler may leave the access impossible: the page was evicted while the process slept,
 * or another process is still reading it. But then some page has come or gone in the meantime. A
 * program may also fault at one address for ever, but then each fault has made the access possible.
 * So a fault is in vain only if the access is still impossible and no mapping has changed.
 */
void stuck_note_repeat(linear_t address, enum access access)
{
    static uint32_t pid, changes_seen, repeats;
    struct last_entry entry = ask_as_the_mmu(address, access);
    bool is_in_vain = entry.lacking && current->pid == pid && mapping_changes == changes_seen;

    pid = current->pid;
    changes_seen = mapping_changes;
    repeats = is_in_vain ? repeats + 1 : 0;
    if (repeats == REPEATS_IN_VAIN)
        report(address, access, entry);
}

noreturn void stuck_for_ever(void)
{
    static const char *const doings[] = {
        [ACTIVITY_RUNNABLE] = "can run, but is not in the run queue",
        [ACTIVITY_PAGING] = "waits for a page or for a free frame",
        [ACTIVITY_SLEEPING] = "waits for a child, a pipe or the console",
        [ACTIVITY_SUSPENDED] = "is suspended",
    };
    uint32_t listed = 0;

    list_for_each (struct process, process, &processes, in_processes)
        if (process->activity != ACTIVITY_ENDED && listed++ < MOST_PROCESSES_LISTED)
            log_line("pid %u (%s) %s", process->pid, process->command, doings[process->activity]);
    panic("every process waits, and nothing will wake one: the disk is idle, and %u of %u frames "
          "are free",
          frames.free, frames.total);
}
