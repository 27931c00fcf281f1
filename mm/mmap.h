/*
 * Changing the regions of a space. Addresses are linear, and aligned to pages. Nothing here sleeps.
 *
 * Each function returns false if its pages could not be promised or locked, if the space would have
 * too many regions, or if the kernel is out of memory. It has then changed nothing that a program
 * can see.
 */
#pragma once

#include "mm/tables/region.h"

/* Adds a copy of MODEL where SPACE has no region. The copy is one more user of its slot list. */
bool region_map(struct space *space, const struct region *model);
/* Removes whatever is mapped from START up to END, with its pages. */
bool regions_unmap(struct space *space, linear_t start, linear_t end);
/* Moves a range within one region, with its pages, to TARGET, where there is no region. */
bool region_move(struct space *space, linear_t start, linear_t end, linear_t target);

/*
 * Allows ACCESS, and no more, from START up to END. If AS_CODE, the regions there that are able to
 * also run as code.
 */
bool regions_protect(struct space *space, linear_t start, linear_t end, enum access access,
                     bool as_code);
/* Locks or unlocks the regions from START up to END, and those of their pages that are resident. */
bool regions_lock(struct space *space, linear_t start, linear_t end, bool locked);
/* These set one member of the regions from START up to END. */
bool regions_set_reading(struct space *space, linear_t start, linear_t end, enum reading reading);
bool regions_set_at_fork(struct space *space, linear_t start, linear_t end, enum at_fork at_fork);
