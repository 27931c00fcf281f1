/* What a policy sees of the simulated machine. mm/page_bits.c does the same for the real one. */
#include "paging/page_bits.h"

#include "paging/fault_log.h"

/* While a policy chooses a victim, the log of that fault, if it has one. */
static struct fault_log *open_log;

static uint32_t *pte_of(const struct page *page)
{
    return frame_of(page)->pte;
}

uint32_t page_id(const struct page *page)
{
    return pte_of(page) - frame_of(page)->machine->ptes;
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
}

struct frame_state page_state(const struct page *page)
{
    return (struct frame_state){page_id(page), page_is_referenced(page), page_is_modified(page),
                                page->last_use, page->counter};
}

struct page *page_bits_choose_victim(struct machine *machine)
{
    open_log = machine->log;

    struct page *victim = set_choose_victim(&machine->set);

    open_log = NULL;
    return victim;
}
