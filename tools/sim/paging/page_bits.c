/* What a policy sees of the simulated machine. mm/paging/page_bits.c does the same for the real
 * one. */
#include "paging/page_bits.h"

#include "paging/fault_log.h"
#include "paging/other_cpu.h"

/* While a policy chooses a victim, the log of that fault, if it has one. */
static struct fault_log *open_log;
/* While a policy chooses a victim, the other CPU, if there is one. */
static struct other_cpu *running_cpu;

static uint32_t *pte_of(const struct page *page)
{
    return frame_of(page)->pte;
}

uint32_t page_id(const struct page *page)
{
    return pte_of(page) - frame_of(page)->machine->ptes;
}

page_identity_t page_identity(const struct page *page)
{
    return page_id(page);
}

bool page_is_referenced(const struct page *page)
{
    return *pte_of(page) & PTE_REFERENCED;
}

bool page_is_modified(const struct page *page)
{
    return *pte_of(page) & PTE_MODIFIED;
}

static inline void log_visit(const struct page *page, enum visit visit)
{
    if (open_log)
        fault_log_visit(open_log, page, visit);
}

void page_clear_referenced(struct page *page)
{
    if (open_log && page_is_referenced(page))
        log_visit(page, VISIT_CLEARED);
    *pte_of(page) &= ~PTE_REFERENCED;
}

/* Here a write takes no time. */
void page_start_write(struct page *page)
{
    log_visit(page, VISIT_WROTE);
    frame_of(page)->machine->writes += page_is_modified(page);
    *pte_of(page) &= ~PTE_MODIFIED;
}

void page_note_passed(const struct resident_set *set, const struct page *page)
{
    (void)set;
    log_visit(page, VISIT_PASSED);
    if (running_cpu)
        other_cpu_run(running_cpu);
}

struct frame_state page_state(const struct page *page)
{
    return (struct frame_state){page_id(page), page_is_referenced(page), page_is_modified(page),
                                page->last_use, page->counter};
}

struct page *page_bits_choose_victim(struct machine *machine)
{
    open_log = machine->log;
    running_cpu = machine->other_cpu;

    struct page *victim = set_choose_victim(&machine->share->set);

    if (running_cpu)
        other_cpu_end_search(running_cpu);
    open_log = NULL;
    running_cpu = NULL;
    return victim;
}
