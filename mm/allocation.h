/* Allocation: how frames are divided among processes, and so whose page goes when one is needed. */
#pragma once

#include "mm/space.h"

/* How often a page was replaced for want of a free frame, and how often it was a neighbour's. */
extern uint32_t replacements, neighbours_replaced;

/*
 * Sees that frames are free for the process of DATA to use at ADDRESS: WANTED if it can, and at
 * least one. Returns how many. May sleep; the caller must take them before it sleeps again.
 */
uint32_t allocation_make_room(struct space *data, linear_t address, uint32_t wanted);
/* Likewise, for one frame that takes the place of a shared one, and so counts against no quota. */
void allocation_make_room_for_copy(struct space *data);
/* Likewise, but takes no page from anyone, and so may return 0. */
uint32_t allocation_wait_for_room(struct space *space, uint32_t wanted);

/* SPACE has had a tick. */
void allocation_tick(struct space *space);
/* Evicts what DATA holds beyond its quota, to leave room within it for ROOM more pages. */
void allocation_enforce_quota(struct space *data, uint32_t room);
