/* Copying a whole space for fork, and letting go of one. Nothing here sleeps. */
#pragma once

#include "mm/tables/space.h"

/*
 * Returns a D-space that shares all pages with PARENT, until either process writes to one. Its
 * events count for ACCOUNT. Returns NULL if its pages cannot be promised, or the kernel is out of
 * memory.
 */
struct space *space_fork(struct space *parent, struct event_counts *account);

/*
 * Makes sure that no other process uses the I-space of D_SPACE, so that it can be changed. If one
 * does, D_SPACE gets a copy. Returns false if the kernel is out of memory.
 */
bool space_own_i_space(struct space *d_space);

/*
 * Takes a user away from SPACE. When the last user goes, the space is freed with all its pages. The
 * process of a D-space must have been marked as suspended, so that it claims nothing.
 */
void space_release(struct space *space);
