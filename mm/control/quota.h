/*
 * Quotas. Under --alloc fixed, proportional and pff, a D-space may hold only so many frames, even
 * when others are free. Under the other modes it has no quota. Nothing here sleeps.
 */
#pragma once

#include "mm/tables/space.h"

#define NO_QUOTA UINT32_MAX

/* Returns the share of memory that the process of D_SPACE has among those that are awake. */
uint32_t quota_share(const struct space *d_space);
/* Returns the most frames that D_SPACE may hold, or NO_QUOTA. */
uint32_t quota_of(const struct space *d_space);

/* Evicts pages of D_SPACE until ROOM more would be within its quota. */
void quota_enforce(struct space *d_space, uint32_t room);
/* D_SPACE has missed a page and wants WANTED frames. Makes room for them within its quota. */
void quota_note_miss(struct space *d_space, uint32_t wanted);
/* SPACE has had a tick. Under pff, its quota shrinks if it has not faulted for long. */
void quota_tick(struct space *space);
