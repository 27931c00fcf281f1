/*
 * Filling a frame with a page. From the start of the read to its end, the page is in transit. Its
 * PTE is resident but not present, and it is off the ring, so the policy cannot choose it.
 */
#pragma once

#include "mm/tables/mapping.h"

/*
 * Gives the page at ADDRESS, which has PTE, a frame, and starts to fill it. The caller has made
 * sure that a frame is free, unless one still holds this page. Adds the new mapping to IN_TRANSIT
 * and returns it. Returns NULL if the kernel is out of memory. Does not sleep.
 */
struct mapping *page_in_start(struct space *space, linear_t address, pte_t *pte,
                              struct list *in_transit);
/*
 * Sleeps until all the pages on IN_TRANSIT have been read, and then puts them on the ring. A page
 * that the disk could not read is evicted again.
 */
void page_in_finish(struct list *in_transit);

/* Sleeps until another process has finished a read. The caller must then look at its PTE again. */
void page_in_wait_for_another(void);
/*
 * Sleeps while the page that has PTE is in a frame that is leaving. Such a frame cannot be called
 * back, because another process may be waiting for it. That process would wait for ever beside one
 * that touches all its pages faster than the disk can write them.
 */
void page_in_wait_until_written_out(const pte_t *pte);

/* Says whether the page that has PTE would have to be read from the disk. */
static inline bool page_needs_the_disk(pte_t pte)
{
    return (pte & PTE_SWAPPED) && !swap.slots[pte_slot(pte)].blank && !frame_still_holding(pte);
}
