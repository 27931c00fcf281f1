/*
 * Allocation decides whose page goes when a frame is needed. Each function here may sleep. When it
 * returns, the caller must take the frames before it sleeps again, or another process may.
 */
#pragma once

#include "mm/tables/space.h"

/*
 * Frees frames for the process of D_SPACE to use in SPACE: WANTED of them if it can, and at least
 * one. Returns how many.
 */
uint32_t allocation_make_room(struct space *d_space, struct space *space, uint32_t wanted);
/* Frees one frame for a copy. It takes the place of a shared frame, so no quota limits it. */
void allocation_make_room_for_copy(struct space *d_space);
/*
 * Frees up to WANTED frames for prepaging SPACE, but takes no page that a claim covers. Returns how
 * many are free, which may be 0.
 */
uint32_t allocation_make_room_to_prepage(struct space *d_space, struct space *space,
                                         uint32_t wanted);
