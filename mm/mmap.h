/*
 * Changing the regions of a space. Addresses are linear, and aligned to pages. Nothing here sleeps.
 *
 * Each function returns false if its pages could not be promised, if the space would have too many
 * regions, or if the kernel is out of memory. It has then changed nothing that a program can see.
 */
#pragma once

#include "mm/tables/region.h"

/* Adds a copy of MODEL where SPACE has no region. The caller fills in its PTEs, as fork does. */
bool region_add(struct space *space, const struct region *model);
/* Adds a copy of MODEL where SPACE has no region, and makes it ready for use. */
bool region_map(struct space *space, const struct region *model);
/* Removes whatever is mapped from START up to END, with its pages. */
bool regions_unmap(struct space *space, linear_t start, linear_t end);
/* Allows ACCESS, and no more, from START up to END. The whole range must be mapped. */
bool regions_protect(struct space *space, linear_t start, linear_t end, enum access access);
/*
 * Moves a range that lies within one region, with its pages, to TARGET, where there is no region.
 */
bool region_move(struct space *space, linear_t start, linear_t end, linear_t target);
