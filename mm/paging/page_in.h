/* Bringing pages into memory. */
#pragma once

#include "mm/fault.h"
#include "mm/tables/mapping.h"

/*
 * Makes the page at ADDRESS resident for the process of D_SPACE, and may sleep. After
 * FAULT_HANDLED, it is in transit only if another process is reading it.
 */
enum fault_result page_in(struct space *d_space, const struct region *region, linear_t address);
/* Sleeps until some page in transit has arrived, and returns FAULT_HANDLED, to try again. */
enum fault_result page_in_wait_for_another(void);

/* Maps a page in transit, on BATCH; or NULL. A frame must be free, or hold it. Does not sleep. */
struct mapping *page_in_start(struct space *space, const struct region *region, linear_t address,
                              struct list *batch);
/* Sleeps until BATCH has been read, and hands it to the policy. What failed is dropped. */
void page_in_finish(struct list *batch);

static inline bool page_needs_the_disk(const struct region *region, linear_t address, pte_t pte)
{
    if (pte & PTE_SWAPPED)
        return !swap.slots[pte_slot(pte)].blank && !frame_still_holding(pte);
    return !(pte & PTE_RESIDENT) && region_has_file_at(region, address);
}
