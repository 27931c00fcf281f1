/*
 * What a program can ask to have done to the pages of a range, while its regions stay as they are.
 * Addresses are linear, and aligned to pages. Only pages_wait_for_disk sleeps.
 */
#pragma once

#include "mm/tables/region.h"

/* Forgets the pages from START up to END. They are then untouched, and come from their regions. */
void pages_drop(struct space *space, linear_t start, linear_t end);
/* Evicts those of the pages that may be evicted. */
void pages_evict(struct space *space, linear_t start, linear_t end);
/* Starts to write those of the pages that are dirty. They stay resident. */
void pages_clean(struct space *space, linear_t start, linear_t end);
/* Sleeps until the disk has finished with the resident pages. */
void pages_wait_for_disk(struct space *space, linear_t start, linear_t end);

/* Cuts LIST down to PAGES, and drops what is cut off from every space that maps it. */
void pages_truncate(struct slot_list *list, uint32_t pages);
