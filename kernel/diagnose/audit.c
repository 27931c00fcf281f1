/* Runs the checks with the clock stopped, and names the process whose page breaks a rule. */
#include "kernel/diagnose/audit.h"

#include "kernel/base/clock.h"
#include "kernel/base/host.h"
#include "kernel/schedule/process.h"
#include "lib/panic.h"
#include "mm/check.h"
#include "mm/tables/mapping.h"

static uint32_t audits_passed;

static noreturn void report(struct violation broken)
{
    list_for_each (struct process, process, &processes, in_processes)
        if (process->d_space && broken.space &&
            space_at(process->d_space, broken.page) == broken.space)
            panic("broken rule: %s; pid %u (%s), %c-space page 0x%08x", broken.rule, process->pid,
                  process->command, broken.space->i_space ? 'D' : 'I',
                  broken.page - space_base(broken.space));
    panic("broken rule: %s; frame or slot %u", broken.rule, broken.page);
}

void audit_memory(void)
{
    cycles_t started_at = clock_now();
    struct violation broken = check_memory();

    clock_rewind_to(started_at);
    if (broken.rule)
        report(broken);
    audits_passed++;
}

void audit_if_due(void)
{
    static uint32_t faults;

    if (settings.check_every && ++faults % settings.check_every == 0)
        audit_memory();
}

/*
 * No instruction reads the TLB, so this is an experiment. It reads the current process's PAGE,
 * points its PTE at some of the kernel's memory, and sees which of the two a second read finds.
 */
static bool tlb_follows_pte_set(pte_t *pte, linear_t page)
{
    static volatile uint32_t mark;
    physical_t place = kernel_to_physical((const void *)&mark);
    const volatile uint32_t *word = (const volatile uint32_t *)(page + place % PAGE_SIZE);
    pte_t saved = *pte;

    mark = ~*word;
    pte_set(pte, page, ROUND_DOWN(place, PAGE_SIZE) | PTE_PRESENT);
    bool follows = *word == mark;

    *pte = saved;
    cpu_load_directory(current->d_space->directory);
    return follows;
}

static void audit_parent(const struct region *region, bool tries_the_tlb)
{
    const struct space *space = current->d_space;

    space_for_each_pte (pte, page, space, region->start, region->end) {
        if (!(*pte & PTE_PRESENT))
            continue;
        if ((*pte & PTE_WRITABLE) && !region->shared && mapping_frame(pte_mapping(pte))->users > 1)
            report((struct violation){"fork takes PTE_WRITABLE from the parent too", space, page});
        if (tries_the_tlb && !tlb_follows_pte_set(pte, page))
            report((struct violation){"a PTE that is changed leaves the TLB", space, page});
    }
}

void audit_fork(void)
{
    static bool has_forked;

    if (has_forked && !settings.check_every)
        return;
    cycles_t started_at = clock_now();

    list_for_each (struct region, region, &current->d_space->regions, in_space)
        audit_parent(region, !has_forked);
    has_forked = true;
    clock_rewind_to(started_at);
}

void audit_finish(void)
{
    if (!settings.check_every)
        return;
    audit_memory();
    host_send(MESSAGE_CHECKS, &audits_passed, sizeof(audits_passed));
}
